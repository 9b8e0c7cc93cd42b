"""Files appear whole or not at all, and Ctrl-C or SIGTERM leaves nothing behind."""

import os
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from snlp_core import InputError
from snlp_core.analysis.families import lattice
from snlp_core.cli import plan, solve, sweep
from snlp_core.files.exports.output import write_atomically
from snlp_core.files.stored.scenario_file import scenario_text
from tests.support import ROOT

NOBODY = 65534
on_posix = pytest.mark.skipif(os.name != "posix", reason="It needs POSIX permissions, links or signals")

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


@pytest.fixture
def folder():
    """A folder that `as_a_plain_user` may enter and write to, unlike pytest's own."""
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o777)
        Path(name, "a.json").write_text(scenario_text(lattice(4)))
        Path(name, "a.json").chmod(0o644)
        yield Path(name)


@contextmanager
def as_a_plain_user():
    """Permissions do not bind root."""
    user = os.geteuid()
    os.seteuid(user or NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)


def in_a_closed_folder(folder):
    (folder / "closed").mkdir(0o000)
    return folder / "closed" / "out"


def in_a_read_only_folder(folder):
    (folder / "kept").mkdir(0o555)
    return folder / "kept" / "out"


def a_long_name(folder):
    return folder / ("n" * 300)


def a_loop_of_links(folder):
    (folder / "here").symlink_to("there")
    (folder / "there").symlink_to("here")
    return folder / "here"


def a_read_only_file(folder):
    (folder / "out").write_text("old")
    (folder / "out").chmod(0o444)
    return folder / "out"


def under_a_file(folder):
    return folder / "a.json" / "out"


def a_closed_descriptor(_):
    return Path("/dev/fd/987")


@pytest.fixture
def no_solve(monkeypatch):
    """A command that comes to its solve ends there, with exit 99."""
    for command in (solve, sweep, plan):
        monkeypatch.setattr(command, "working", lambda *_, **__: sys.exit(99))


@on_posix
@pytest.mark.usefixtures("no_solve")
@pytest.mark.parametrize("command", [["solve"], ["sweep"], ["plan", "--count", "1"]], ids=lambda it: it[0])
@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (in_a_closed_folder, "Permission denied"),
        (in_a_read_only_folder, "Permission denied"),
        (a_long_name, "File name too long"),
        (a_loop_of_links, "Too many levels of symbolic links"),
        (a_read_only_file, "it is read-only"),
        (under_a_file, "there is no folder"),
        (a_closed_descriptor, "Bad file descriptor"),
    ],
)
def test_an_output_that_cannot_be_written_is_refused_before_the_solve(snlp, folder, command, make, reason):
    out = make(folder)
    before = set(folder.iterdir())
    arguments = [*command, folder / "a.json", "--out"]
    assert snlp(*arguments, folder / "fine").code == 99  # This also loads what only root may read.
    with as_a_plain_user():
        assert snlp(*arguments, folder / "fine").code == 99
        run = snlp(*arguments, out)
    assert (run.code, run.err.startswith(f"Error: Cannot write {out}: {reason}")) == (2, True)
    assert set(folder.iterdir()) == before


def test_not_even_root_replaces_a_read_only_file(snlp, folder):
    out = a_read_only_file(folder)
    assert snlp("solve", folder / "a.json", "--out", out).code == 2
    with pytest.raises(InputError, match="read-only"):
        write_atomically(out, "new")
    assert out.read_text(encoding="utf-8") == "old"


@on_posix
@pytest.mark.parametrize("flags", [[], ["--range", "1", "--sensors"]], ids=["scenario", "sensors"])
@pytest.mark.parametrize("make", [in_a_closed_folder, a_long_name, a_loop_of_links])
def test_such_a_path_is_bad_input_as_an_input_too(snlp, folder, make, flags):
    path = make(folder)
    with as_a_plain_user():
        run = snlp("solve", *flags, path)
    assert (run.code, "Traceback" in run.err) == (2, False)


@on_posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
@pytest.mark.slow
def test_standard_output_by_its_path_is_appended_to(folder, name):
    (folder / "log").write_text("earlier\n")
    with (folder / "log").open("a") as log:
        program = [sys.executable, "-m", "snlp_core", "solve", folder / "a.json", "--out", name]
        subprocess.run(program, cwd=ROOT, stdout=log, check=True)
    text = (folder / "log").read_text(encoding="utf-8")
    assert (text.startswith("earlier\n{"), "\nLifetime " in text) == (True, True)


SIGNALLED_WHILE_WRITING = """
import os, signal, sys
from pathlib import Path
from snlp_core.files.exports.output import write_atomically
number = signal.Signals[sys.argv[2]]
signal.signal(number, signal.SIG_DFL)
os.fsync = lambda _: signal.raise_signal(number)
write_atomically(Path(sys.argv[1]), "new")
"""


@on_posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_to_end_leaves_no_part_file(tmp_path, name):
    (tmp_path / "out").write_text("old")
    run = subprocess.run([sys.executable, "-c", SIGNALLED_WHILE_WRITING, tmp_path / "out", name], cwd=ROOT)
    assert run.returncode == -signal.Signals[name]
    assert [it.read_text(encoding="utf-8") for it in tmp_path.iterdir()] == ["old"]


def test_a_write_leaves_the_signals_as_they_were(tmp_path):
    before = signal.getsignal(signal.SIGTERM)
    write_atomically(tmp_path / "out", "new")
    assert signal.getsignal(signal.SIGTERM) is before
