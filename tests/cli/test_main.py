"""No failure passes for an answer: exit 0 and exit 1 are findings about the scenario."""

import asyncio
import os
import select
import subprocess
import sys
from pathlib import Path

import pytest

from snlp_core.cli import solve
from snlp_core.cli.commands import COMMANDS
from tests.support import CASES, ROOT

TRIANGLE = CASES / "scenarios" / "triangle.json"
on_posix = pytest.mark.skipif(os.name != "posix", reason="It needs POSIX pipes")


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def command(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE):
    program = [sys.executable, "-m", "snlp_core", *arguments]
    return subprocess.run(program, cwd=ROOT, stdout=stdout, stderr=stderr, encoding="utf-8")


@pytest.mark.parametrize("kind", [RuntimeError, EOFError, MemoryError, OSError, asyncio.CancelledError])
def test_a_crash_has_its_own_exit_code(snlp, monkeypatch, kind):
    def crash(*_, **__):
        raise kind("the cause")

    monkeypatch.setattr(solve, "open_scenario_or_files", crash)
    run = snlp("solve", TRIANGLE)
    assert (run.code, run.out) == (70, "")
    assert f"{kind.__name__}: the cause" in run.err
    assert "is a bug" in run.err


@pytest.mark.parametrize("arguments", [["verify"], ["sweep"], ["solve", "--k", "many"], ["nonsense"]])
def test_wrong_usage_is_bad_input(snlp, arguments):
    run = snlp(*arguments)
    assert (run.code, "Usage:" in run.err, "Traceback" in run.err) == (2, True, False)


@pytest.mark.parametrize("name", ["app", "solve", "verify", "sweep"])
def test_help(snlp, name):
    run = snlp(name, "--help")
    assert (run.code, f"Usage: snlp {name}" in run.out) == (0, True)


def python_listing_its_imports(*arguments):
    program = [sys.executable, "-X", "importtime", *arguments]
    return subprocess.run(program, cwd=ROOT, capture_output=True, encoding="utf-8", check=True)


def test_the_list_of_commands_is_whole_and_loads_no_solver():
    run = python_listing_its_imports("-m", "snlp_core", "--help")
    listed = [line.split()[0] for line in run.stdout.partition("Commands:\n")[2].splitlines()]
    assert listed == list(COMMANDS)
    assert ("typer" in run.stderr, "numpy" in run.stderr) == (True, False)


def test_a_solve_loads_no_slow_library_that_it_does_not_use():
    def loaded_by(*arguments):
        run = python_listing_its_imports(*arguments)
        libraries = ("scipy.sparse", "scipy.special", "scipy.linalg", "matplotlib", "streamlit")
        return [name for name in libraries if name in run.stderr]

    # Older versions of SciPy load their linear algebra with the sparse matrices.
    assert loaded_by("-m", "snlp_core", "solve", TRIANGLE) == loaded_by("-c", "import scipy.sparse")


def test_a_broken_installation_is_a_crash_and_no_finding(snlp, monkeypatch):
    monkeypatch.setitem(sys.modules, "snlp_core.cli.commands", None)
    run = snlp("solve", TRIANGLE)
    assert (run.code, "ModuleNotFoundError" in run.err) == (70, True)


@on_posix
@pytest.mark.parametrize("arguments", [["solve", TRIANGLE], ["--help"]])
def test_a_reader_that_left_is_no_crash_and_no_finding(closed_pipe, arguments):
    run = command(*arguments, stdout=closed_pipe)
    assert (run.returncode, run.stderr) == (141, "")


@on_posix
def test_notes_that_nobody_reads_do_not_cost_the_result(closed_pipe):
    run = command("sweep", TRIANGLE, "--epsilon", "0.5", "--delta", "0", stderr=closed_pipe)
    assert (run.returncode, run.stdout.count("finished")) == (0, 1)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="It needs a device that is always full")
def test_standard_output_on_a_full_disk():
    with Path("/dev/full").open("wb") as full:
        run = command("solve", TRIANGLE, "--out", "-", stdout=full)
    assert run.returncode == 2
    assert run.stderr == "Error: Cannot write to standard output: No space left on device.\n"


AS_ON_WINDOWS = """
from snlp_core.cli import console, main
console._A_CLOSED_PIPE_IS_EINVAL = True
main.main()
"""


@pytest.mark.skipif(not hasattr(select, "epoll"), reason="It needs a descriptor whose writes give EINVAL")
@pytest.mark.parametrize(
    ("arguments", "closed", "code"),
    [
        (["solve", TRIANGLE], "stdout", 141),
        (["solve", TRIANGLE, "--out", "-"], "stdout", 141),
        (["--help"], "stdout", 141),
        (["sweep", TRIANGLE, "--epsilon", "0.5", "--delta", "0"], "stderr", 0),
    ],
)
@pytest.mark.slow
def test_on_windows_a_closed_pipe_is_an_invalid_argument(arguments, closed, code):
    with select.epoll() as refusing:
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: refusing.fileno()}
        run = subprocess.run([sys.executable, "-c", AS_ON_WINDOWS, *arguments], cwd=ROOT, **streams)
    assert (run.returncode, run.stderr or b"") == (code, b"")
    assert closed == "stdout" or b"finished" in run.stdout
