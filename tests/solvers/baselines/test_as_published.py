"""Each earlier heuristic against a plain reading of its procedure, in sets and loops."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

from snlp_core import solve, verify
from snlp_core.analysis.families import field, lattice
from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.result_file import read_result, result_text
from snlp_core.methods.on_the_matrix import problem_of
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.kernels import interpreted
from snlp_core.solvers.baselines import cardei_lp
from snlp_core.solvers.baselines.cardei_greedy import solve_greedy
from snlp_core.solvers.baselines.disjoint import solve_disjoint
from snlp_core.solvers.problem import Problem
from snlp_core.wording.summaries import caveats
from tests.support import assert_valid_plan, random_matrix


def sets_of(matrix):
    """Each row's sensors, and each sensor's rows."""
    return ([set(np.flatnonzero(line).tolist()) for line in lines] for lines in (matrix, matrix.T))


def durations_of(found):
    return {frozenset(it.tolist()): time for it, time in zip(found.covers, found.durations, strict=True)}


def plain_disjoint(matrix):
    over, seen = sets_of(matrix)
    total, unused, covers = len(seen), set(range(len(seen))), []
    while all(sensors & unused for sensors in over):
        available, bare, cover = set(unused), set(range(len(over))), set()
        while bare:
            a = [len(sensors & available) for sensors in over]
            critical = min(sorted(bare), key=a.__getitem__)
            scores = {
                sensor: sum(total - a[e] for e in seen[sensor] & bare)
                - sum((total - a[e]) // 100 for e in seen[sensor] - bare)
                for sensor in sorted(over[critical] & available)
            }
            cover.add(chosen := max(scores, key=scores.get))
            bare -= seen[chosen]
            available -= over[critical]
        covers.append(cover)
        unused -= cover
    return covers


# The charge for watching twice is 0 with up to 100 sensors, so some cases have more.
@pytest.mark.parametrize("shape", [(1, 3, 0.5), (9, 12, 0.4), (30, 40, 0.2), (37, 260, 0.06)], ids=str)
@pytest.mark.parametrize("seed", range(5))
def test_disjoint_covers(seed, shape):
    matrix, _ = random_matrix(seed, *shape)
    found = solve_disjoint(Problem.checked(matrix, np.ones(shape[1])), UNLIMITED)
    assert [set(cover.tolist()) for cover in found.covers] == plain_disjoint(matrix)
    assert (found.durations == 1).all()


def plain_greedy(matrix, w):
    over, seen = sets_of(matrix)
    left, durations = [Fraction(1)] * len(seen), Counter()
    while all(supply := [sum(left[sensor] for sensor in sensors) for sensors in over]):
        bare, cover = set(range(len(over))), set()
        while bare:
            critical = min(sorted(bare), key=supply.__getitem__)
            gives = {sensor: len(seen[sensor] & bare) * left[sensor] for sensor in sorted(over[critical])}
            cover.add(chosen := max(gives, key=gives.get))
            bare -= seen[chosen]
        spell = min(w, *(left[sensor] for sensor in cover))
        for sensor in cover:
            left[sensor] -= spell
        durations[frozenset(cover)] += spell
    return durations


# Floats hold these slices exactly, so both versions meet the same ties.
@pytest.mark.parametrize("w", [1, 0.5, 0.375, 0.0625])
@pytest.mark.parametrize("seed", range(5))
def test_cardeis_greedy(seed, w):
    matrix, _ = random_matrix(seed, 14, 12, 0.35)
    found = solve_greedy(Problem.checked(matrix, np.ones(12)), UNLIMITED, slice=w)
    assert durations_of(found) == plain_greedy(matrix, Fraction(w))


@pytest.mark.parametrize("solver", [solve_disjoint, solve_greedy])
def test_uncompiled_they_give_the_same(solver):
    problem = Problem.checked(*random_matrix(0, 12, 130, 0.1))
    with interpreted():
        plain = solver(problem, UNLIMITED)
    assert durations_of(plain) == durations_of(solver(problem, UNLIMITED))


@pytest.fixture
def lps(monkeypatch):
    """The batteries and the optimum of each LP, in units of its longest cover."""
    solved, real = [], cardei_lp._optimum

    def recording(problem, batteries, count, budget):
        solved.append((batteries, real(problem, batteries, count, budget)))
        return solved[-1][1]

    monkeypatch.setattr(cardei_lp, "_optimum", recording)
    return solved


def plain_lp_value(matrix, batteries, covers):
    """A cover's variables are its y and then its t."""
    sensors, constraints = matrix.shape[1], []

    def at_most(limit, terms):
        line = np.zeros((covers, sensors + 1))
        for place, factor in terms.items():
            line[place] = factor
        constraints.append((line.ravel(), limit))

    for s in range(sensors):
        at_most(batteries[s], {(j, s): 1 for j in range(covers)})
    for j in range(covers):
        for s in range(sensors):
            at_most(0, {(j, s): 1, (j, sensors): -1})
        for row in matrix:
            at_most(0, {(j, s): -1 for s in np.flatnonzero(row)} | {(j, sensors): 1})
    return -linprog(([0] * sensors + [-1]) * covers, *zip(*constraints, strict=True), bounds=(0, 1)).fun


@pytest.mark.parametrize("seed", range(6))
def test_cardeis_lp(seed, lps):
    """The LP has many optima. So each one is checked to be optimal, and is then rounded here."""
    matrix, _ = random_matrix(seed, 9, 10, 0.45)
    found = cardei_lp.solve_cardei_lp(Problem.checked(matrix, np.ones(10)), UNLIMITED)
    over, _ = sets_of(matrix)
    left, durations = np.ones(10), Counter()
    for scaled, optimum in lps:
        unit = min(left.max(), (matrix @ left).min())
        assert unit * scaled == pytest.approx(left)
        assert (optimum.sum(axis=0) <= scaled + 1e-8).all()
        t = np.minimum((optimum @ matrix.T).min(axis=1), 1)
        assert unit * t.sum() == pytest.approx(plain_lp_value(matrix, left, covers=10))
        for y in unit * optimum:
            y, cover = np.minimum(y, left), set()
            if (spell := min(max(y[s] for s in sensors) for sensors in over)) > 1e-9:
                for sensors in over:
                    if not sensors & cover:
                        cover.add(min((s for s in sorted(sensors) if y[s] >= spell), key=y.__getitem__))
                left[list(cover)] -= spell
                durations[frozenset(cover)] += spell
    assert durations_of(found) == pytest.approx(dict(durations))
    assert (matrix @ left).min() < 0.01 * found.lifetime


def test_a_large_matrix_gets_its_lp_too(lps):
    matrix, _ = random_matrix(0, 1500, 16, 0.5)
    assert matrix.sum() > 10_000
    matrix[:, :3] = True
    found = cardei_lp.solve_cardei_lp(Problem.checked(matrix, np.ones(16)), UNLIMITED)
    assert_valid_plan(found, matrix, np.ones(16))
    assert len(lps[0][1]) == matrix.sum(axis=1).min() > 1


def test_an_lp_too_large_is_owned_up_to_also_in_the_file(monkeypatch):
    case = field(30)
    assert solve(case, "cardei-lp").notes == ()
    monkeypatch.setattr(cardei_lp, "_MOST_ENTRIES", 100)
    result = solve(case, "cardei-lp")
    (said,) = result.notes
    assert said.startswith("Cardei's LP was not solved: it has ")
    assert said in caveats(case, result, None)
    assert result.lifetime > 0
    assert verify(case, result).valid
    stored, complaints = read_result(Source("result.json", result_text(result).encode()))
    assert (stored.notes, complaints) == ((said,), [])


@pytest.mark.parametrize(("in_time", "which"), [(0, "solved:"), (1, "solved in round 2:")])
def test_an_lp_that_is_late_is_owned_up_to(monkeypatch, lps, in_time, which):
    class Running(Budget):
        """The clock runs out once so many LPs are solved."""

        seconds_left = property(lambda _: 60.0 if len(lps) < in_time else 0.0)

    monkeypatch.setattr(Budget, "for_fraction", lambda *_: Running())
    problem = problem_of(lattice(7), UNLIMITED)
    with pytest.warns(RuntimeWarning, match=f"not {which} time ran out"):
        found = cardei_lp.solve_cardei_lp(problem, UNLIMITED)
    assert_valid_plan(found, problem.matrix.toarray(), problem.batteries)
    assert (found.stop, found.lifetime > 0, len(lps)) == ("time limit", True, in_time + 1)


def test_cancelling_reaches_into_an_lp():
    class Cancelled(Budget):
        """It is asked once before the LP starts, and from then on by the LP solver."""

        answers = iter([False])
        spent = property(lambda self: next(self.answers, True))

    problem = problem_of(lattice(7), UNLIMITED)
    assert cardei_lp._optimum(problem, problem.batteries, 4, UNLIMITED) is not None
    assert cardei_lp._optimum(problem, problem.batteries, 4, Cancelled()) is None
