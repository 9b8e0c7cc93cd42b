"""GeoPackages, shapefiles and FlatGeobuf, which GDAL reads in a process of its own.

GDAL has drivers that open whatever file or address their input names. All but three are switched off.
"""

import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.isolated import run_isolated
from snlp_core.files.step1_source.records import Records, cell_text
from snlp_core.files.step1_source.sheet import Evidence, Shape, Sheet
from snlp_core.files.step2_formats.maps.wkb import wkb_shape

DRIVERS = ("GPKG", "ESRI Shapefile", "FlatGeobuf")
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")

_SCRIPT = Path(__file__).with_name("gis_child.py")
_SETTINGS = {
    "SNLP_DRIVERS": ",".join(DRIVERS),
    "GDAL_DRIVER_PATH": "disable",
    "GDAL_PYTHON_DRIVER_PATH": "disable",
    "GDAL_HTTP_PROXY": "none://",  # No request can start.
    "GDAL_HTTPS_PROXY": "none://",
    "PROJ_NETWORK": "OFF",
    "OGR_SQLITE_LOAD_EXTENSIONS": "",
    "SHAPE_RESTORE_SHX": "YES",
}
_LONGEST_CORNER = 32  # bytes of a shapefile


def read_geopackage(data: bytes) -> list[Sheet]:
    return _read("GeoPackage", {"0.gpkg": data}, "0.gpkg")


def read_flatgeobuf(data: bytes) -> list[Sheet]:
    return _read("FlatGeobuf file", {"0.fgb": data}, "0.fgb")


def read_shapefiles(members: Mapping[str, bytes]) -> list[Sheet]:
    """Read each shapefile of an archive as a layer. The names in the archive never reach the disk."""
    folded = {name.lower(): data for name, data in members.items()}
    stems = [name[:-4] for name in members if name.lower().endswith(".shp")]
    limits.SHEETS.check(len(stems))
    files: dict[str, bytes] = {}
    details: dict[str, dict[str, Any]] = {}
    for number, stem in enumerate(stems):
        own = {end: folded[stem.lower() + end] for end in SHAPEFILE_PARTS if stem.lower() + end in folded}
        limits.ROWS.check(len(own[".shp"]) // _LONGEST_CORNER)
        files |= {f"{number}{end}": data for end, data in own.items() if end not in (".shx", ".prj")}
        lacks = ["It comes without its .dbf, which holds the ids and batteries."] * (".dbf" not in own)
        details[str(number)] = {"name": PurePosixPath(stem).name, "notes": lacks}
        if ".prj" in own:  # PROJ reads it, and refuses one that GDAL would pass over.
            details[str(number)]["crs"] = own[".prj"].decode("utf-8-sig", errors="replace")
    return _read("shapefile", files, "", details)


def _read(
    kind: str, files: Mapping[str, bytes], main: str, details: Mapping[str, dict] | None = None
) -> list[Sheet]:
    settings = _SETTINGS | {"GDAL_SKIP": _other_drivers()}
    with tempfile.TemporaryDirectory(prefix="snlp-") as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        layers = run_isolated(_SCRIPT, kind, str(Path(folder, main)), settings=settings)
    if not layers or (details and len(layers) < len(details)):
        raise InputError(f"The {kind} is damaged, or holds no layer of points, lines or polygons.")
    return [_sheet(layer | (details or {}).get(layer["name"], {})) for layer in layers]


@cache
def _other_drivers() -> str:
    """List the drivers to skip, in a first process: GDAL can be told only that, before it loads."""
    every = run_isolated(_SCRIPT, "GIS file", settings=_SETTINGS | {"GDAL_SKIP": ""})
    return ",".join(name for name in every if name not in DRIVERS)


def _sheet(layer: dict[str, Any]) -> Sheet:
    def make_column(column: int) -> list[str]:
        return [cell_text(value) for value in layer["columns"][column]]

    return Sheet(
        Records(layer["fields"], range(1, layer["rows"] + 1), make_column, "Feature"),
        layer["geometry"] and [wkb_shape(it) if it else Shape() for it in layer["geometry"]],
        name=layer["name"],
        evidence=Evidence.DECLARED if layer["crs"] else Evidence.NONE,
        crs=layer["crs"],
        notes=layer.get("notes", ()),
    )
