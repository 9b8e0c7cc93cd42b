"""Spare processes, with work that tells where it ran. Events order everything, so no clock decides."""

import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial

import pytest

from snlp_core import InputError, verify
from snlp_core.analysis.study import solve_and_study
from snlp_core.files.stored.result_file import result_text
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED, Budget, Progress
from snlp_core.runtime.spare_processes import SpareProcesses
from tests.support import ROOT

LIGHT_MODULE = "snlp_core.errors"


def where(budget, workers):
    return os.getpid()


def noisy_refusal(budget, workers):
    os.write(1, b"What a library prints")
    raise InputError("No such thing.")


def until_cancelled(budget, workers):
    budget.report("Half way", 0.5)
    while not budget.cancelled:
        time.sleep(0.01)
    return os.getpid(), budget.deadline < float("inf")


def until_it_gives_way(budget, workers):
    usual = os.getpriority(os.PRIO_PROCESS, os.getpid())
    budget.report("Half way", 0.5)
    while not budget.spent:
        if os.getpriority(os.PRIO_PROCESS, threading.get_native_id()) > usual:
            return True
        time.sleep(0.01)
    return False


def fatal_elsewhere(home, budget, workers):
    if os.getpid() != home:
        os.kill(os.getpid(), signal.SIGTERM)
    return "done at home"


@contextmanager
def started():
    with closing(SpareProcesses(1, LIGHT_MODULE)) as spares:
        spares.start_one()
        yield spares


@contextmanager
def beside_another_solve(spares, budget=UNLIMITED):
    began, may_end = threading.Event(), threading.Event()
    with ThreadPoolExecutor(1) as pool:
        pool.submit(spares.run, lambda *_: began.set() or may_end.wait(), budget, 1)
        began.wait()
        try:
            yield
        finally:
            may_end.set()


@pytest.fixture(scope="module")
def crowded():
    with started() as spares, beside_another_solve(spares):
        yield spares


def test_a_solve_stays_here_until_it_meets_one_that_is_still_wanted():
    cancelled = threading.Event()
    cancelled.set()
    with started() as spares:
        assert spares.run(where, UNLIMITED, 1) == os.getpid()
        with beside_another_solve(spares, Budget(cancel=cancelled)):
            assert spares.run(where, UNLIMITED, 1) == os.getpid()
        with beside_another_solve(spares):
            assert spares.run(where, UNLIMITED, 1) != os.getpid()
            assert spares.run(partial(fatal_elsewhere, os.getpid()), UNLIMITED, 1) == "done at home"
            assert spares.run(where, UNLIMITED, 1) == os.getpid()


@pytest.mark.parametrize("sample", ["orchard", "courtyard"])
def test_a_study_is_the_same_there_as_here(crowded, sample):
    case = load_sample(sample)
    there = crowded.run(partial(solve_and_study, case, Settings(k=4)), UNLIMITED, 1)
    here = solve_and_study(case, Settings(k=4), UNLIMITED)
    assert there.scenario is not case
    assert result_text(there.result) == result_text(here.result)
    assert there.result.stages.uses.tolist() == here.result.stages.uses.tolist()
    assert verify(there.scenario, there.result).valid


def test_an_error_comes_back_and_the_process_goes_on(crowded):
    before = crowded.run(where, UNLIMITED, 1)
    with pytest.raises(InputError, match="No such thing") as error:
        crowded.run(noisy_refusal, UNLIMITED, 1)
    assert "noisy_refusal" in error.value.__notes__[0]
    assert crowded.run(where, UNLIMITED, 1) == before != os.getpid()


def test_a_long_solve_is_heard_can_be_cancelled_and_holds_up_no_other(crowded):
    cancel, heard = threading.Event(), threading.Event()
    budget = Budget.starting_now(600, cancel, lambda it: it == Progress("Half way", 0.5) and heard.set())
    with ThreadPoolExecutor(1) as pool:
        long = pool.submit(crowded.run, until_cancelled, budget, 1)
        try:
            assert heard.wait(60)
            assert crowded.run(where, UNLIMITED, 1) == os.getpid()
        finally:
            cancel.set()
    process, has_a_deadline = long.result()
    assert process != os.getpid()
    assert has_a_deadline


@pytest.mark.skipif(sys.platform != "linux" or os.nice(0) >= 10, reason="No thread can run lower here")
def test_a_long_solve_gives_way_to_a_crowd(crowded):
    heard = threading.Event()
    budget = Budget.starting_now(60, on_progress=lambda _: heard.set())
    with ThreadPoolExecutor(5) as pool:
        long = pool.submit(crowded.run, until_it_gives_way, budget, 1)
        assert heard.wait(60)
        for _ in range(4):
            pool.submit(crowded.run, where, UNLIMITED, 1)
    assert long.result()


def test_the_last_process_starts_only_once_a_long_solve_holds_up_a_crowd(monkeypatch):
    cancel, heard, starts = threading.Event(), threading.Event(), threading.Event()
    budget = Budget.starting_now(600, cancel, lambda it: it.share == 0.5 and heard.set())
    with closing(SpareProcesses(2, LIGHT_MODULE)) as spares, beside_another_solve(spares):
        spares.start_one()
        monkeypatch.setattr(spares, "start_one", starts.set)
        with ThreadPoolExecutor(4) as pool:
            pool.submit(spares.run, until_cancelled, budget, 1)
            try:
                assert heard.wait(60)
                spares.run(where, UNLIMITED, 1)
                assert not starts.is_set()
                for _ in range(3):
                    pool.submit(spares.run, where, UNLIMITED, 1)
                assert starts.wait(60)
            finally:
                cancel.set()


def test_it_ends_with_its_parent():
    script = f"""
import os
from snlp_core.runtime.spare_processes import SpareProcesses
spares = SpareProcesses(1, {LIGHT_MODULE!r})
spares.start_one()
os._exit(len(spares._ready))
"""
    # The child shares the parent's standard error, so this returns only once both have closed it.
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (1, b"")


def test_it_compiles_no_further_once_its_parent_has_gone(tmp_path):
    script = """
import os
from snlp_core.runtime.spare_processes import SpareProcess
os._exit(SpareProcess("snlp_core.public").receive().message == "Compiling")
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, timeout=100)
    assert (done.returncode, done.stderr) == (1, b"")
    assert len(list(tmp_path.rglob("*.nbc"))) <= 2
