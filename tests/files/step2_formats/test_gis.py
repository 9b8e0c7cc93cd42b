"""GDAL opens nothing on an upload's word. The bait is a file and a server of this test's own."""

import json
import os
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from snlp_core import InputError, limits
from snlp_core.files.step1_source.isolated import run_isolated
from snlp_core.files.step2_formats.maps import gis
from tests.files.formats import RECORDS, features, gis_file, point_layer
from tests.files.forms import read
from tests.support import CASES, ROOT


@pytest.fixture
def bait(tmp_path):
    """A file's path, an address, and the requests that the address has had."""
    asked, body = [], features(RECORDS).encode()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    (tmp_path / "bait.geojson").write_bytes(body)
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield tmp_path / "bait.geojson", f"http://127.0.0.1:{server.server_port}/bait.geojson", asked
        server.shutdown()


def vrt(source):
    layer = f'<OGRVRTLayer name="bait"><SrcDataSource>{source}</SrcDataSource></OGRVRTLayer>'
    return f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"


def pointers(path, address):
    link = {"crs": {"type": "link", "properties": {"href": address}}}
    return [
        vrt(path),
        vrt(address),
        json.dumps({"type": "gdal_streamed_alg", "command_line": f"gdal vector pipeline ! read {path}"}),
        f'<FeatureCollection xmlns:xsi="urn:x" xsi:schemaLocation="a {address}"/>',
        f"<OGRWFSDataSource><URL>{address}</URL></OGRWFSDataSource>",
        json.dumps(json.loads(features(RECORDS)) | link),
        json.dumps({"type": "Topology", "objects": {"a": {"type": "Point", "coordinates": [8, 49]}}} | link),
    ]


def test_the_bait_is_taken_without_the_guard(bait, tmp_path, monkeypatch):
    path, address, asked = bait
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    # In another process, since pyogrio 0.11 holds the interpreter lock that the bait's server needs.
    script = "import sys, pyogrio.raw; print(len(pyogrio.raw.read(sys.argv[1])[2]))"
    command = [sys.executable, "-c", script, tmp_path / "plain.gpkg"]
    for source in (path, address):
        (tmp_path / "plain.gpkg").write_text(vrt(source))
        assert int(subprocess.check_output(command, timeout=60)) == 3
    assert asked


def test_no_pointer_is_followed(bait):
    for text in pointers(*bait[:2]):
        with pytest.raises(InputError, match=r"never opened|GML cannot|names no coordinate system"):
            read(text)
    assert bait[2] == []


def test_nor_if_it_reaches_gdal_under_another_format_s_name(bait, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for text in pointers(*bait[:2]):
        with pytest.raises(InputError, match="not recognized"):
            gis.read_flatgeobuf(text.encode())
    assert bait[2] == []


def geopackage_with(folder, *statements):
    path = folder / "changed.gpkg"
    path.write_bytes(gis_file("GPKG", {"masts": point_layer()}))
    with closing(sqlite3.connect(path)) as database:
        database.executescript(";".join(statements))
    return path.read_bytes()


def test_a_geopackage_s_table_may_not_stand_for_a_file(bait, tmp_path):
    table = f"CREATE VIRTUAL TABLE other USING VirtualOGR(''{bait[0]}'')"
    planted = f"INSERT INTO sqlite_master VALUES ('table', 'other', 'other', 0, '{table}')"
    with pytest.raises(InputError, match="stands for another file"):
        read(geopackage_with(tmp_path, "PRAGMA writable_schema=ON", planted))


def test_an_endless_view_meets_the_cap_on_time(tmp_path, monkeypatch):
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i AS fid FROM n"
    listed = "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('endless', 'attributes')"
    data = geopackage_with(tmp_path, f"CREATE VIEW endless AS {endless}", listed)
    read(gis_file("FlatGeobuf", {"masts": point_layer()}))  # It lists the drivers, which needs its time.
    monkeypatch.setattr(limits, "READER_SECONDS", limits.READER_SECONDS._replace(most=1))
    with pytest.raises(InputError, match="Too many seconds"):
        read(data)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap")
@pytest.mark.parametrize(
    ("body", "complaint"), [("bytearray(4 << 30)", "bytes of memory"), ("os.abort()", "crashed")]
)
def test_a_child_that_grows_or_crashes_ends_alone(tmp_path, body, complaint):
    (tmp_path / "child.py").write_text(f"import os\ndef read(*_):\n    {body}\n")
    with pytest.raises(InputError, match=complaint):
        run_isolated(tmp_path / "child.py", "file")


def test_the_user_s_own_python_keeps_its_drivers_and_loads_neither_library():
    script = """
import os, sys
from snlp_core.files.step2_formats.registry import open_file
from snlp_core.files.step1_source.source import Source
assert all(open_file(Source.at(path)).sheets for path in sys.argv[1:])
assert not {"pyogrio", "python_calamine"} & set(sys.modules) and "GDAL_SKIP" not in os.environ
import pyogrio
assert "GeoJSON" in pyogrio.list_drivers()
"""
    files = [CASES / "files" / name for name in ("sensors.gpkg", "sensors.xls")]
    environment = {key: value for key, value in os.environ.items() if key != "GDAL_SKIP"}
    assert subprocess.run([sys.executable, "-c", script, *files], cwd=ROOT, env=environment).returncode == 0
