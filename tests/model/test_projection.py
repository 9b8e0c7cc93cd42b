"""PROJ opens nothing on the word of a `crs` text. The bait is a pipe and a server of this test's own."""

import base64
import json
import os
import sqlite3
import subprocess
import sys
import threading
import time
import zlib
from contextlib import closing, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

import pyproj
import pytest

from snlp_core import InputError, load_scenario, make_scenario
from snlp_core.files.stored.lesson import Lesson, lesson_text, read_lesson
from snlp_core.model.settings import Settings
from tests.files.formats import RECORDS, features, gis_file, point_layer
from tests.files.forms import read, table, zipped
from tests.ports import reserved_port
from tests.support import ROOT

pytestmark = pytest.mark.filterwarnings("ignore:'\\+init=:FutureWarning")

REFUSAL = "names a file or an address"
DEGREES = "+proj=longlat +ellps=bessel"
WKT1 = (
    'GEOGCS["x",DATUM["d",SPHEROID["Bessel",6377397.155,299.1528128]{}],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]{}]'
)
WITH_A_GRID = pyproj.CRS(f"{DEGREES} +nadgrids=BAIT")
PROJECTED = pyproj.CRS("+proj=tmerc +ellps=bessel").to_wkt()
POINTERS = {
    "init": "+init=BAIT:a",
    "init, reordered": "BAIT:a init=",
    "nadgrids": f"{DEGREES} +nadgrids=BAIT",
    "in a list": f"{DEGREES} +nadgrids = @none, BAIT",
    "quoted": f'{DEGREES} +nadgrids="BAIT"',
    "from PROJ's folder": f"{DEGREES} +nadgrids={'../' * 20}BAIT",
    "grids": "+proj=hgridshift +grids=BAIT",
    "file": "+proj=tinshift +file=BAIT",
    "model": "+proj=defmodel +model=BAIT",
    "WKT 1 grids": WKT1.format(',EXTENSION["PROJ4_GRIDS","BAIT"]', ""),
    "WKT 1 extension": WKT1.format("", f',EXTENSION["PROJ4","{DEGREES} +nadgrids=BAIT"]'),
    "WKT 2 file": WITH_A_GRID.to_wkt(),
    "WKT 2 remark": PROJECTED[:-1] + ',REMARK["PROJ CRS string: +proj=tmerc +ellps=bessel +nadgrids=BAIT"]]',
    "WKT 2 method": PROJECTED.replace('"Transverse Mercator",ID["EPSG",9807]', '"PROJ tinshift file=BAIT"'),
    "PROJJSON": WITH_A_GRID.to_json(),
    "JSON": '{"proj": "longlat", "ellps": "bessel", "nadgr\\u0069ds": "BAIT"}',
}


class Pipe(NamedTuple):
    path: Path
    mark: Path

    def was_opened(self, patience=0):
        """The mark follows the opening by a moment, so `patience` is the hundredths of a second to wait."""
        while patience and not self.mark.exists():
            time.sleep(0.01)
            patience -= 1
        return self.mark.exists()


@pytest.fixture
def pipe(tmp_path):
    """A named pipe that notes whether anyone opens it. Whoever does finds it empty."""
    if not hasattr(os, "mkfifo"):
        pytest.skip("It needs a named pipe")
    bait = Pipe(tmp_path / "bait", tmp_path / "opened")
    os.mkfifo(bait.path)
    # A process, since PROJ holds the interpreter's lock while it waits for a pipe.
    watch = "import sys\nwhile True:\n    with open(sys.argv[1], 'w'): open(sys.argv[2], 'w').close()"
    with subprocess.Popen([sys.executable, "-S", "-c", watch, *bait]) as watcher:
        yield bait
        watcher.kill()


@pytest.fixture
def server():
    """Its address, and the requests that it has had."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", reserved_port()), Handler) as listening:
        threading.Thread(target=listening.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{listening.server_port}", asked
        listening.shutdown()


def one_sensor(crs):
    return make_scenario([(10, 50)], range=100, targets=[(10, 50)], crs=crs)


@pytest.mark.parametrize("kind", POINTERS)
def test_a_text_that_names_a_path_is_refused_before_proj_opens_it(pipe, kind):
    text = POINTERS[kind].replace("BAIT", str(pipe.path))
    with pytest.raises(InputError, match=REFUSAL):
        one_sensor(text)
    assert not pipe.was_opened()
    with suppress(pyproj.exceptions.ProjError):
        pyproj.Transformer.from_crs(text, "EPSG:4326").transform(10, 50)
    assert pipe.was_opened(patience=3000), "PROJ would not have taken this bait"


@pytest.mark.parametrize(
    "path", ["http://127.0.0.1/a.tif", "~/a", "./a", "C:/a", "C:\\a", "\\\\host\\a", "@/a", "a/../../b"]
)
def test_so_is_every_other_kind_of_path(path):
    with pytest.raises(InputError, match=REFUSAL):
        one_sensor(f"{DEGREES} +nadgrids={path}")


def test_escapes_in_json_hide_no_path():
    with pytest.raises(InputError, match=REFUSAL):
        one_sensor(WITH_A_GRID.to_json().replace("BAIT", "\\u002fa"))


@pytest.mark.parametrize(
    "text",
    [
        "+init=epsg:4326",
        "+init=EPSG:3857",
        "+init=nad27:101",
        f"{DEGREES} +nadgrids=@null",
        "+proj=longlat +ellps=clrk66 +nadgrids=@conus,@alaska,@ntv2_0.gsb,@ntv1_can.dat",
        "http://www.opengis.net/def/crs/EPSG/0/4326",
        "urn:ogc:def:crs:OGC:1.3:CRS84",
        pyproj.CRS(3857).to_wkt("WKT1_GDAL"),
        pyproj.CRS(25832).to_wkt(),
        pyproj.CRS(25832).to_json(),
        WITH_A_GRID.to_wkt().replace("BAIT", "@null"),
        WITH_A_GRID.to_json().replace("BAIT", "@null"),
    ],
    ids=lambda text: text[:30],
)
def test_a_text_that_stays_in_proj_s_own_data_is_read(text):
    assert one_sensor(text).projection.crs == text


def by_flag(text, folder, snlp):
    (folder / "a.csv").write_text(table("id,x,y,battery"))
    run = snlp("solve", "--sensors", folder / "a.csv", "--range", 300, "--crs", text)
    assert run.code == 2
    raise InputError(run.err)


def in_a_scenario_file(text, folder, _):
    document = json.loads((ROOT / "sample_data" / "three-sensors.json").read_text(encoding="utf-8"))
    (folder / "a.json").write_text(json.dumps(document | {"crs": text}))
    load_scenario(folder / "a.json")


def in_a_lesson(text, *_):
    version, _, body = lesson_text(Lesson(one_sensor("EPSG:4326"), Settings())).partition(".")
    document = json.loads(zlib.decompress(base64.urlsafe_b64decode(body + "==")))
    document["scenario"]["crs"] = text
    body = base64.urlsafe_b64encode(zlib.compress(json.dumps(document).encode())).decode()
    read_lesson(f"{version}.{body}", "link")


def in_geojson(text, *_):
    read(json.dumps(json.loads(features(RECORDS)) | {"crs": {"type": "name", "properties": {"name": text}}}))


def in_a_prj(text, *_):
    with ZipFile(BytesIO(gis_file("ESRI Shapefile", {"a": point_layer()}))) as archive:
        read(zipped({name: archive.read(name) for name in archive.namelist()} | {"a.prj": text.encode()}))


def in_a_geopackage(text, folder, _):
    (folder / "a.gpkg").write_bytes(gis_file("GPKG", {"a": point_layer()}))
    with closing(sqlite3.connect(folder / "a.gpkg")) as database, database:
        database.execute("UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = ?", [text])
    read((folder / "a.gpkg").read_bytes())


def in_flatgeobuf(text, *_):
    data = gis_file("FlatGeobuf", {"a": point_layer()}, crs=PROJECTED)
    start = data.index(b"PROJCRS[")
    end = data.index(b"\0", start)
    read(data[:start] + text.encode().ljust(end - start) + data[end:])


@pytest.mark.parametrize(
    "route", [by_flag, in_a_scenario_file, in_a_lesson, in_geojson, in_a_prj, in_a_geopackage, in_flatgeobuf]
)
def test_every_route_is_guarded(route, pipe, tmp_path, snlp):
    text = POINTERS["WKT 1 grids"].replace("BAIT", str(pipe.path))
    with pytest.raises(InputError, match=REFUSAL):
        route(text, tmp_path, snlp)
    assert not pipe.was_opened()


OURS_THEN_THE_USER_S = """
import sys
from concurrent.futures import ThreadPoolExecutor
import pyproj
from snlp_core import make_scenario

def ours():
    make_scenario([(10, 50)], range=100, targets=[(10, 50)], crs=sys.argv[1] + " +nadgrids=@ours.tif")
    return pyproj.network.is_network_enabled()

assert ours() and ThreadPoolExecutor(1).submit(ours).result()
pyproj.Transformer.from_crs(sys.argv[1] + " +nadgrids=@theirs.tif", 4326).transform(10, 50)
"""


def test_the_network_is_off_for_our_work_and_stays_on_for_the_user_s(server, tmp_path):
    address, asked = server
    settings = {
        "PROJ_NETWORK": "ON",
        "PROJ_NETWORK_ENDPOINT": address,
        "PROJ_USER_WRITABLE_DIRECTORY": str(tmp_path),
        "no_proxy": "*",
    }
    program = [sys.executable, "-c", OURS_THEN_THE_USER_S, DEGREES]
    subprocess.run(program, cwd=ROOT, env=os.environ | settings, check=True)
    assert {path.lstrip("/@") for path in asked} == {"theirs.tif"}
