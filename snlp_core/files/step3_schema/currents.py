"""A table's columns of currents, awake and asleep, and its column of sleep drains."""

import math
import re

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Floats
from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import NO_COLUMN, all_words, column_option, vocabulary, words
from snlp_core.files.step1_source.numbers import NotANumberError, is_missing, parse_number
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.cells import column_numbers, mark_of, named_column, regrouping_note
from snlp_core.files.step3_schema.datasheet import (
    AWAKE_CURRENT,
    CURRENT_UNIT,
    NO_AWAKE_CURRENT,
    current_text,
    milliamps_in,
    normal,
    rounded,
    split_current,
)
from snlp_core.files.step3_schema.options import Diagnostics, ReadOptions

AWAKE = "awake_current"
ASLEEP = "sleep_current"
_STATES = {
    AWAKE: vocabulary(
        "awake wake active on run running operating working sensing betriebsstrom actif activo"
    ),
    ASLEEP: vocabulary(
        "sleep asleep sleeping deepsleep standby quiescent ruhestrom schlafstrom veille reposo"
    ),
}
_CURRENT = vocabulary("current draw consumption load i strom stromaufnahme courant corriente")
_BESIDE = vocabulary("deep mode in when while supply sensor typ typical de en")
_UNIT_IN_A_NAME = re.compile(rf"(?<![^\W_])({CURRENT_UNIT})[\W_]*$")


def awake_currents(
    records: Records, known: Floats | None, options: ReadOptions, diagnostics: Diagnostics
) -> Floats | None:
    """Return each row's draw awake in mA: its own, or else the `known` one, or the option's. Or None."""
    for_all = options.currents.awake if known is None else None
    awake = _currents(records, AWAKE, for_all, options, diagnostics)
    if known is not None:
        awake = known if awake is None else np.where(np.isnan(awake), known, awake)
    if awake is None and options.currents.sleep is not None:
        raise InputError(NO_AWAKE_CURRENT, AWAKE_CURRENT)
    return awake


def sleep_drains(
    records: Records, awake: Floats | None, options: ReadOptions, diagnostics: Diagnostics
) -> Floats:
    """Return each row's drain asleep as a part of its drain awake, or NaN where nothing says."""
    if "sleep" in options.columns and (column := named_column(records, options, "sleep")) is not None:
        return _plain_drains(records, column, diagnostics)
    asleep = (
        None if awake is None else _currents(records, ASLEEP, options.currents.sleep, options, diagnostics)
    )
    _note_unread(records, options, diagnostics)
    if awake is None or asleep is None:
        return np.full(len(records), math.nan)
    if (is_wrong := asleep >= awake).any():
        row = int(is_wrong.argmax())
        raise InputError(
            f"In {records.title(row)}, the sleep current, {current_text(asleep[row])}, must be below the "
            f"awake current, {current_text(awake[row])}."
        )
    if 0 < (lacking := np.isnan(asleep).sum()) < len(asleep):
        diagnostics.note(f"Sensors with no sleep current got the median drain: {lacking:,}.", is_assumed=True)
    return rounded(asleep / awake)


def _currents(
    records: Records, role: str, for_all: float | None, options: ReadOptions, diagnostics: Diagnostics
) -> Floats | None:
    column = _column(records, role, options)
    if column is None:
        return None if for_all is None else np.full(len(records), for_all)
    diagnostics.account.use(role, records, column)
    name = records.names[column]
    what = role.replace("_", " ")
    if role not in options.columns and not _STATES[role] & set(all_words(name)):
        other = column_option(role, "choose another column, or none")
        diagnostics.note(f"{name!r} was read as the {what}.", other, is_assumed=True)
    values = _milliamps(records, column, diagnostics)
    if role == AWAKE and (values == 0).any():
        raise records.refusal(int((values == 0).argmax()), column, "is no awake current, which is above 0")
    if for_all is None:
        return values
    own = np.count_nonzero(~np.isnan(values))
    diagnostics.note(f"Sensors with their own {what} in {name!r} keep it: {own:,} of {len(values):,}.")
    return np.where(np.isnan(values), for_all, values)


def _column(records: Records, role: str, options: ReadOptions) -> int | None:
    if role in options.columns:
        return named_column(records, options, role)
    found = _named_for(records, role)
    if len(found) > 1:
        names = " and ".join(repr(records.names[column]) for column in found[:2])
        raise InputError(
            f"Both {names} may hold the {role.replace('_', ' ')}.", column_option(role, "choose one")
        )
    return next(iter(found), None)


def _named_for(records: Records, role: str) -> list[int]:
    """Return the columns that have a unit of current, and whose names say this current and no more.

    A mere "current" is the awake one, unless another column says that it is.
    """
    stated = []
    plain = []
    for column, name in enumerate(records.header):
        named = _words_before_the_unit(name)
        if named and named <= _STATES[role] | _CURRENT | _BESIDE and _has_unit(records, column):
            if named & _STATES[role]:
                stated.append(column)
            elif role == AWAKE and named & _CURRENT:
                plain.append(column)
    return stated or plain


def _words_before_the_unit(name: str) -> set[str]:
    unit = _UNIT_IN_A_NAME.search(normal(name))
    return set(words(name)) - set(all_words(unit[1]) if unit else ())


def _has_unit(records: Records, column: int) -> bool:
    first = records.filled(column)
    return bool(first and (_unit_of(records.names[column]) or split_current(first[0])[1]))


def _unit_of(name: str) -> float | None:
    found = _UNIT_IN_A_NAME.search(normal(name))
    return milliamps_in(found[1]) if found else None


def _milliamps(records: Records, column: int, diagnostics: Diagnostics) -> Floats:
    of_column = _unit_of(records.names[column])
    cells = [split_current(cell) for cell in records.column(column)]
    numbers = [number for number, _ in cells]
    mark = mark_of(records, column, numbers)
    values = np.full(len(cells), math.nan)
    for row, (number, own_size) in enumerate(cells):
        if is_missing(number):
            continue
        try:
            value, other_unit = parse_number(number, mark)
        except NotANumberError as error:
            raise records.refusal(row, column, str(error)) from error
        size = own_size or of_column
        if other_unit or size is None:
            raise records.refusal(row, column, "needs a unit, in the cell or the header: A, mA, uA or nA")
        if not 0 <= value <= limits.LARGEST_NUMBER:
            raise records.refusal(
                row, column, "is negative, and a current cannot be" if value < 0 else "is too large"
            )
        values[row] = value * size
    for note in regrouping_note(records, column, numbers, mark):
        diagnostics.note(note)
    return values


def _plain_drains(records: Records, column: int, diagnostics: Diagnostics) -> Floats:
    diagnostics.account.use("sleep", records, column)
    values, units = column_numbers(records, column, diagnostics.notes)
    if units - {"%"}:
        raise InputError(f"{records.names[column]!r} is in {min(units)}, but a sleep drain has no unit.")
    if units or "%" in records.names[column]:
        values = rounded(values / 100)
    if (is_wrong := (values < 0) | (values >= 1)).any():
        raise records.refusal(int(is_wrong.argmax()), column, "is no sleep drain, which is from 0 to below 1")
    return values


def _note_unread(records: Records, options: ReadOptions, diagnostics: Diagnostics) -> None:
    """Say so where a column looks like a current or a sleep drain, and takes no part."""
    roles = diagnostics.account.roles.values()
    for role in (AWAKE, ASLEEP):
        if role in roles or options.columns.get(role) == NO_COLUMN:
            continue
        if not diagnostics.has_charges and role in options.columns:
            raise InputError("A column of currents needs batteries in mAh or Ah, and these are no charges.")
        if role in options.columns:
            raise InputError(NO_AWAKE_CURRENT, AWAKE_CURRENT)
        for column in _named_for(records, role)[:1]:
            why = (
                "no awake current is given"
                if diagnostics.has_charges
                else "the batteries are not in mAh or Ah"
            )
            diagnostics.note(f"{records.names[column]!r} was not read, since {why}.")
    for column, name in enumerate(records.header):
        named = set(words(name))
        if not (named & {"sleep", "current"} and records.filled(column)) or _has_unit(records, column):
            continue
        if named == {"sleep"} and "sleep" not in options.columns:
            diagnostics.note(
                f"{name!r} was not read.", column_option("sleep", "read it as the sleep drain", name)
            )
        elif diagnostics.has_charges and "current" in named and named <= _CURRENT.union(*_STATES.values()):
            diagnostics.note(f"{name!r} was not read: a current needs a unit, as in '{name} (mA)'.")
