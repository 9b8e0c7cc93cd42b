"""A whole place in one cell: a geometry, a grid reference, or both coordinates."""

import re
from collections.abc import Callable

from snlp_core.files.step1_source.numbers import is_number, tidy
from snlp_core.files.step2_formats.maps.wkb import is_wkb
from snlp_core.files.step2_formats.maps.wkt import is_wkt
from snlp_core.files.step2_formats.tables.grid_references import is_mgrs

UTM = re.compile(
    r"(?:UTM ?)?(\d{1,2} ?[C-X])[ ,;]+(\d{6}(?:\.\d+)?) ?m?E?[ ,;]+(\d{1,8}(?:\.\d+)?) ?m?N?", re.I
)

_LONGEST_PAIR = 120
_LABEL = re.compile(r"(lat|lon|lng|x|y)[a-z]*[\"']?\s*[:=]\s*", re.I)
_BETWEEN = (
    re.compile(r"\s*[;/|]\s*"),
    re.compile(r"\s*,\s+"),
    re.compile(r","),
    re.compile(r"(?<=[NSEW])\s*(?=[\d+-])"),
    re.compile(r"\s+(?=[NSEW]\s*\d)"),
    re.compile(r"\s+"),
)


def split_pair(cell: str) -> list[str] | None:
    """Return two coordinates, and perhaps a height and a survey form's accuracy.

    A labelled pair comes with east first.
    """
    if len(cell) > _LONGEST_PAIR:
        return None
    text = tidy(cell).removeprefix("geo:").strip("()[]{} ")
    labels = [label.lower() for label in _LABEL.findall(text)]
    if labels:
        text = re.sub("[\"']", "", _LABEL.sub("", text))
    for between in _BETWEEN:
        parts = [part.strip() for part in between.split(text)]
        is_geopoint = len(parts) == 4 and between is _BETWEEN[-1]
        if (len(parts) in (2, 3) or is_geopoint) and all(map(is_number, parts)):
            return [parts[1], parts[0], *parts[2:]] if labels[:1] in (["lat"], ["y"]) else parts
    return None


def label_of_pair(cell: str) -> str:
    """The first label in a cell such as "lat: 47.1, lon: 11.5"."""
    found = _LABEL.search(cell[:_LONGEST_PAIR])
    return found[1].lower() if found else ""


def _is_telling_pair(cell: str) -> bool:
    """Not "12, 14" or "3/4", which are more often house numbers or dates."""
    if is_number(cell) or not (parts := split_pair(cell)):
        return False
    return cell[0] in "([" or all(re.search(r"\d[.,]\d|°", part) for part in parts[:2])


KINDS: dict[str, Callable[[str], bool]] = {
    "WKT": lambda cell: is_wkt(cell) and cell.upper().endswith((")", "EMPTY")),
    "WKB": is_wkb,
    "GeoJSON": lambda cell: cell.startswith("{") and '"coordinates"' in cell,
    "MGRS": is_mgrs,
    "UTM": lambda cell: bool(UTM.fullmatch(cell)),
    "pair": _is_telling_pair,
}


def kind_of_place(cell: str) -> str | None:
    return next((kind for kind, fits in KINDS.items() if fits(cell)), None)


def is_outline(cell: str) -> bool:
    """Whether it is a geometry that is longer than a point."""
    is_written = bool(re.search("POLYGON|LINESTRING", cell[:200], re.IGNORECASE))
    return (is_written or len(cell) > _LONGEST_PAIR) and kind_of_place(cell) in ("WKT", "WKB", "GeoJSON")
