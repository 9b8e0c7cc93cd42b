"""Simulated annealing of all partial covers at once, under a share.

The lifetime is cut into equal periods, and each sensor keeps choosing those in which it adds most. The
periods grow while they watch more than the share, and shrink while they watch less. Covers that are built
one by one leave poor sensors for the last; on `families.field(10_000)` this lasts a third longer.

A sample of the rows guides the choices. Only periods that pass by the exact weights are offered.
"""

import math

import numpy as np

from snlp_core.arrays import Floats
from snlp_core.model.demand import Demand
from snlp_core.runtime.kernels import CompilerNeeded, is_interpreting
from snlp_core.solvers.heuristics.annealing_moves import (
    BLOCK,
    MOST_GAIN,
    Periods,
    Sample,
    add_unwatched,
    sweep,
)
from snlp_core.solvers.heuristics.multiplicative_weights import partial_passes
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.pricing.partial_search import sample_rows
from snlp_core.solvers.problem import Problem, starts_and_entries
from snlp_core.solvers.solution import TimedCovers

_LEAST_SENSORS = 400  # With fewer, the periods come out uneven, and more passes last up to 3% longer.
_MOST_BATTERY_LIVES = 40  # In a longer lifetime, a period would outlast too many batteries.
_POINTS_A_SENSOR = 230  # More guide better, and make each sweep slower.
_POINTS_IN_THE_ALLOWANCE = 500
_MOST_POINTS = 400_000  # Each takes a byte for every period.

_SWEEPS = (12, 400, 3000)  # for each run
_FIRST_TEMPERATURE = 0.03  # of what a sensor watches
_LEAST_GAIN = 1.001  # of a run, for another to follow
_TIME_TO_COOL = 0.7  # of the time to spare. A run that would take longer cools faster.
_LEEWAY = 1.25  # So a short delay does not hurry a run, and its result repeats.
_RESPONSE = 0.1  # of the lifetime to a miss of the allowance. More follows sooner, and swings.
_SPLIT = 8  # In the end each period becomes so many. More waste less of a battery, and make more covers.
_KEPT_BY_ROUNDING = 0.985  # About so much of the lifetime is left once no battery is overdrawn.
_COOLING_PUSH, _FINAL_PUSH = 1.0, 6.0  # More makes the periods more even, and their mean worse.
_MARGIN = 1.01  # on the worst period's miss. Without it, the lifetime only creeps up to what is possible.
_MOST_CHECKS = 8
_NOISE_OFFSETS = 2**14

_SECONDS_AN_ENTRY = 6e-9  # An estimate of the work, for each block.
_CHARGE = 0.4  # The part of the work that is reported, since a run shows its gain only when it ends.


def anneal(portfolio: Portfolio) -> Strategy:
    """Run passes of multiplicative weights until annealing suits. Then anneal, each time more slowly."""
    yield from partial_passes(portfolio, until=lambda: _suits(portfolio))
    if not _suits(portfolio):
        return
    problem = portfolio.problem
    assert problem.demand is not None
    if is_interpreting():
        raise CompilerNeeded  # A single sweep would take many seconds.
    sample = _sample(problem, problem.demand)
    budget = portfolio.budget
    time_to_finish = 0.0
    for sweeps in _SWEEPS:
        before = portfolio.lifetime
        run = _Run(portfolio, problem.demand, sample, seed=sweeps)
        yield from run.cool(sweeps, _TIME_TO_COOL * (budget.seconds_left - time_to_finish))
        cooled_at = budget.clock()
        yield from run.finish()
        time_to_finish = budget.clock() - cooled_at
        if portfolio.lifetime < _LEAST_GAIN * before:
            return


def _suits(portfolio: Portfolio) -> bool:
    """Return whether equal periods can make a good schedule of the incumbent's lifetime."""
    batteries = portfolio.problem.batteries[portfolio.problem.is_useful]
    longest = _MOST_BATTERY_LIVES * float(np.median(batteries))
    return len(batteries) >= _LEAST_SENSORS and 0 < portfolio.lifetime < longest


def _sample(problem: Problem, demand: Demand) -> Sample:
    total = demand.weights.sum()
    watched = problem.matrix.T @ demand.weights
    a_sensors_weight = watched[watched > 0].mean()
    fair_size = total * max(
        _POINTS_A_SENSOR / a_sensors_weight, _POINTS_IN_THE_ALLOWANCE / max(demand.allowance, 1e-12 * total)
    )
    size = min(fair_size, _MOST_POINTS, 0.5 * MOST_GAIN * total / watched.max())
    rows, weights = sample_rows(demand, int(size))
    starts, entries = starts_and_entries(problem.matrix[rows].tocsc())
    sensors = np.flatnonzero(np.diff(starts))
    order = sensors[np.argsort(entries[starts[sensors]], kind="stable")]
    return Sample(starts, entries, weights.astype(np.int32), order.astype(np.int32), problem.watchers)


class _Run:
    """One run, from sensors that all sleep. Weights are in the sample's units."""

    def __init__(self, portfolio: Portfolio, demand: Demand, sample: Sample, seed: int) -> None:
        self._portfolio = portfolio
        self._problem = portfolio.problem
        self._demand = demand
        self._sample = sample
        self._random = np.random.default_rng(seed)
        self._noise = self._random.gumbel(size=_NOISE_OFFSETS + _SPLIT * BLOCK)
        self._scale = sample.weights.sum() / demand.weights.sum()
        self._lifetime = portfolio.lifetime
        self._periods = Periods(
            is_awake=np.zeros((self._problem.sensor_count, BLOCK), bool),
            coverage=np.zeros((len(sample.weights), BLOCK // 8), np.int64),
            unwatched=np.full(BLOCK, float(sample.weights.sum())),
        )

    def cool(self, sweeps: int, seconds: float) -> Strategy:
        """Lower the temperature to 0. Batteries are rounded to the nearest period, so some are overdrawn."""
        budget = self._portfolio.budget
        began, seconds = budget.clock(), max(seconds, 1e-9)
        a_sensors_weight = self._sample.weights[self._sample.sensor_rows].sum() / len(self._sample.order)
        for number in range(1, sweeps + 1):
            time_left = 1 - (budget.clock() - began) / seconds
            if (heat := min(1 - number / sweeps, _LEEWAY * time_left)) < 0:
                return
            yield self._sweep(heat * _FIRST_TEMPERATURE * a_sensors_weight, _COOLING_PUSH, rounding=0.5)
            self._respond_to(self._periods.unwatched.mean())

    def finish(self) -> Strategy:
        """Split the periods, keep to the batteries, and shorten the periods until all are covers."""
        is_awake, coverage, unwatched = self._periods
        self._periods = Periods(
            np.tile(is_awake, _SPLIT), np.tile(coverage, (_SPLIT, 1)), np.tile(unwatched, _SPLIT)
        )
        unwatched = self._periods.unwatched
        self._lifetime *= _KEPT_BY_ROUNDING
        for _ in range(_MOST_CHECKS):
            yield self._sweep(0, _FINAL_PUSH, rounding=1e-12)
            exact = self._exactly_unwatched()
            if self._offer(exact):
                return
            unwatched[:] = exact * self._scale  # From here on, the sample only estimates the changes.
            self._respond_to(_MARGIN * unwatched.max())

    def _sweep(self, temperature: float, push: float, rounding: float) -> float:
        """Let every sensor choose once, and return the work."""
        count = len(self._periods.unwatched)
        affordable = np.minimum(self._problem.batteries * (count / self._lifetime) + rounding, count)
        offsets = self._random.integers(_NOISE_OFFSETS, size=len(affordable), dtype=np.int32)
        noise = temperature * self._noise
        sweep(self._sample, self._periods, affordable.astype(np.int32), noise, offsets, push)
        return _CHARGE * _SECONDS_AN_ENTRY * len(self._sample.sensor_rows) * count / BLOCK

    def _respond_to(self, unwatched: float) -> None:
        spare = max(1 - unwatched / (self._demand.allowance * self._scale), -1)
        self._lifetime = min(self._lifetime * math.exp(_RESPONSE * spare), self._portfolio.goal)

    def _exactly_unwatched(self) -> Floats:
        words = np.packbits(self._periods.is_awake, axis=1, bitorder="little").view("<i8")
        sums = np.zeros(len(self._periods.unwatched))
        rows = starts_and_entries(self._problem.matrix)
        add_unwatched(*rows, self._demand.weights, self._problem.watchers, words.astype(np.int64), sums)
        return sums

    def _offer(self, unwatched: Floats) -> bool:
        """Offer the periods that are covers, each beside those split off with it. Return whether all are."""
        is_cover = (unwatched <= self._demand.allowance) & self._periods.is_awake.any(axis=0)
        order = np.arange(len(unwatched)).reshape(_SPLIT, -1).T.ravel()
        is_awake = self._periods.is_awake.T[order[is_cover[order]]]
        covers = [np.flatnonzero(own).astype(np.int32) for own in is_awake]
        durations = np.full(len(covers), self._lifetime / len(unwatched))
        # An LP over the periods would be slow, and gain next to nothing.
        self._portfolio.offer(TimedCovers(covers, durations), to_master=False)
        return bool(is_cover.all())
