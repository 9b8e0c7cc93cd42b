"""Columns that say more about a sensor than its place and its battery, by their names."""

from snlp_core.files.step1_source.columns import chosen_column, vocabulary, words
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.options import Diagnostics, ReadOptions, Role
from snlp_core.files.step3_schema.vocabulary import PRICE_OR_PRIORITY

# The likeliest words come first.
_NAMES = {
    "range": "range radius reach reichweite portee alcance distance",
    "heading": "heading direction azimuth az bearing facing orientation richtung blickrichtung",
    "view": "fov hfov view viewangle aperture offnungswinkel sichtwinkel",
    "z": "z height hohe hoehe altura alt altitude elevation ele altitud depth",
}
_OF_SOMETHING_ELSE = {
    "range": vocabulary("radio comm comms communication tx transmission date time temp temperature voltage"),
    "heading": vocabulary("wind lat lon latitude longitude"),
    "view": vocabulary("vertical url street lft rt left right center centre count distance"),
    "z": vocabulary("image pixel px accel acc text mode"),
}
_OF_SIGHT = vocabulary("detection detect sensing trigger view viewing flash")
_TURNING = vocabulary("dome ptz panning")
_COUNT = vocabulary("count quantity qty anzahl quantite cantidad")


def attribute_columns(records: Records, attribute: str) -> list[int]:
    """Those that hold anything, the likeliest first."""
    known, ranked = _NAMES[attribute].split(), []
    for column, name in enumerate(records.header):
        found = words(name)
        # A distance is a range only if it is one of sight.
        ranks = [
            at for at, it in enumerate(known) if it in found and (it != "distance" or _OF_SIGHT & set(found))
        ]
        if ranks and not _OF_SOMETHING_ELSE[attribute] & set(found) and records.filled(column):
            ranked.append((ranks[0], len(found), column))
    return [column for *_, column in sorted(ranked)]


def note_what_takes_no_part(records: Records, role: Role, diagnostics: Diagnostics) -> None:
    """Say so where a column looks as if it should change the answer, and does not."""
    for column, name in enumerate(records.header):
        named = set(words(name))
        if named & PRICE_OR_PRIORITY and records.filled(column):
            diagnostics.note(
                f"{name!r} may be a price or a priority, and was not read: all rows count alike."
            )
        if role != Role.SENSORS:
            continue
        if named & _COUNT and named <= _COUNT | {"sensor", "sensors"}:
            diagnostics.note(f"{name!r} was not read: each row is one sensor.")
        if named & {"type", "typ", "kind", "model", "camera", "mount"}:
            kinds = {cell for cell in set(records.column(column)) if _TURNING & set(words(cell))}
            if turning := sum(cell in kinds for cell in records.column(column)):
                diagnostics.note(
                    f"Dome or panning cameras, by {name!r}: {turning:,}. Each was taken to see its whole "
                    "view at once, which is all round if it has none. A real one may look one way at a time."
                )


def telling_apart(records: Records, options: ReadOptions) -> list[int]:
    """Return the columns in which two sensors at one place may differ."""
    known = vocabulary(_NAMES["heading"]) | {"fov", "z", "height", "depth", "floor"}
    chosen = [
        chosen_column(options.columns, it, records.names) for it in ("heading", "z") if it in options.columns
    ]
    named = [
        at for at, name in enumerate(records.header) if set(words(name)) & known and "wind" not in words(name)
    ]
    return named + [column for column in chosen if column is not None]
