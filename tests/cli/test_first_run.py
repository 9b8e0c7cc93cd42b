"""With nothing compiled, small input is answered without the compiler."""

import os
import subprocess
import sys

import pytest

from snlp_core.cli import progress
from snlp_core.runtime.kernels import is_interpreting
from snlp_core.runtime.uncompiled import FEW_SENSORS
from tests.support import ROOT

ORCHARD = ROOT / "sample_data" / "orchard.json"


@pytest.fixture
def nothing_compiled(monkeypatch):
    monkeypatch.setattr(progress, "load_cached_kernels", lambda: False)


def test_the_first_solve_and_check_compile_nothing_and_answer_as_later_ones_do(snlp, tmp_path):
    # A slow machine must not make the first try give up.
    program = "from snlp_core.cli import main, progress; progress._UNCOMPILED_SECONDS = 200; main.main()"
    cache = tmp_path / "cache"
    outputs = ["--out", tmp_path / "r.json", "--timetable", tmp_path / "t.csv"]
    for arguments in (["solve", ORCHARD, "--time-limit", "inf", *outputs], ["verify", ORCHARD, outputs[1]]):
        first = subprocess.run(
            [sys.executable, "-c", program, *arguments],
            cwd=ROOT,
            env=os.environ | {"NUMBA_CACHE_DIR": str(cache)},
            capture_output=True,
            encoding="utf-8",
        )
        assert (first.returncode, first.stdout, first.stderr) == snlp(*arguments)
    assert not [path for path in cache.rglob("*") if path.is_file()]


def test_work_that_takes_long_uncompiled_begins_again(nothing_compiled):
    tries = []

    def work(cancel):
        tries.append(is_interpreting())
        return "cut short" if cancel and cancel.wait(60) else "whole"

    assert (progress.sparing_the_compiler(work, 3, time_limit=0.1), tries) == ("whole", [True, False])


def test_many_sensors_are_not_tried_uncompiled(nothing_compiled):
    tried = [
        progress.sparing_the_compiler(lambda _: is_interpreting(), FEW_SENSORS + more) for more in (0, 1)
    ]
    assert tried == [True, False]


def test_a_solve_that_begins_again_says_and_writes_everything_once(snlp, monkeypatch):
    warm = snlp("solve", ORCHARD)
    monkeypatch.setattr(progress, "load_cached_kernels", lambda: False)
    monkeypatch.setattr(progress, "_UNCOMPILED_SECONDS", 0.05)
    assert snlp("solve", ORCHARD) == warm
