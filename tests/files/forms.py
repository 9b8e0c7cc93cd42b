"""One small site, written in every form that the reader takes."""

import io
import json
import zipfile

import openpyxl
import pyproj
import shapefile

from snlp_core.cli.flags import with_flags
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source
from snlp_core.files.step2_formats.registry import open_file
from snlp_core.files.step3_schema.options import ReadOptions, Role
from snlp_core.files.step4_scenario.assemble import Reading
from snlp_core.files.step4_scenario.site import Given, read_site

SENSORS = [
    ("Brücke", -58.3815, -34.6035, 1.5),
    ("mast 2", -58.3825, -34.604, 2.0),
    ("c", -58.382, -34.6045, 12.25),
]
RING = [(-58.383, -34.605), (-58.381, -34.605), (-58.381, -34.603), (-58.383, -34.603), (-58.383, -34.605)]
UTM = pyproj.Transformer.from_crs("EPSG:4326", "EPSG:32721", always_xy=True).transform


def opened(data, name="file"):
    return open_file(Source(name, data.encode() if isinstance(data, str) else data))


def read(sensors, area=None, crs=None, choice=None, reach=300, targets=None, takes_hull=False, **answers):
    given = Given(opened(sensors), Role.SENSORS, ReadOptions(choice or {}, **answers))
    watched = Given(opened(area or targets), Role.AREA if area else Role.TARGETS) if area or targets else None
    return as_the_command_says(given, watched, reach, crs, takes_hull=takes_hull)


def as_the_command_says(sensors, watched, *arguments, **keywords):
    """`read_site`, with flags in its notes and errors. Every reading's rows must add up."""
    try:
        scenario, notes = read_site(sensors, watched, *arguments, **keywords)
    except InputError as error:
        raise InputError(with_flags(error)) from error
    for given in filter(None, (sensors, watched, keywords.get("obstacles"))):
        account = given.diagnostics.account
        assert account.rows == account.used + sum(map(len, account.left_out.values()))
    assert sensors.diagnostics.account.made == len(scenario.ids)
    return Reading(scenario, [with_flags(note) for note in notes])


def table(header="id,lon,lat,battery", row="{0},{1},{2},{3}", end="\n", sensors=SENSORS):
    return end.join([header, *(row.format(*it) for it in sensors)]) + end


def minutes(value, letters):
    whole, rest = divmod(round(abs(value) * 3600, 4), 3600)
    return f"{whole:.0f}°{rest // 60:02.0f}'{rest % 60:.2f}″{letters[value < 0]}"


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def workbook(rows=None, formats=None, **sheets):
    """`formats` has the number format of some columns, by their letters."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, own in (sheets or {"Sheet": rows}).items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in own:
            sheet.append(row)
        for letter, code in (formats or {}).items():
            for cell in sheet[letter]:
                cell.number_format = code
    book.save(file)
    return file.getvalue()


def shapes(ring, crs):
    files = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files) as writer:
        writer.field("name")
        writer.poly([ring[::-1]])
        writer.record("site")
    members = {f"site/Site.{end}": file.getvalue() for end, file in files.items()}
    return zipped(members | {"site/Site.prj": pyproj.CRS(crs).to_wkt("WKT1_ESRI")})


def polygon(ring, **members):
    return json.dumps({"type": "Polygon", "coordinates": [ring], **members})


def pairs(ring, between=" ", joined=", "):
    return joined.join(f"{x}{between}{y}" for x, y in ring)


PLACEMARKS = "".join(
    f"<Placemark><name>{name}</name><description><![CDATA[<b>x</b>]]></description><ExtendedData>"
    f'<Data name="Battery"><value>{battery}</value></Data></ExtendedData>'
    f"<Point><coordinates>{x},{y},12</coordinates></Point></Placemark>"
    for name, x, y, battery in SENSORS
)
KML = (
    f'<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Folder>{PLACEMARKS}<Placemark><Polygon>'
    f"<outerBoundaryIs><LinearRing><coordinates>{pairs(RING, ',', ' ')}</coordinates></LinearRing>"
    "</outerBoundaryIs></Polygon></Placemark></Folder></kml>"
)
FEATURES = [
    {
        "type": "Feature",
        "properties": {"Name": name, "battery": battery},
        "geometry": {"type": "Point", "coordinates": [x, y, 3]},
    }
    for name, x, y, battery in SENSORS
]
UTM_RING = [UTM(*it) for it in RING]
HALVES = [[*RING[:3], RING[0]], [RING[0], *RING[2:]]]

SENSOR_FORMS = {
    "csv": table(),
    "tsv": table().replace(",", "\t"),
    "aligned": table("id        lon        lat        battery", "{0:10}{1:<11}{2:<11}{3}"),
    "quoted between spaces": table("id lon lat battery", '"{0}" {1} {2} {3}'),
    "decimal commas": table().replace(",", ";").replace(".", ","),
    "quoted decimal commas": table(row='{0},"{1}","{2}","{3}"').replace(".", ","),
    "case and order": table("BATTERY,Latitude,ID,Longitude", "{3},{2},{0},{1}"),
    "units and heights": table(
        "Name,Longitude (°),Latitude [deg],Height (m),Battery (h)", "{0},{1},{2},25,{3}"
    ),
    "titles and blanks": "Survey, 3 May 2021\n\n" + table(end="\r\n\r\n") + ",,,\n",
    "no header": table("").lstrip(),
    "no header, latitude first": table("", "{0},{2},{1},{3}").lstrip(),
    "hemisphere letters": table(
        sensors=[(name, f"{-x} W", f"S{-y}", battery) for name, x, y, battery in SENSORS]
    ),
    "minutes and seconds": table(
        sensors=[(name, minutes(x, "EW"), minutes(y, "NS"), battery) for name, x, y, battery in SENSORS]
    ),
    "a total row": table() + "Total,-175.146,-103.812,15.75\n",
    "fenced": f"```csv\n{table()}```\n",
    "typographic minus": table().replace("-", "−"),
    "wkt column": table("WKT,id,battery", "POINT ({1} {2}),{0},{3}"),
    **{encoding: table().encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "xlsx": workbook([["Our sensors"], [], ["id", "lon", "lat", "battery"], *SENSORS]),
    "geojson": json.dumps({"type": "FeatureCollection", "features": FEATURES}),
    "kml": KML,
    "kmz": zipped({"doc.kml": KML, "icons/a.png": "x"}),
}
AREA_FORMS = {
    "geojson": polygon(RING),
    "unclosed and reversed": polygon(RING[:0:-1]),
    "legacy crs": polygon(
        UTM_RING, crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32721"}}
    ),
    "several features": json.dumps(
        {
            "type": "FeatureCollection",
            "features": [{"type": "Feature", "geometry": json.loads(polygon(it))} for it in HALVES],
        }
    ),
    "kml": KML,
    "kmz": zipped({"doc.kml": KML}),
    "wkt": f"polygon (({pairs(RING)}))",
    "wkt with an srid": f"SRID=32721;MULTIPOLYGON((({pairs(UTM_RING)})))",
    "shapefile": shapes(RING, "EPSG:4326"),
    "projected shapefile": shapes(UTM_RING, "EPSG:32721"),
    "corners": "lon,lat\n" + pairs(RING[:-1], ",", "\n"),
    "corners in a workbook": workbook([["Longitude", "Latitude"], *RING]),
}
