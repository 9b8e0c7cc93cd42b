"""Places from two columns of coordinates, and a guess at which those are where a table names none."""

import math
import re
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Points
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source import columns
from snlp_core.files.step1_source.columns import NAME_X_AND_Y, Pair, all_words, column_option, vocabulary
from snlp_core.files.step1_source.numbers import has_thousands_marks, is_number
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step2_formats.tables.place_cells import kind_of_place
from snlp_core.files.step3_schema.cells import MANGLED, column_numbers
from snlp_core.files.step3_schema.options import Diagnostics

BY_NUMBER = Option("columns", "x=2,y=3", "choose the coordinates")
_SAME_PLACE = 0.002  # degrees: a change of datum moves a point less than this
_LONGEST_NORTHING = 2e7  # metres
_BACKWARD = (vocabulary("w west western oeste ouest ovest"), vocabulary("s south southern sud sur"))
_FORWARD = (vocabulary("e east ost est este"), vocabulary("n north nord norte"))
# A hemisphere, or the place of something else, such as what a camera looks at.
_NOT_ITS_PLACE = vocabulary("ns ew dir direction hem hemi hemisphere ref center centre fov aim gateway gw")
_ROWS_TO_JUDGE = 200  # More is surer, and slower.


class Coordinates(NamedTuple):
    pair: Pair
    points: Points
    """NaN where a row has no place."""
    has_letters: bool
    """Whether hemisphere letters tell the axes apart."""
    unit: str
    notes: list[str]
    hemispheres: list[int]
    """The columns that gave the signs."""


def named_pairs(records: Records) -> list[Pair]:
    header = ["" if _NOT_ITS_PLACE & set(columns.words(name)) else name for name in records.header]
    pairs = columns.coordinate_pairs(header) or columns.coordinate_pairs(records.header)
    for column in (column for pair in pairs for column in pair[:2]):
        twins = [other for other, name in enumerate(records.header) if name == records.header[column]]
        if any(records.column(twin) != records.column(column) for twin in twins[1:]):
            raise InputError(f"Two columns are named {records.header[column]!r}.", BY_NUMBER)
    return pairs


def soundest(records: Records, pairs: list[Pair], *, has_crs: bool) -> Coordinates:
    """Read the first pair of columns that is clean. Raise if another of its kind contradicts it."""
    sound = []
    flaws = []
    for pair in pairs:
        try:
            sound.append(coordinates(records, pair, in_range=len(pairs) > 1, has_crs=has_crs))
        except InputError as error:
            flaws.append(error)
    if not sound:
        raise flaws[0]
    first = sound[0]
    for other in sound[1:]:
        in_degrees = first.pair.in_degrees
        if other.pair.in_degrees == in_degrees and (
            rows := disagreeing(first.points, other.points, in_degrees)
        ):
            both = " and ".join(_name(records, it.pair) for it in (first, other))
            raise InputError(
                f"The columns {both} give different places in {records.label(rows[0])}.", NAME_X_AND_Y
            )
    if len(pairs) > 1:
        mangled = f" Another pair is mangled. {flaws[0]}" if flaws else ""
        used = f"Of {len(pairs)} pairs of coordinates, {_name(records, first.pair)} was used.{mangled}"
        first.notes.insert(0, used)
    return first


def disagreeing(some: Points, others: Points, in_degrees: bool) -> list[int]:
    """Return the rows that two sources both fill, with different places. In degrees, 0, 0 fills none."""
    differs = (np.abs(some - others) > (_SAME_PLACE if in_degrees else 0)).any(axis=1)
    return np.flatnonzero(differs & (some.any(axis=1) & others.any(axis=1) | (not in_degrees))).tolist()


def why_not_degrees(points: Points) -> str:
    """Return how numbers that are too large for degrees seem to be written, or "" if nothing shows it."""
    sizes = np.abs(points[~np.isnan(points).any(axis=1)])
    largest = sizes.max(initial=0)
    is_whole = not (sizes % 1).any()
    if is_whole and _LONGEST_NORTHING < largest <= 180e7:
        factor = "ten million" if largest > 180e6 else "a million or ten million"
        return (
            f"looks like degrees times {factor}, as radios and flight controllers store them. Divide by that"
        )
    if not is_whole and 360 < largest <= 180_00 and (sizes % 100 < 60).all() and sizes.min(1).max() <= 90_00:
        return "looks like degrees and minutes run together, as a GPS receiver writes. Part them: 52 20.48"
    return ""


def coordinates(
    records: Records, pair: Pair, *, in_range: bool = False, has_crs: bool = False
) -> Coordinates:
    """Read a pair of columns. Unless they must be `in_range`, a system may yet explain large numbers."""
    notes: list[str] = []
    hemispheres: list[int] = []
    x, x_units = column_numbers(records, pair.x, notes, angle=pair.in_degrees)
    y, y_units = column_numbers(records, pair.y, notes, angle=pair.in_degrees)
    if (halved := np.isnan(x) != np.isnan(y)).any():
        row = int(halved.argmax())
        raise records.refusal(row, pair.x if math.isnan(x[row]) else pair.y, "leaves a coordinate missing")
    if np.isnan(x).all():
        raise InputError(f"The columns {_name(records, pair)} are empty.")
    is_named_degrees = pair.in_degrees
    if "north" in x_units or "east" in y_units:
        x, y, x_units, y_units, pair = y, x, y_units, x_units, Pair(pair.y, pair.x, True)
    if not pair.in_degrees:
        for units, column in ((x_units, pair.x), (y_units, pair.y)):
            units.update(filter(None, [columns.length_unit(records.names[column])]))
    if angles := (x_units | y_units) & {"°", "east", "north"}:
        pair = pair._replace(in_degrees=is_named_degrees or bool(np.nanmax(np.abs(x)) <= 360))
    elif len(x_units | y_units) > 1:
        raise InputError(f"The columns {_name(records, pair)} have different units.")
    if pair.in_degrees:
        for axis, (values, units, most) in enumerate(((x, x_units, 360), (y, y_units, 180))):
            beyond = np.abs(values) > most
            if beyond.any():
                row = int(beyond.argmax())
                is_mangled = has_thousands_marks(records.column(pair[axis])[row])
                cause = MANGLED if is_mangled else why_not_degrees(np.column_stack([x, y])[beyond])
                if in_range or not beyond.all() or (cause and not has_crs):
                    raise records.refusal(row, pair[axis], cause or "is too large to be in degrees")
            if not units - {"°"}:
                hemispheres += _sign_by_hemisphere(records, pair[axis], axis, values, notes)
    unit = "" if angles else "".join((x_units | y_units) & columns.METRES.keys())
    return Coordinates(pair, np.column_stack([x, y]), bool(angles - {"°"}), unit, notes, hemispheres)


def _sign_by_hemisphere(
    records: Records, column: int, axis: int, values: Floats, notes: list[str]
) -> list[int]:
    """Negate the west or south that the header or the next column names. Return that column, if it did."""
    name = records.names[column]
    side = ("west", "south")[axis]
    backward, forward = _BACKWARD[axis], _FORWARD[axis]
    if column + 1 < len(records.header) and (letters := records.filled(column + 1, 50)):
        sides = [it.lower() for it in records.column(column + 1)]
        if {it.lower() for it in letters} <= backward | forward and backward & set(sides):
            is_backward = np.array([it in backward for it in sides])
            values[is_backward] = -np.abs(values[is_backward])
            notes.append(f"{records.names[column + 1]!r} was read as the hemisphere of {name!r}.")
            return [column + 1]
    named = set(all_words(name))
    says_negative = re.search(r"neg|minus|[-−]\s*(=|for|is|ve)|[=(]\s*[-−]", name.lower())
    if not named & backward or named & forward or says_negative or not (values > 0).any():
        return []
    if (values < 0).any() and "positive" not in named:
        raise records.refusal(
            int((values < 0).argmax()),
            column,
            f"has a sign, though the header says {side} and others have none",
        )
    values *= -1
    notes.append(f"{name!r} counts {side}ward, so its signs were changed.")
    return []


def _name(records: Records, pair: Pair) -> str:
    return f"{records.names[pair.x]}/{records.names[pair.y]}"


def with_guessed_header(records: Records, diagnostics: Diagnostics) -> Records:
    cells = [records.column(column)[:_ROWS_TO_JUDGE] for column in range(len(records.header))]
    filled = [column for column, own in enumerate(cells) if any(own)]
    numeric = [it for it in filled if 2 * sum(map(is_number, cells[it])) >= sum(map(bool, cells[it]))]
    place = next((it for it in filled if len(numeric) < 2 and kind_of_place(cells[it][0])), None)
    names = next((column for column in filled if column not in (*numeric, place)), None)
    if names is None and len(numeric) > 2 and _counts_up(cells[numeric[0]], strictly=len(numeric) == 3):
        names = numeric.pop(0)
    if place is None and len(numeric) not in (2, 3):
        raise InputError(f"The table has no header and {len(numeric)} columns of numbers.", BY_NUMBER)
    numbered = ("x", "y", "battery") if place is None else ("battery",)
    roles = {"id": names, "place": place, **dict(zip(numbered, numeric, strict=False))}
    role_of = {column: role for role, column in roles.items() if column is not None}
    said = ", ".join(f"{role} = column {column + 1}" for column, role in role_of.items())
    has_battery = "battery" in role_of.values()
    doubt = " The battery's might as well be a price, a priority or a height." if has_battery else ""
    change = column_option("ROLE", "change that", "NUMBER")
    diagnostics.note(f"There is no header, so it was read as {said}.{doubt}", change, is_assumed=bool(doubt))
    header = [role_of.get(column, "") for column in range(len(cells))]
    return records.changed(titles=records.names, header=header)


def _counts_up(cells: list[str], *, strictly: bool) -> bool:
    if not all(cell.isdecimal() and len(cell) < 20 for cell in cells) or len(set(cells)) < len(cells):
        return False
    return not strictly or (len(cells) > 1 and bool((np.diff([float(cell) for cell in cells]) == 1).all()))
