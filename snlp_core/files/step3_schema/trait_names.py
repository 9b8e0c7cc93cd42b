"""Columns that say more about a sensor than its place and its battery, by their names."""

from snlp_core.files.step1_source.columns import vocabulary, words
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema.cells import filled_cells

# The likeliest words come first.
_TRAITS = {
    "range": "range radius reach reichweite portee alcance",
    "heading": "heading direction azimuth az bearing facing orientation richtung blickrichtung",
    "view": "fov hfov view viewangle aperture offnungswinkel sichtwinkel",
    "z": "z height hohe hoehe altura alt altitude elevation ele altitud depth",
}
_OF_SOMETHING_ELSE = {
    "range": vocabulary("radio comm comms communication tx transmission date time temp temperature voltage"),
    "heading": vocabulary("wind lat lon latitude longitude"),
    "view": vocabulary("vertical url street lft rt left right center centre count"),
    "z": vocabulary("image pixel px accel acc text"),
}
_COUNT = vocabulary("count quantity qty anzahl quantite cantidad")


def trait_columns(records: Records, trait: str) -> list[int]:
    """Those that hold anything, the likeliest first."""
    known, ranked = _TRAITS[trait].split(), []
    for column, name in enumerate(records.header):
        found = words(name)
        ranks = [rank for rank, word in enumerate(known) if word in found]
        if ranks and not _OF_SOMETHING_ELSE[trait] & set(found) and filled_cells(records, column, 1):
            ranked.append((ranks[0], len(found), column))
    return [column for *_, column in sorted(ranked)]


def count_notes(records: Records) -> list[str]:
    counts = [
        name
        for name in records.header
        if words(name) and set(words(name)) <= _COUNT | {"sensor", "sensors"} and _COUNT & set(words(name))
    ]
    return [f"{name!r} was not read: each row is one sensor." for name in counts]


def telling_apart(records: Records) -> list[int]:
    """The columns in which two sensors at one place may differ."""
    known = vocabulary(_TRAITS["heading"]) | {"fov", "z", "height", "depth", "floor"}
    return [
        column
        for column, name in enumerate(records.header)
        if set(words(name)) & known and "wind" not in words(name)
    ]
