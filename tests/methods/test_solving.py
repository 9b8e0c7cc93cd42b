import threading

import pytest

from snlp_core import solve
from snlp_core.files.stored.samples import load_sample
from snlp_core.library import solving


def test_an_error_leaves_the_caller_s_event_unset_for_a_retry():
    def fail(_):
        raise OSError("the listener's own")

    case = load_sample("three-sensors")
    cancel = threading.Event()
    with pytest.raises(OSError, match="the listener's own"):
        solve(case, cancel=cancel, on_progress=fail)
    assert not cancel.is_set()
    assert solve(case, "exact", cancel=cancel).lifetime == pytest.approx(1.5)


def test_an_error_still_calls_off_the_solve_s_own_threads(monkeypatch):
    budgets = []

    def interrupted(scenario, settings, budget, workers):
        budgets.append(budget)
        raise KeyboardInterrupt

    monkeypatch.setattr(solving, "run_method", interrupted)
    with pytest.raises(KeyboardInterrupt):
        solve(load_sample("three-sensors"), cancel=threading.Event())
    assert budgets[0].cancelled
