"""GDAL's side of `gis.py`. It runs only under `run_isolated`."""

import os
import re
import runpy
import sqlite3
import struct
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

_NOT_NEEDED = ("geopandas", "pandas", "pyarrow", "pyproj", "shapely")  # pyogrio would import them.
_LONGEST_CORNER = 40  # bytes
_REACHES_OUT = re.compile(r"\b(ogr_\w+|gdal_\w+|load_extension|\w*(from|to)file)\W*\(", re.IGNORECASE)
_UNDEFINED = re.compile(r'\w+\["(Undefined|unknown)|(LOCAL_CS|ENGCRS)', re.IGNORECASE)
_CRS_TEXT = Path(__file__).parents[3] / "model" / "crs_text.py"
# FlatGeobuf's header.fbs: where the header starts, its field `crs`, and that one's org, wkt and code_string.
_HEADER_START = 12
_CRS_FIELD = 10
_CRS_TEXT_FIELDS = (0, 4, 5)

_Check = Callable[[str, float], None]


def read(path: str, _: bytes, check: _Check) -> list:
    """Return the layers at `path`. With no path, the names of all drivers."""
    sys.modules.update(dict.fromkeys(_NOT_NEEDED))  # type: ignore[arg-type]
    warnings.simplefilter("ignore")
    import pyogrio

    if not path:
        return list(pyogrio.list_drivers())
    if others := set(pyogrio.list_drivers()) - set(os.environ["SNLP_DRIVERS"].split(",")):
        raise ImportError(f"GDAL does not switch off {', '.join(sorted(others))}")
    if path.endswith(".gpkg"):
        _refuse_links(path)
        _refuse_outside_systems(_geopackage_systems(path))
    if path.endswith(".fgb"):
        _refuse_outside_systems(_flatgeobuf_systems(path))
    names = [name for name, _ in pyogrio.list_layers(path)]
    check("SHEETS", len(names))
    rows = cells = 0
    for name in names:
        info = pyogrio.read_info(path, layer=name, force_feature_count=True)
        rows = rows + info["features"]
        cells = cells + info["features"] * len(info["fields"])
        check("ROWS", rows)
        check("COLUMNS", len(info["fields"]))
        check("CELLS", cells)
    return [_layer(path, name, check) for name in names]


def _refuse_links(path: str) -> None:
    """Refuse a GeoPackage, which is a database, whose tables or views stand for other files."""
    with _database(path) as database:
        entries = database.execute("SELECT type, rootpage, sql FROM sqlite_master").fetchall()
    for kind, page, sql in entries:
        is_index = re.fullmatch(
            r'CREATE VIRTUAL TABLE ("[^"]*"|\w+) USING rtree ?\([\w, ]*\)', sql or "", re.I
        )
        if (kind == "table" and not page and not is_index) or _REACHES_OUT.search(sql or ""):
            raise ValueError("it has a table that stands for another file, which is never opened")


def _database(path: str) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(f"{Path(path).as_uri()}?mode=ro&immutable=1", uri=True))


def _refuse_outside_systems(texts: Iterable[object]) -> None:
    """Refuse a coordinate system that names a file. GDAL would hand it to PROJ as it opens the layer."""
    points_outside = runpy.run_path(str(_CRS_TEXT))["points_outside"]
    for text in texts:
        if points_outside(text.decode(errors="replace") if isinstance(text, bytes) else str(text)):
            raise ValueError("its coordinate system names a file or an address, which is never opened")


def _geopackage_systems(path: str) -> list[object]:
    with _database(path) as database:
        database.text_factory = bytes
        return [cell for row in database.execute("SELECT * FROM gpkg_spatial_ref_sys") for cell in row]


def _flatgeobuf_systems(path: str) -> Iterator[bytes]:
    """Yield the texts of the header's coordinate system. The header is a FlatBuffers table."""
    if not (data := Path(path).read_bytes()).startswith(b"fgb"):
        return  # GDAL refuses it.

    def number(kind: str, at: int) -> int:
        return struct.unpack_from(f"<{kind}", data, at)[0]

    def field(table: int, index: int) -> int | None:
        offsets = table - number("i", table)
        entry = 4 + 2 * index
        offset = number("H", offsets + entry) if entry < number("H", offsets) else 0
        return table + offset + number("I", table + offset) if offset else None

    if system := field(_HEADER_START + number("I", _HEADER_START), _CRS_FIELD):
        for index in _CRS_TEXT_FIELDS:
            if text := field(system, index):
                yield data[text + 4 : text + 4 + number("I", text)]


def _layer(path: str, name: str, check: _Check) -> dict[str, Any]:
    import pyogrio.raw

    meta, numbers, geometry, columns = pyogrio.raw.read(
        path, layer=name, return_fids=True, datetime_as_string=True
    )
    check("ROWS", len(numbers))  # A header may understate them.
    check("ROWS", 0 if geometry is None else sum(len(it or b"") for it in geometry) // _LONGEST_CORNER)
    return {
        "name": name,
        "rows": len(numbers),
        "crs": None if _UNDEFINED.match(meta["crs"] or "") else meta["crs"],
        "fields": meta["fields"].tolist(),
        "columns": [[_value(it) for it in column.tolist()] for column in columns],
        "geometry": None if geometry is None else [it and it.hex() for it in geometry],
    }


def _value(value: Any) -> Any:
    is_null_number = value != value
    return None if isinstance(value, bytes) or is_null_number is True else value
