"""Large files, each read in a process of its own."""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import openpyxl

from tests.benchmarks.measure import Row
from tests.files.formats import gis_file, point_layer
from tests.support import ROOT

# The memory is the growth of this process's peak, plus the peak of its largest child.
_READ = """
import resource, sys, time
from snlp_core.files.step3_schema.options import Role
from snlp_core.files.step2_formats.registry import open_file
from snlp_core.files.step4_scenario.site import Given, read_site
from snlp_core.files.step1_source.source import Source
def peak(process):
    return int(next(it for it in open(f"/proc/{process}/status") if "VmHWM" in it).split()[1])
before, began = peak("self"), time.perf_counter()
found = read_site(Given(open_file(Source.at(sys.argv[1])), Role.SENSORS), None, 100).scenario
assert len(found.ids) == int(sys.argv[2])
child = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - began, (peak("self") - before + child) / 1024)
"""
_HEADER = ("id", "lon", "lat", "battery", "status")


def _csv(sensors):
    return "\n".join(
        ",".join(map(str, row)) for row in [_HEADER, *((*it, "active") for it in sensors)]
    ).encode()


def _xlsx(sensors):
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in [_HEADER, *((*it, "active") for it in sensors)]:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def _geopackage(sensors):
    return gis_file("GPKG", {"masts": point_layer(sensors, status=["active"] * len(sensors))})


def _cost(write, count):
    values = np.random.default_rng(0).uniform([8, 49, 1], [8.3, 49.2, 99], (count, 3)).round(6).tolist()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sensors")
        path.write_bytes(write([(f"mast {number}", *row) for number, row in enumerate(values)]))
        command = [sys.executable, "-c", _READ, path, str(count)]
        runs = [subprocess.check_output(command, cwd=ROOT, text=True).split() for _ in range(3)]
    return np.median(np.array(runs, float), axis=0)


def rows():
    for name, write in {"CSV": _csv, "xlsx": _xlsx, "GeoPackage": _geopackage}.items():
        small, large = _cost(write, 10_000), _cost(write, 100_000)
        yield Row(f"100,000 rows of {name}", "5 s", f"{large[0]:.1f} s, {large[1]:.0f} MiB", large[0] <= 5)
        time, memory = large / small
        figure = f"{time:.1f} × the time, {memory:.1f} × the memory"
        yield Row("The same, against 10,000", "12 ×", figure, max(time, memory) <= 12)
