"""The readers behind the upload, the paste box and the command line. They go by content, not by name."""

from collections.abc import Callable
from typing import NamedTuple, NoReturn

from snlp_core.errors import InputError
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step1_source.source import Source, naming, no_garbage_collection
from snlp_core.files.step2_formats.content import Content
from snlp_core.files.step2_formats.maps import geojson, gis
from snlp_core.files.step2_formats.maps.esri import is_esri, read_esri
from snlp_core.files.step2_formats.maps.gpx import read_gpx
from snlp_core.files.step2_formats.maps.kml import read_kml
from snlp_core.files.step2_formats.maps.overpass import is_overpass, read_overpass
from snlp_core.files.step2_formats.maps.simulations import is_ns2, read_cooja, read_ns2
from snlp_core.files.step2_formats.maps.topojson import is_topojson, read_topojson
from snlp_core.files.step2_formats.maps.wkt import is_wkt_file, read_wkt
from snlp_core.files.step2_formats.nested import unpacked
from snlp_core.files.step2_formats.tables.delimited import read_delimited
from snlp_core.files.step2_formats.tables.json_records import read_json_records
from snlp_core.files.step2_formats.tables.workbook import read_ods, read_xls, read_xlsx

_POINTING_ELSEWHERE = ("OGRVRTDataSource", "VRTDataset", "OGRWFSDataSource", "GDAL_WMS")


class Reader(NamedTuple):
    name: str
    recognises: Callable[[Content], bool]
    read: Callable[[Content], list[Sheet]]
    endings: tuple[str, ...] = ()
    """By which its files are found inside an archive."""


class Opened(NamedTuple):
    """What a file says. Step 3 works out the rest."""

    name: str
    sheets: list[Sheet]
    notes: list[str]


def _starts(*marks: bytes) -> Callable[[Content], bool]:
    return lambda content: content.data.startswith(marks)


def _rooted(*tags: str) -> Callable[[Content], bool]:
    return lambda content: content.xml is not None and content.xml.tag in tags


def _refused(name: str, recognises: Callable[[Content], bool], advice: str) -> Reader:
    def refuse(_: Content) -> NoReturn:
        raise InputError(advice)

    return Reader(name, recognises, refuse)


def _is_stored(content: Content) -> bool:
    return isinstance(content.json, dict) and str(content.json.get("format")).startswith("snlp-")


def _refuse_stored(content: Content) -> NoReturn:
    raise InputError(f"It is a whole {content.json['format'][:20]} file. Open it as that instead.")


def _is_geojson(content: Content) -> bool:
    first = content.json
    while isinstance(first, list) and first:
        first = first[0]
    if not isinstance(first, dict):
        return False
    # A list of records may have types of its own.
    is_known = str(first.get("type")).strip().lower() in geojson.TYPES
    is_typed = is_known or (first is content.json and "type" in first)
    return is_typed and bool({"features", "geometry", "geometries", "coordinates"} & first.keys())


def _is_gdal_recipe(content: Content) -> bool:
    is_recipe = isinstance(content.json, dict) and content.json.get("type") == "gdal_streamed_alg"
    return is_recipe or _rooted(*_POINTING_ELSEWHERE)(content)


# The first that recognises a file reads it. Those that look at bytes come before those that need text.
READERS: tuple[Reader, ...] = (
    Reader("xls", _starts(b"\xd0\xcf\x11\xe0"), lambda it: read_xls(it.data), (".xls",)),
    Reader(
        "xlsx",
        lambda it: "xl/workbook.xml" in it.members,
        lambda it: read_xlsx(it.data, it.members),
        (".xlsx",),
    ),
    Reader(
        "ods",
        lambda it: b"opendocument.spreadsheet" in it.members.get("mimetype", b""),
        lambda it: read_ods(it.data, it.members),
        (".ods",),
    ),
    Reader(
        "GeoPackage", _starts(b"SQLite format 3\x00"), lambda it: gis.read_geopackage(it.data), (".gpkg",)
    ),
    Reader("FlatGeobuf", _starts(b"fgb\x03fgb"), lambda it: gis.read_flatgeobuf(it.data), (".fgb",)),
    Reader(
        "shapefile",
        lambda it: any(name.lower().endswith(".shp") for name in it.members),
        lambda it: gis.read_shapefiles(it.members),
    ),
    _refused(
        "a part of a shapefile",
        _starts(b"\x00\x00\x27\x0a"),
        "A shapefile is several files. Give the .shp together with its .dbf and .prj, or zip them.",
    ),
    Reader("an archive", lambda it: bool(it.members), lambda it: _sheets(it.main_member(_ENDINGS))),
    _refused(
        "a recipe for GDAL",
        _is_gdal_recipe,
        "It only points to other files or addresses, which are never opened. Give the data itself.",
    ),
    _refused("OSM XML", _rooted("osm"), "This is OpenStreetMap's XML. Ask Overpass for [out:json] instead."),
    _refused("GML", _rooted("FeatureCollection"), "GML cannot be read. Save it as GeoPackage or GeoJSON."),
    Reader("GPX", _rooted("gpx"), lambda it: read_gpx(it.xml), (".gpx",)),
    Reader("Cooja", _rooted("simconf"), lambda it: read_cooja(it.xml), (".csc",)),
    Reader("KML", lambda it: it.xml is not None, lambda it: read_kml(it.xml), (".kml",)),
    Reader("WKT", lambda it: is_wkt_file(it.stripped), lambda it: read_wkt(it.stripped), (".wkt",)),
    Reader("a stored file", _is_stored, _refuse_stored),
    Reader("TopoJSON", lambda it: is_topojson(it.json), lambda it: read_topojson(it.json), (".topojson",)),
    Reader("GeoJSON", _is_geojson, lambda it: geojson.read_geojson(it.json), (".geojson",)),
    Reader("Overpass JSON", lambda it: is_overpass(it.json), lambda it: read_overpass(it.json)),
    Reader("Esri JSON", lambda it: is_esri(it.json), lambda it: read_esri(it.json)),
    Reader("JSON records", lambda it: it.json is not None, lambda it: read_json_records(it.json), (".json",)),
    Reader("ns-2", lambda it: is_ns2(it.text), lambda it: read_ns2(it.text), (".tcl",)),
    Reader("text", lambda _: True, lambda it: read_delimited(it.text), (".csv", ".tsv", ".txt")),
)
_ENDINGS: list[str] = [ending for reader in READERS for ending in reader.endings]


@no_garbage_collection()
def open_file(source: Source) -> Opened:
    notes: list[str] = []
    with naming(source.name):
        return Opened(source.name, [unpacked(it) for it in _sheets(Content(source.data, notes))], notes)


def _sheets(content: Content) -> list[Sheet]:
    sheets = next(reader for reader in READERS if reader.recognises(content)).read(content)
    if not sheets:
        raise InputError("It holds no layer.")
    return sheets
