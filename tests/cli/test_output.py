"""Files appear whole or not at all, and Ctrl-C leaves nothing behind."""

import os
import signal
import subprocess
import sys

import pytest

from snlp_core.analysis.families import lattice
from snlp_core.files.exports.output import write_atomically
from snlp_core.files.stored.scenario_file import scenario_text
from tests.support import ROOT

ANNOUNCE_THE_FIRST_SQUARE = """
import sys
from snlp_core.cli.main import main
from snlp_core.paper import squares
real = squares.coverage_of
squares.coverage_of = lambda *given: print("solving", flush=True) or real(*given)
main(sys.argv[1:])
"""


def test_an_interrupted_write_keeps_the_old_file(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(tmp_path / "out", "new")
    assert [it.read_text(encoding="utf-8") for it in tmp_path.iterdir()] == ["old"]


def test_an_input_is_not_overwritten(snlp, tmp_path):
    (tmp_path / "a.json").write_text(text := scenario_text(lattice(4)))
    assert snlp("solve", tmp_path / "a.json", "--out", tmp_path / "a.json").code == 2
    assert (tmp_path / "a.json").read_text(encoding="utf-8") == text


@pytest.mark.skipif(os.name != "posix", reason="It sends a POSIX signal")
@pytest.mark.parametrize("command", ["solve", "sweep"])
@pytest.mark.slow
def test_ctrl_c(tmp_path, command):
    (tmp_path / "hard.json").write_text(scenario_text(lattice(40)))
    arguments = [
        command,
        tmp_path / "hard.json",
        "--delta",
        "0",
        "--time-limit",
        "inf",
        "--workers",
        "2",
        "--out",
        tmp_path / "out",
    ]
    with subprocess.Popen(
        [sys.executable, "-c", ANNOUNCE_THE_FIRST_SQUARE, *arguments],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert process.stdout.readline().startswith("solving")
            process.send_signal(signal.SIGINT)
            errors = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert (process.returncode, "Traceback" in errors) == (130, False)
    assert [it.name for it in tmp_path.iterdir()] == ["hard.json"]
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
