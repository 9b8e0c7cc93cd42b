"""A proof that contradicts itself is an error, by whichever road it comes."""

from dataclasses import replace

import numpy as np
import pytest

from snlp_core import max_lifetime
from snlp_core.analysis.families import field
from snlp_core.errors import ProofError
from snlp_core.model.settings import Settings
from snlp_core.paper.algorithm import approximate, relax_to_grid
from snlp_core.runtime.stop import Stop
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.solvers.pricing.full_covers import FullCovers
from snlp_core.solvers.problem import Bound, Problem
from snlp_core.solvers.solution import Solution, TimedCovers

ONE_SENSOR = Problem.checked([[1]], [2])
WHOLE_BATTERY = TimedCovers([np.zeros(1, np.int32)], np.array([2.0]))


@pytest.mark.parametrize("bound", [0, 1, 1.9999, np.nan])
def test_a_bound_below_the_lifetime(bound):
    with pytest.raises(ProofError):
        Solution.of(ONE_SENSOR, WHOLE_BATTERY, Bound(bound, np.ones(1)), Stop.FINISHED)


def test_rounding_is_no_contradiction():
    found = Solution.of(ONE_SENSOR, WHOLE_BATTERY, Bound(2 - 1e-12, np.ones(1)), Stop.FINISHED)
    assert (found.upper_bound, found.stop) == (2, "optimal")


def test_an_oracle_that_proves_too_much(monkeypatch):
    honest = FullCovers.price
    monkeypatch.setattr(FullCovers, "price", lambda *given: honest(*given)._replace(least_cost=5.0))
    with pytest.raises(ProofError):
        max_lifetime(np.eye(5) + np.roll(np.eye(5), 1, axis=1), np.ones(5))


def test_an_algorithm_a_that_understates_its_bound():
    def understating(*given):
        found = solve_exact(*given)
        return replace(found, upper_bound=found.lifetime / 2)

    with pytest.raises(ProofError):
        approximate(field(60), Settings(delta=0), understating)
    with pytest.raises(ProofError):
        relax_to_grid(field(60), 0, understating)
