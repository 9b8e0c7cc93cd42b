"""Places from two columns of coordinates."""

import math
import re
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Points
from snlp_core.errors import InputError
from snlp_core.files.step1_source import columns
from snlp_core.files.step1_source.columns import HOW_TO_NAME, Pair, all_words, vocabulary
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.cells import column_numbers, filled_cells

_SAME_PLACE = 0.002  # degrees: a change of datum moves a point less than this
_BACKWARD = (vocabulary("w west western oeste ouest ovest"), vocabulary("s south southern sud sur"))
_FORWARD = (vocabulary("e east ost est este"), vocabulary("n north nord norte"))
# A hemisphere, or the place of something else, such as what a camera looks at.
_NOT_ITS_PLACE = vocabulary("ns ew dir direction hem hemi hemisphere ref center centre fov aim gateway gw")


class Coordinates(NamedTuple):
    pair: Pair
    points: Points
    """NaN where a row has no place."""
    has_letters: bool
    """Whether hemisphere letters tell the axes apart."""
    unit: str
    notes: list[str]


def named_pairs(records: Records) -> list[Pair]:
    header = ["" if _NOT_ITS_PLACE & set(columns.words(name)) else name for name in records.header]
    pairs = columns.coordinate_pairs(header) or columns.coordinate_pairs(records.header)
    for column in (column for pair in pairs for column in pair[:2]):
        twins = [other for other, name in enumerate(records.header) if name == records.header[column]]
        if any(records.column(twin) != records.column(column) for twin in twins[1:]):
            raise InputError(
                f"Two columns are named {records.header[column]!r}. Choose by number: --columns x=2,y=3."
            )
    return pairs


def soundest(records: Records, pairs: list[Pair]) -> Coordinates:
    """The first pair of columns that reads cleanly, unless another of its kind contradicts it."""
    sound, flaws = [], []
    for pair in pairs:
        try:
            sound.append(coordinates(records, pair, in_range=len(pairs) > 1))
        except InputError as error:
            flaws.append(error)
    if not sound:
        raise flaws[0]
    first = sound[0]
    for other in sound[1:]:
        allowed = _SAME_PLACE if first.pair.in_degrees else 0
        if (
            other.pair.in_degrees == first.pair.in_degrees
            and (np.abs(other.points - first.points) > allowed).any()
        ):
            both = " and ".join(_name(records, it.pair) for it in (first, other))
            raise InputError(f"The columns {both} give different places. {HOW_TO_NAME}")
    if len(pairs) > 1:
        mangled = f" Another pair is mangled. {flaws[0]}" if flaws else ""
        used = f"Of {len(pairs)} pairs of coordinates, {_name(records, first.pair)} was used.{mangled}"
        first.notes.insert(0, used)
    return first


def coordinates(records: Records, pair: Pair, *, in_range: bool = False) -> Coordinates:
    notes: list[str] = []
    (x, x_units), (y, y_units) = (
        column_numbers(records, it, notes, angle=pair.in_degrees) for it in pair[:2]
    )
    if (halved := np.isnan(x) != np.isnan(y)).any():
        row = int(halved.argmax())
        raise records.refusal(row, pair.x if math.isnan(x[row]) else pair.y, "leaves a coordinate missing")
    if np.isnan(x).all():
        raise InputError(f"The columns {_name(records, pair)} are empty.")
    if "north" in x_units or "east" in y_units:
        x, y, x_units, y_units, pair = y, x, y_units, x_units, Pair(pair.y, pair.x, True)
    if not pair.in_degrees:
        for units, column in ((x_units, pair.x), (y_units, pair.y)):
            units.update(filter(None, [columns.length_unit(records.names[column])]))
    if angles := (x_units | y_units) & {"°", "east", "north"}:
        pair = pair._replace(in_degrees=bool(np.nanmax(np.abs(x)) <= 360))
    elif len(x_units | y_units) > 1:
        raise InputError(f"The columns {_name(records, pair)} have different units.")
    if pair.in_degrees:
        for axis, (values, units, most) in enumerate(((x, x_units, 360), (y, y_units, 180))):
            beyond = np.abs(values) > most
            # If all rows are out of range the header may be wrong, which --crs can settle.
            if beyond.any() and (in_range or not beyond.all()):
                raise records.refusal(int(beyond.argmax()), pair[axis], "is too large to be in degrees")
            if not units - {"°"}:
                _sign_by_hemisphere(records, pair[axis], axis, values, notes)
    unit = "" if angles else "".join((x_units | y_units) & columns.METRES.keys())
    return Coordinates(pair, np.column_stack([x, y]), bool(angles - {"°"}), unit, notes)


def _sign_by_hemisphere(records: Records, column: int, axis: int, values: Floats, notes: list[str]) -> None:
    """West and south may be named in the header, or in the next column."""
    name, side = records.names[column], ("west", "south")[axis]
    backward, forward = _BACKWARD[axis], _FORWARD[axis]
    if column + 1 < len(records.header) and (letters := filled_cells(records, column + 1, 50)):
        sides = [it.lower() for it in records.column(column + 1)]
        if {it.lower() for it in letters} <= backward | forward and backward & set(sides):
            is_backward = np.array([it in backward for it in sides])
            values[is_backward] = -np.abs(values[is_backward])
            notes.append(f"{records.names[column + 1]!r} was read as the hemisphere of {name!r}.")
            return
    named = set(all_words(name))
    says_negative = re.search(r"neg|minus|[-−]\s*(=|for|is|ve)|[=(]\s*[-−]", name.lower())
    if not named & backward or named & forward or says_negative or not (values > 0).any():
        return
    if (values < 0).any() and "positive" not in named:
        raise records.refusal(
            int((values < 0).argmax()),
            column,
            f"has a sign, though the header says {side} and others have none",
        )
    values *= -1
    notes.append(f"{name!r} counts {side}ward, so its signs were changed.")


def _name(records: Records, pair: Pair) -> str:
    return f"{records.names[pair.x]}/{records.names[pair.y]}"
