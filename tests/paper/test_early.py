"""A run that is cut short. It is cancelled after a count of squares, so no clock decides anything."""

import threading

import pytest

from snlp_core import solve, verify
from snlp_core.analysis.families import field
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import Settings
from snlp_core.paper import algorithm
from snlp_core.paper.context import ExecutionContext
from snlp_core.paper.results import NO_PARTITION
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.wording.summaries import method_caveats


def cancelled_after(squares, case, **settings):
    cancel, solved = threading.Event(), []

    def solver(*given):
        solved.append(solve_exact(*given))
        if len(solved) >= squares:
            cancel.set()
        return solved[-1]

    result = algorithm.approximate(
        case, Settings(**settings), solver, ExecutionContext(Budget(cancel=cancel))
    )
    assert (result.stop, verify(case, result).valid) == ("cancelled", True)
    return result


@pytest.mark.parametrize("tiling", ["square", "hexagon"])
@pytest.mark.parametrize("seed", range(2))
def test_finished_partitions_stand_in_for_the_rest(seed, tiling):
    case, settings = field(1500, seed), {"epsilon": 0.9, "delta": 0.25, "tiling": tiling}
    whole = solve(case, time_limit=None, **settings)
    result = cancelled_after(len(whole.stages.squares) // 3, case, **settings)
    assert not result.stages.loads.lifetimes.all()
    assert result.lifetime == pytest.approx(whole.lifetime)
    assert "stand in for the rest" in method_caveats(result)[-1]


def test_they_stand_in_only_as_far_as_the_batteries_allow():
    stages = cancelled_after(4, field(1500), k=14).stages  # The first partition has four squares.
    assert (stages.loads.lifetimes > 0).sum() == 1
    assert stages.paper_factor < stages.scaling.factors[0] < stages.k * stages.paper_factor
    assert (stages.scaling.factors @ stages.loads.drain).max() == pytest.approx(1)


def test_the_first_partitions_to_finish_cut_far_from_each_other():
    case = field(1500)
    squares = len(solve(case, k=8, time_limit=None).stages.squares)
    stages = cancelled_after(squares // 2, case, k=8).stages
    finished = [
        it.shifts[0] for it, lasts in zip(stages.partitions, stages.loads.lifetimes, strict=True) if lasts
    ]
    assert len(finished) >= 3
    assert set(finished) == set([0, 4, 2, 6, 1][: len(finished)])


def test_with_no_partition_finished_nobody_sleeps():
    case = field(600)
    result = cancelled_after(1, case, k=4, delta=0)
    assert result.lifetime == pytest.approx(solve(case, "always-on").lifetime)
    assert NO_PARTITION in method_caveats(result)


@pytest.mark.parametrize("sample", ["orchard", "nests", "mixed-fleet", "courtyard", "floors", "vineyard"])
def test_time_that_ends_just_after_snapping_still_leaves_a_schedule(monkeypatch, sample):
    case, cancel, partition = load_sample(sample), threading.Event(), algorithm.partition

    def too_late(*given):
        cancel.set()
        return partition(*given)

    monkeypatch.setattr(algorithm, "partition", too_late)
    result = solve(case, "paper", cancel=cancel)
    assert (result.lifetime > 0, result.stop, result.notes) == (True, "cancelled", (NO_PARTITION,))
    assert verify(case, result).valid
