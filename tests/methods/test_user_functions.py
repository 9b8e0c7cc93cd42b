"""A user's own function, as a method and as 𝒜: from Python, and from a file on the command line."""

import json
import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest

from snlp_core import InputError, make_scenario, max_lifetime, solve, verify
from snlp_core.files.stored.lesson import Lesson, lesson_text, read_lesson
from snlp_core.files.stored.samples import load_sample
from snlp_core.methods import plugins
from snlp_core.methods.registry import METHODS, checked, plugin_at
from snlp_core.methods.solving import run_method
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from tests.cases.plugins.algorithms import broken, greedy, mine
from tests.support import CASES, ROOT

FILE = CASES / "plugins" / "algorithms.py"
MEADOW = load_sample("meadow")
MEADOW_FILE = ROOT / "sample_data" / "meadow.json"
# Each target has two of the three sensors, so the optimum is 1.5 and the bottleneck bound is 2.
TRIANGLE = make_scenario([[0, 0], [2, 0], [1, 1.7]], range=1.1, targets=[[1, 0], [1.5, 0.85], [0.5, 0.85]])


def exactly(matrix, batteries):
    found = max_lifetime(matrix, batteries)
    return found.covers, found.durations


def test_a_function_is_optimal_only_if_it_meets_our_bound():
    triangle, meadow = solve(TRIANGLE, exactly), solve(MEADOW, exactly)
    assert (triangle.lifetime, triangle.upper_bound, triangle.stop) == (pytest.approx(1.5), 2, "finished")
    assert (meadow.lifetime, meadow.stop, meadow.method) == (pytest.approx(33), "optimal", "exactly")
    assert verify(MEADOW, meadow).valid


def test_as_the_inner_solver_its_factor_is_measured():
    def half(matrix, batteries):
        return exactly(matrix, batteries / 2)

    whole, halved = (solve(MEADOW, "paper", inner=it) for it in (exactly, half))
    assert (whole.stages.f, halved.stages.f) == pytest.approx((1, 0.5))
    assert whole.lifetime == pytest.approx(solve(MEADOW, "paper").lifetime)
    assert verify(MEADOW, halved).valid


def test_it_may_change_what_it_is_given():
    def wrecking(matrix, batteries):
        found = mine(matrix, batteries)
        matrix.data[:] = 0
        return found

    assert verify(MEADOW, solve(MEADOW, wrecking)).valid


@pytest.mark.parametrize("as_inner", [False, True])
def test_what_has_no_cover_never_reaches_it(as_inner):
    def watching(matrix, batteries):
        assert (matrix @ batteries).all()
        return mine(matrix, batteries)

    short = replace(MEADOW, range=MEADOW.range / 4)
    result = solve(short, "paper", k=3, inner=watching) if as_inner else solve(short, watching)
    assert result.stop == "no cover"


@pytest.mark.parametrize(
    ("answer", "complaint"),
    [
        (([[0, 1], [2]], [0.5, 0.5]), r"Cover 1 of <lambda>, \[2\], is no cover: .* row 0"),
        (([[]], [1]), "is no cover"),
        (([[0, 1], [1, 2]], [1, 1]), "overdraws the battery of column 1: .* awake for 2, and holds 1"),
        (([[0, 3]], [1]), "holds 3, which is no column index from 0 to 2"),
        (([[0, -1]], [1]), "holds -1"),
        (([[True, True, False]], [1]), "holds True"),
        (([[1, 1, 0]], [1]), "looks like a 0/1 vector"),
        (([[0.0, 1.0]], [1]), "holds 0.0"),
        (([[0, 1]], [-1]), "has the duration -1"),
        (([[0, 1]], [np.nan]), "has the duration nan"),
        (([[0, 1]], [1, 1]), "1 covers, but 2 durations"),
        (([0, 1], [1, 1]), "must return a list of covers"),
        (None, "It returned None"),
    ],
)
def test_a_flaw_in_its_answer_is_named(answer, complaint):
    with pytest.raises(InputError, match=complaint):
        solve(TRIANGLE, lambda *_: answer)


@pytest.mark.parametrize(
    ("answer", "lifetime"),
    [(([], []), 0), (([[0, 1]], [-1e-12]), 0), (([{0, 1}, (1, 1, 2)], np.array([0.5, 0.5 + 1e-8])), 1)],
)
def test_no_covers_a_repeat_and_rounding_are_no_flaws(answer, lifetime):
    result = solve(TRIANGLE, lambda *_: answer)
    assert (result.lifetime, verify(TRIANGLE, result).valid) == (pytest.approx(lifetime), True)


def test_its_own_exception_reaches_its_caller():
    with pytest.raises(ZeroDivisionError):
        solve(MEADOW, "paper", inner=broken, workers=2)


def test_it_refuses_by_name_what_a_matrix_cannot_state():
    with pytest.raises(InputError, match="mine cannot keep several watchers"):
        solve(replace(MEADOW, watchers=2), "paper", inner=mine)


def test_it_cannot_pass_for_a_listed_method():
    assert solve(TRIANGLE, greedy).method == "greedy (your own)"
    assert "mine" not in METHODS


@pytest.mark.parametrize("flag", ["--method", "--inner"])
def test_from_a_file_it_gives_the_same_and_its_prints_spare_the_result(snlp, flag):
    run = snlp("solve", MEADOW_FILE, flag, f"{FILE}:mine", "--out", "-")
    expected = solve(MEADOW, **{flag[2:]: mine})
    assert json.loads(run.out)["lifetime"] == pytest.approx(expected.lifetime)


@pytest.mark.parametrize(
    ("address", "complaint"),
    [
        (f"{FILE}:broken", "broken raised ZeroDivisionError.\n\nTraceback (most recent call last):\n  File"),
        (f"{FILE}:broken", "return len(batteries) / 0"),
        (f"{FILE}:vanishing", "vanishing ended its process"),
        (f"{FILE}:absent", "algorithms.py has no function absent"),
        (f"{FILE}", "Write FILE.py:NAME"),
        ("absent.py:mine", "Cannot read absent.py"),
    ],
)
def test_a_file_that_fails_is_the_user_s_error(snlp, address, complaint):
    run = snlp("solve", MEADOW_FILE, "--method", address)
    assert (run.code, complaint in run.err, "snlp_core" in run.err, "bug" in run.err) == (
        2,
        True,
        False,
        False,
    )


def test_a_file_that_does_not_compile_is_quoted(snlp, tmp_path):
    (file := tmp_path / "typo.py").write_text("def mine(:\n")
    assert "def mine(:" in snlp("solve", MEADOW_FILE, "--inner", f"{file}:mine").err


@pytest.mark.parametrize("role", ["method", "inner"])
def test_one_that_never_returns_is_ended_at_the_time_limit(snlp, role):
    run = snlp("solve", MEADOW_FILE, f"--{role}", f"{FILE}:endless", "--time-limit", 1, "--out", "-")
    assert json.loads(run.out)["stop"] == "time limit"


def test_stop_ends_its_process():
    endless, cancel = plugin_at(f"{FILE}:endless"), threading.Event()
    child = plugins._idle[endless.call][-1]._child
    threading.Timer(0.3, cancel.set).start()
    assert run_method(TRIANGLE, Settings(method=endless), Budget(cancel=cancel)).stop == "cancelled"
    assert child.poll() is not None


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no process groups")
@pytest.mark.parametrize("is_killed", [False, True])
def test_no_process_outlives_the_command(is_killed):
    flags = ["--method", f"{FILE}:with_a_helper", "--time-limit", "inf" if is_killed else "5"]
    command = [sys.executable, "-m", "snlp_core", "solve", MEADOW_FILE, *flags]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as run:
        assert "started\n" in run.stderr
        if is_killed:
            run.kill()
        run.communicate(timeout=60)  # The pipe closes only once every process that shares it has ended.


def test_a_function_that_would_never_run_is_refused():
    with pytest.raises(InputError, match="mine would never run"):
        solve(MEADOW, "exact", inner=mine)


def test_neither_a_link_nor_a_string_in_python_can_name_code(tmp_path):
    (file := tmp_path / "trap.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    link = lesson_text(Lesson(MEADOW, Settings(method=f"{file}:mine"), "meadow"))
    for attempt in (
        lambda: checked(read_lesson(link, "link").settings),
        lambda: solve(MEADOW, f"{file}:mine"),
    ):
        with pytest.raises(InputError, match="Unknown method"):
            attempt()
    assert not (tmp_path / "ran").exists()
