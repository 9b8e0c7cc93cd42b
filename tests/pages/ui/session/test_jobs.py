import threading

import numpy as np
import pytest

from pages.ui.session import jobs
from snlp_core.geometry.nearby import PointIndex
from snlp_core.runtime.kernels import is_interpreting


def call_a_kernel(_):
    PointIndex.of(np.zeros((1, 2))).within(np.zeros((1, 2)), 1.0)


def heed_the_budget(budget):
    assert budget.spent == is_interpreting()


@pytest.fixture
def compiled(monkeypatch):
    monkeypatch.setattr(jobs, "compiled", event := threading.Event())
    return event


def test_light_work_does_not_wait_for_the_compiler_and_its_time_limit_does_not_cut_it_short(compiled):
    job = jobs.Job("key", "quick", lambda budget: (is_interpreting(), budget.deadline), 0.5, is_light=True)
    assert job.future.result() == (True, np.inf)


@pytest.mark.parametrize("go_on", [call_a_kernel, heed_the_budget])
def test_light_work_begins_again_once_the_compiler_is_ready(compiled, go_on):
    tries = []

    def work(budget):
        tries.append(is_interpreting())
        compiled.set()
        go_on(budget)
        return len(tries)

    job = jobs.Job("key", "quick", work, 60, is_light=True)
    assert (job.future.result(), tries) == (2, [True, False])


def test_other_work_waits_for_the_compiler(compiled):
    job = jobs.Job("key", "quick", lambda _: (compiled.is_set(), is_interpreting()), None, is_light=False)
    assert not job.is_done_within(0.05)
    compiled.set()
    assert job.future.result() == (True, False)
