"""From what a file says of its batteries to the time for which each sensor can stay awake."""

import math
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import all_words, column_option, vocabulary, words
from snlp_core.files.step1_source.numbers import NotANumberError, is_missing
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.cells import mark_of, named_column, regrouping_note
from snlp_core.files.step3_schema.currents import awake_currents, sleep_drains
from snlp_core.files.step3_schema.datasheet import (
    AWAKE_CURRENT,
    charges_note,
    hours_awake,
    in_time_unit,
    parse_battery,
    rounded,
)
from snlp_core.files.step3_schema.options import Diagnostics, ReadOptions
from snlp_core.files.step3_schema.quantities import (
    CHARGE,
    PERCENT,
    TIME,
    UNCLEAR,
    VOLTS,
    Term,
    Unit,
    added_up,
    terms_of,
    time_unit,
    unit_in_name,
    unit_named,
)
from snlp_core.files.step3_schema.vocabulary import PRICE_OR_PRIORITY
from snlp_core.model.time_units import AVERAGED, time_unit_named

_BATTERY = vocabulary(
    "battery batteries batt capacity energy akku batterie bateria batteria "
    "akkulaufzeit batterielaufzeit akkustand batteriestand akkuspannung batteriespannung"
)
_RUN_TIME = vocabulary("runtime laufzeit restlaufzeit autonomy autonomie autonomia endurance")
_LEVEL = vocabulary(
    "level lvl charge stand akkustand batteriestand ladung ladestand niveau nivel carga livello"
)
_UNIT_WORDS = vocabulary("unit units einheit unite unidad")
_ABOUT_IT = vocabulary(
    "type typ model id date status state changed replaced chemistry temp temperature serial size count low ok"
).union(PRICE_OR_PRIORITY, _UNIT_WORDS)
_MAY_BE = vocabulary("bat soc charge ladung ladestand carga lifetime life remaining")
_ONE_CELL = (2.4, 4.4)  # volts
_CODES = (127, 254, 255, 999)  # Like 101, they stand for mains power or for no measurement.
_FULL = Option("full_battery", "TIME", "say how long a full battery lasts")
_VOLTS = Option("volts", "3.0:4.2", "say what an empty and a full one measure")
_OTHER = column_option("battery", "choose another column, or none")


def battery_columns(records: Records) -> list[int]:
    """Return the columns that are named for a battery or a run time."""
    return [
        column
        for column, name in enumerate(records.header)
        if (_BATTERY | _RUN_TIME) & set(words(name)) and not _ABOUT_IT & set(words(name))
    ]


class Batteries(NamedTuple):
    """A value for each row, or NaN where it has none."""

    times: Floats
    sleep_drains: Floats
    awake_currents: Floats


def read_batteries(
    records: Records,
    options: ReadOptions,
    diagnostics: Diagnostics,
    full: Floats | None = None,
    known_currents: Floats | None = None,
) -> Batteries:
    """Return how long each row can stay awake, and its drain asleep. `diagnostics` gets the unit of time.

    Only a table of measured charges has `full`: each row's full battery, for percentages and volts.
    It may have `known_currents` too, for mAh.
    """
    diagnostics.time_unit = options.time_unit
    chosen = _columns(records, options, diagnostics, is_measured=full is not None)
    diagnostics.account.use("battery", records, *chosen)
    values = np.full(len(records), math.nan)
    units: list[Unit | None] = [None] * len(records)
    for column in chosen:
        _read(records, column, values, units, diagnostics)
    first = None if np.isnan(values).all() else chosen[0]
    if options.battery is not None:
        _fill(options.battery, values, units, diagnostics)
    found = _units_in("" if first is None else records.names[first], values, units, diagnostics)
    diagnostics.has_charges = bool(found) and found[0].kind == CHARGE
    awake = awake_currents(records, known_currents, options, diagnostics) if diagnostics.has_charges else None
    if full is None and options.full_battery is not None:
        full = np.full(len(records), options.full_battery)
    if np.isnan(values).all():
        times = values if options.full_battery is None else np.full(len(records), options.full_battery)
    elif awake is not None and options.full_battery is None and options.volts is None:
        times = _from_charges(records, values, found, awake, options, diagnostics)
    else:
        times = _run_times(records, first, values, found, full, options, diagnostics)
    drains = sleep_drains(records, awake, options, diagnostics)
    return Batteries(times, drains, np.full(len(records), math.nan) if awake is None else rounded(awake))


def _fill(battery: str, values: Floats, units: list[Unit | None], diagnostics: Diagnostics) -> None:
    value, unit = parse_battery(battery)
    lacking = np.flatnonzero(np.isnan(values))
    if own := len(values) - len(lacking):
        diagnostics.note(f"Sensors with a battery of their own keep it: {own:,} of {len(values):,}.")
    values[lacking] = value
    for row in lacking:
        units[row] = unit


def _units_in(name: str, values: Floats, units: list[Unit | None], diagnostics: Diagnostics) -> list[Unit]:
    """Return each row's unit, which for a bare number is that of the others. With no unit at all, none."""
    found = list(dict.fromkeys(unit for unit in units if unit))
    has_bare = any(unit is None for unit in compress(units, ~np.isnan(values)))
    if len({unit.kind for unit in found}) > 1 or (has_bare and len(found) > 1):
        mixed = [unit.name for unit in found] + ["numbers with no unit"] * has_bare
        raise InputError(f"{name!r} mixes {' and '.join(mixed)}. Give every battery as a time with its unit.")
    if has_bare and found:
        diagnostics.note(f"In {name!r}, numbers with no unit were read as {found[0].name}, like the others.")
    return [unit or found[0] for unit in units] if found else []


def _run_times(
    records: Records,
    column: int | None,
    values: Floats,
    found: list[Unit],
    full: Floats | None,
    options: ReadOptions,
    diagnostics: Diagnostics,
) -> Floats:
    """Return the values as run times. With no `column`, they are all the one battery that was typed."""
    name = options.battery or "" if column is None else records.names[column]
    kind = found[0].kind if found else _kind_of_bare(name, values, options, diagnostics)
    if kind in (PERCENT, VOLTS) and column is not None:
        sizes = np.array([unit.size for unit in found]) if found else 1
        is_fraction = kind == PERCENT and not found and np.nanmax(values) <= 1
        if is_fraction:
            diagnostics.note(f"{name!r} never exceeds 1, so 1 was taken to be full.")
        values = values * (100 if is_fraction else sizes)
        diagnostics.gauge = kind
        if kind == PERCENT:
            return _from_percentages(records, column, values, full, options, diagnostics)
        return _from_volts(name, values, full, options, diagnostics)
    if options.full_battery is not None or options.volts is not None:
        raise InputError(f"{name!r} holds {found[0].name}, so leave out a full battery's time and its volts.")
    if not found:
        return values
    return _in_one_unit(name, values, found, options, diagnostics)


def _from_charges(
    records: Records,
    values: Floats,
    units: list[Unit],
    awake: Floats,
    options: ReadOptions,
    diagnostics: Diagnostics,
) -> Floats:
    if (is_lacking := np.isnan(awake) & ~np.isnan(values)).any():
        first = records.title(int(is_lacking.argmax()))
        raise InputError(
            f"Sensors with no awake current: {is_lacking.sum():,}, starting with {first}.", AWAKE_CURRENT
        )
    hours = hours_awake(values, [unit.size for unit in units], awake)
    times, diagnostics.time_unit = in_time_unit(hours, options.time_unit)
    names = " and ".join(dict.fromkeys(unit.name for unit in units))
    diagnostics.note(charges_note(names, diagnostics.time_unit, awake), is_assumed=True)
    return times


def _columns(
    records: Records, options: ReadOptions, diagnostics: Diagnostics, *, is_measured: bool
) -> list[int]:
    """Choose the battery's column, or several if no row fills more than one of them."""
    if "battery" in options.columns:
        column = named_column(records, options, "battery")
        return [] if column is None else [column]
    named = [it for it in battery_columns(records) if records.filled(it)]
    if is_measured and not named:
        return _charge_columns(records)
    ranks = {column: _rank(records, column) for column in named}
    best = [column for column in named if ranks[column] == min(ranks.values()) and ranks[column][0] < 3]
    if _are_disjoint(records, named) and best:
        best = named
    elif len(best) > 1:
        names = " and ".join(repr(records.names[column]) for column in best[:2])
        raise InputError(f"Both {names} may hold the battery.", column_option("battery", "choose one"))
    for column, name in enumerate(records.header):
        if column in best and words(name) != ("battery",) and ranks[column][0] != 1:
            unit = unit_in_name(name)
            if not (unit and unit.kind == CHARGE):  # A charge has a note of its own.
                diagnostics.note(f"{name!r} was read as the time that a sensor can stay awake.", _OTHER)
        elif column not in best and (column in named or (not best and _may_be_battery(name))):
            option = column_option("battery", "read it as the battery", name)
            diagnostics.note(f"{name!r} was not read.", option, is_assumed=column in named)
    return best


def _charge_columns(records: Records) -> list[int]:
    """Choose the column of a table of measured charges that names no battery. It must have a unit."""
    hinted = []
    with_unit = []
    for column, name in enumerate(records.header):
        if not (first := records.filled(column)):
            continue
        try:
            unit = terms_of(first[0])[0][1] or unit_in_name(name)
            added_up(terms_of(first[0]), ".")
        except NotANumberError:
            continue
        is_hinted = _may_be_battery(name) or bool(_LEVEL & set(words(name)))
        hinted += [column] * is_hinted
        is_alone = len(records.header) == 2 or all(map(unit_named, all_words(name)))
        with_unit += [column] * bool(unit and unit.kind != UNCLEAR and (is_hinted or is_alone))
    if len(with_unit) > 1:
        names = " and ".join(repr(records.names[column]) for column in with_unit[:2])
        raise InputError(f"Both {names} may hold the charge.", column_option("battery", "choose one"))
    if hinted and not with_unit:
        name = records.names[hinted[0]]
        raise InputError(
            f"{name!r} has no unit. Add one to its name, such as (%), (days) or (mAh).",
            column_option("battery", "read it in the scenario's unit", name),
        )
    return with_unit


def _rank(records: Records, column: int) -> tuple[int, bool]:
    """Rank a column, best first: run times, then percentages and volts, then words such as "full"."""
    name = records.header[column]
    first = records.filled(column)[0]
    is_plain = words(name) == ("battery",)
    try:
        terms = terms_of(first)
        added_up(terms, ".")
    except NotANumberError:
        return 0 if is_plain else 2 if _BATTERY & set(words(name)) else 3, not is_plain
    unit = terms[0][1] or unit_in_name(name)
    if unit.kind in (PERCENT, VOLTS) if unit else _LEVEL & set(words(name)):
        return 1, bool(unit and unit.kind == VOLTS)
    return 0, not (is_plain or (unit and unit.kind == TIME and not _has_plain(records)))


def _has_plain(records: Records) -> bool:
    return any(words(name) == ("battery",) for name in records.header)


def _are_disjoint(records: Records, columns: Sequence[int]) -> bool:
    rows = zip(*map(records.column, columns), strict=True)
    return len(columns) > 1 and all(sum(not is_missing(cell) for cell in row) < 2 for row in rows)


def _may_be_battery(name: str) -> bool:
    """Tell whether a name hints at a battery, as "hours_left" or "voltage" do, but not "day" or "u"."""
    found = set(words(name))
    unit = unit_in_name(name)
    if found & _MAY_BE:
        return True
    if unit is None or unit.kind in (PERCENT, UNCLEAR):
        return False
    return unit.name in found if unit.kind == TIME else len(name) > 1


def _read(
    records: Records, column: int, values: Floats, units: list[Unit | None], diagnostics: Diagnostics
) -> None:
    cells = records.column(column)
    of_column = unit_in_name(records.names[column])
    if (beside := _unit_column(records)) is not None:
        diagnostics.account.use("unit of the battery", records, beside)
        own_units = zip(cells, records.column(beside), strict=True)
        cells = [f"{cell} {unit}" if unit and cell[-1:].isdecimal() else cell for cell, unit in own_units]
    terms: list[list[Term]] = []
    try:
        for row in range(len(cells)):
            terms.append([] if is_missing(cells[row]) else terms_of(cells[row]))
        numbers = [own[0][0] if own else "" for own in terms]
        mark = mark_of(records, column, numbers)
        for row, own in enumerate(terms):
            if own:
                values[row], unit = added_up(own, mark)
                units[row] = unit or of_column
    except NotANumberError as error:
        raise records.refusal(row, column, str(error)) from error
    for is_bad, reason in (
        (values < 0, "is negative, and a battery cannot be"),
        (values > limits.LARGEST_NUMBER, "is too large"),
    ):
        if is_bad.any():
            raise records.refusal(int(is_bad.argmax()), column, reason)
    for note in regrouping_note(records, column, numbers, mark):
        diagnostics.note(note)


def _unit_column(records: Records) -> int | None:
    """Return the column that gives each battery's unit, if there is one."""
    for column, name in enumerate(records.header):
        named = set(words(name))
        if named & _UNIT_WORDS and (len(named) == 1 or named & (_BATTERY | _RUN_TIME)):
            units = [unit_named(cell) for cell in set(records.column(column)) if cell]
            if units and all(unit and unit.kind != UNCLEAR for unit in units):
                return column
    return None


def _kind_of_bare(name: str, values: Floats, options: ReadOptions, diagnostics: Diagnostics) -> str:
    if options.volts is not None:
        return VOLTS
    given = values[~np.isnan(values)]
    fits_percentages = np.median(given) <= 100 or not _is_no_percentage(given).any()
    is_level = bool(_LEVEL & set(words(name))) and fits_percentages and "battery" not in options.columns
    if options.full_battery is not None or is_level:
        return PERCENT
    if len(given) > 2 and _ONE_CELL[0] <= given.min() < given.max() <= _ONE_CELL[1] and (given % 0.25).any():
        diagnostics.note(
            f"{name!r} looks like volts, but was read as run times.", _VOLTS, _FULL, is_assumed=True
        )
    return TIME


def _is_no_percentage(values: Floats) -> np.ndarray:
    return (values > 110) & ~np.isin(values, _CODES)


def _from_percentages(
    records: Records,
    column: int,
    values: Floats,
    full: Floats | None,
    options: ReadOptions,
    diagnostics: Diagnostics,
) -> Floats:
    name = records.names[column]
    if full is None:
        raise InputError(f"{name!r} holds percentages, which are no run time.", _FULL, _OTHER)
    if options.volts is not None:
        raise InputError(f"{name!r} holds percentages, so volts do not apply.")
    if (is_wrong := _is_no_percentage(values)).any():
        raise records.refusal(int(is_wrong.argmax()), column, "is above 100, and so no percentage")
    diagnostics.note(f"{name!r} was read as the percentage that is left of a full battery.")
    if len(coded := np.flatnonzero(values > 100)):
        first = f"{records.title(coded[0])} with {values[coded[0]]:g}"
        diagnostics.note(
            f"Above 100, {name!r} is a code, such as for mains power. Those batteries were taken as full: "
            f"{len(coded):,}, starting with {first}.",
            is_assumed=True,
        )
    return np.minimum(values, 100) / 100 * full


def _from_volts(
    name: str, values: Floats, full: Floats | None, options: ReadOptions, diagnostics: Diagnostics
) -> Floats:
    if full is None or options.volts is None:
        raise InputError(f"{name!r} holds volts, which are no run time.", _VOLTS, _FULL, _OTHER)
    empty, charged = options.volts
    if np.nanmedian(values) > 100 * charged:
        values = values / 1000  # Loggers often count millivolts.
    if np.nanmax(values) > 1.5 * charged or np.nanmax(values) <= empty:
        raise InputError(
            f"{name!r} goes up to {np.nanmax(values):g} V, which does not fit {empty:g} V to {charged:g} V.",
            _VOLTS,
        )
    diagnostics.note(
        f"Volts became run times along a straight line from {empty:g} V to {charged:g} V. That is rough: "
        "real cells curve.",
        is_assumed=True,
    )
    return np.clip((values - empty) / (charged - empty), 0, 1) * full


def _in_one_unit(
    name: str, values: Floats, units: list[Unit], options: ReadOptions, diagnostics: Diagnostics
) -> Floats:
    found = sorted(set(units), key=lambda it: it.size)
    wanted = time_unit_named(options.time_unit)
    common = time_unit(wanted) if wanted and found[0].kind == TIME else found[0]
    if common.kind != TIME:
        asks_current = [AWAKE_CURRENT] * (common.kind == CHARGE)
        if wanted and common.kind != UNCLEAR:
            remedy = "without a current" if asks_current else "as it is: give no unit of time, or convert it"
            raise InputError(
                f"{name!r} is in {common.name}, which is no time. It cannot be counted in {wanted} {remedy}.",
                *asks_current,
                _OTHER,
            )
        diagnostics.time_unit = options.time_unit or common.name
        diagnostics.note(
            f"{name!r} is in {common.name}, which is no plain run time. All sensors were taken to drain "
            f"alike, and the lifetime is in {common.name} too.",
            *asks_current,
            is_assumed=True,
        )
    elif not options.time_unit:
        diagnostics.time_unit = common.name
    elif not wanted:
        diagnostics.note(
            f"The batteries are in {common.name}, and {options.time_unit!r} only renames that unit."
        )
    if found != [common]:
        is_averaged = any(it.name in AVERAGED for it in [*found, common])
        averaged = " A year is 365.25 days, and a month a twelfth of that." if is_averaged else ""
        others = " and ".join(unit.name for unit in found if unit != common)
        diagnostics.note(f"Batteries in {others} were converted to {common.name}.{averaged}")
    sizes = np.array([unit.size for unit in units])
    return np.where(sizes == common.size, values, values * sizes / common.size)
