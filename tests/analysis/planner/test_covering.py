import threading

import numpy as np
from scipy.sparse import csr_array

from snlp_core.analysis.planner.covering import solve_multicover
from snlp_core.runtime.budget import Budget
from snlp_core.solvers import linear

TRIANGLE = csr_array(1 - np.eye(3))


def test_whole_amounts():
    found = solve_multicover(TRIANGLE, np.ones(3), Budget(cancel=threading.Event()), whole=True)
    assert (found.amounts.sum(), found.least) == (2, 2)


def test_stop_does_not_wait_for_a_step_in_which_highs_hears_nothing(monkeypatch):
    cancel = threading.Event()
    may_end = threading.Event()
    has_ended = threading.Event()

    def presolve(_):
        cancel.set()
        may_end.wait(20)
        has_ended.set()

    monkeypatch.setattr(linear, "_run", presolve)
    found = solve_multicover(TRIANGLE, np.ones(3), Budget(cancel=cancel), whole=True)
    assert (found.amounts, has_ended.is_set()) == (None, False)
    may_end.set()
