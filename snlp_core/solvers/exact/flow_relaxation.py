"""The aggregate flow relaxation: a bound from an LP that asks only for totals over the whole lifetime T.

    maximise    T
    subject to  the time given to each option and link overdraws no battery
                each sensor sends as many messages as it makes and receives, and watches for at most T
                the cuts of `pricing/cuts.py`, times T

Every schedule adds up to a solution, and the dual prices make every cover cost at least 1. It pays with
levels or radio, where the bottleneck bound ignores the messages and has each sensor at its narrowest.

Messages crowd round the sinks, so a large network is first relaxed further. Only the sensors *near* a sink
keep their own balance of messages. Those of the others are added up into one, and the links between them
are left out, so they cost nothing. A solution of the whole LP is still one of that, which proves its bound.
"""

from collections.abc import Iterator

import highspy
import numpy as np
from scipy import sparse

from snlp_core.arrays import Flags, Indices
from snlp_core.model.radio import SINK
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.linear import (
    DUAL_SIMPLEX,
    INFINITY,
    PRIMAL_SIMPLEX,
    add_constraints,
    add_variables,
    new_lp,
    run_slice,
)
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.pricing.cuts import broken_cuts, fewest_watchers_cut, options_by_sensor
from snlp_core.solvers.problem import Bound, Problem
from snlp_core.solvers.routing import barring

_MOST_ACTIVITIES = 400_000  # A larger LP would take the time that the solutions need.
_FIRST_NEAR = 250  # sensors. More see a bottleneck farther from the sinks, and make a slower LP.
_LITTLE_WORK = 0.2  # More gives `flow_bound` a tighter bound, later.
_NO_PRICE = 1e-11
_LEAST_GAIN = 1e-4  # of the bound
_PATIENCE = 25  # It ends after so many rounds that gain less. More may still tighten the bound.

# Estimates of the work.
_SECONDS_A_SLICE = 5e-4
_SECONDS_A_PIVOT = 1e-5
_SECONDS_A_PIVOT_ENTRY = 5e-9
_SECONDS_AN_ENTRY = 5e-9


def relax_to_flows(portfolio: Portfolio) -> Strategy:
    """Solve the relaxation with ever more sensors near, until all are."""
    problem = portfolio.problem
    first_cuts = _bottleneck_cut(problem)
    for count, is_near in enumerate(_ever_nearer(problem)):
        spending, balances = _flows(problem, is_near)
        if spending.shape[1] > _MOST_ACTIVITIES:
            return
        if not count and not is_near.all() and problem.demand is None:
            cut = yield from fewest_watchers_cut(problem)
            first_cuts = sparse.vstack([first_cuts, cut], format="csr")
        lp = _first_lp(problem, portfolio.bound.value, spending, balances)
        _add_cuts(lp, first_cuts)
        if count or not is_near.all():  # From nothing, the dual simplex stalls on so many links.
            lp.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        yield from _solve_and_cut(portfolio, lp)


def _solve_and_cut(portfolio: Portfolio, lp: highspy.Highs) -> Strategy:
    problem = portfolio.problem
    idle = 0
    while idle < _PATIENCE and (is_optimal := run_slice(lp, portfolio.budget)) is not None:
        pivots = lp.getInfoValue("simplex_iteration_count")[1]
        work = _SECONDS_A_SLICE + pivots * (_SECONDS_A_PIVOT + _SECONDS_A_PIVOT_ENTRY * lp.getNumNz())
        if is_optimal:
            found = lp.getSolution()
            before = portfolio.bound.value
            prices, times = -np.array(found.row_dual[: problem.sensor_count]), np.array(found.col_value)
            prices[prices < _NO_PRICE] = 0
            if prices.any():
                portfolio.prove(Bound(float(prices @ problem.batteries), prices))
            cuts = broken_cuts(problem, np.clip(times[: problem.option_count] / max(times[-1], 1e-300), 0, 1))
            if not cuts.shape[0]:
                return
            _add_cuts(lp, cuts)
            lp.setOptionValue("simplex_strategy", DUAL_SIMPLEX)
            idle = idle + 1 if portfolio.bound.value > before * (1 - _LEAST_GAIN) else 0
            work += _SECONDS_AN_ENTRY * problem.matrix.nnz
        yield work


def _ever_nearer(problem: Problem) -> Iterator[Flags]:
    """Yield which sensors are near: those with the cheapest paths to a sink, each time twice as many."""
    count = problem.sensor_count
    if (router := problem.energy.router) is not None:
        costs = router.tree(np.ones(count), barring(problem.batteries > 0)).costs
        ranks = np.argsort(np.argsort(costs, kind="stable"))
        near = _FIRST_NEAR
        while near < count:
            yield ranks < near
            near *= 2
    yield np.ones(count, bool)


def _flows(problem: Problem, is_near: Flags) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Return what is taken from each sensor, and the balances of messages, which must be 0.

    Both have a column for each option, and then for each link with an end at a near sensor or a sink.
    """
    options = np.arange(problem.option_count)
    if (links := problem.links) is None:
        return _spending(problem, options), sparse.csr_array((0, len(options)))
    kept = np.flatnonzero(is_near[links.senders] | is_near[links.receivers] | (links.receivers == SINK))
    senders, receivers = links.senders[kept], links.receivers[kept]
    columns = len(options) + np.arange(len(kept))
    is_inner = receivers != SINK
    sensors = np.concatenate([options // len(problem.energy.levels), senders, receivers[is_inner]])
    signs = np.repeat([-1.0, 1.0, -1.0], [len(options), len(kept), is_inner.sum()])
    balance_of = np.where(is_near, np.cumsum(is_near) - 1, is_near.sum())
    places = balance_of[sensors], np.concatenate([options, columns, columns[is_inner]])
    spending = _spending(problem, np.append(options, problem.energy.first_link + kept))
    return spending, sparse.csr_array((signs, places))


def _spending(problem: Problem, activities: Indices) -> sparse.csr_array:
    """Return what each of these activities takes from each sensor."""
    count = len(activities)
    sensor, cost, receiver, cost_to_receiver = (column[activities] for column in problem.energy.activities)
    entries = np.append(cost, cost_to_receiver), (np.append(sensor, receiver), np.tile(np.arange(count), 2))
    rows = sparse.csr_array(entries, shape=(problem.sensor_count, count))
    rows.eliminate_zeros()
    return rows


def _first_lp(
    problem: Problem, unit: float, spending: sparse.csr_array, balances: sparse.csr_array
) -> highspy.Highs:
    """Build the LP without cuts, with a last column for T. Times are in `unit`s."""
    count = spending.shape[1]
    lp = new_lp()
    most = np.full(count + 1, INFINITY)
    most[np.flatnonzero(problem.run_times == 0)] = 0
    add_variables(lp, np.append(np.zeros(count), -1), most)
    capacity = np.minimum(problem.batteries / unit, problem.energy.most_spent(2))  # Clipped as in the master.
    add_constraints(lp, spending, -INFINITY, capacity)
    add_constraints(lp, _less_the_lifetime(lp, options_by_sensor(problem)), -INFINITY, 0)
    add_constraints(lp, balances, 0, 0)
    return lp


def _bottleneck_cut(problem: Problem) -> sparse.csr_array:
    """Return a first cut: at the bottleneck bound's prices, a cover's options alone cost at least 1."""
    activities = problem.energy.activities
    costs = problem.bottleneck_bound().prices[activities.sensor] * activities.cost
    return sparse.csr_array(np.minimum(costs[None, : problem.option_count], 1))


def _add_cuts(lp: highspy.Highs, cuts: sparse.csr_array) -> None:
    add_constraints(lp, _less_the_lifetime(lp, cuts), 0, INFINITY)


def _less_the_lifetime(lp: highspy.Highs, rows: sparse.csr_array) -> sparse.csr_array:
    """Widen rows over the options to all the LP's columns, with −1 for T."""
    links = sparse.csr_array((rows.shape[0], lp.getNumCol() - 1 - rows.shape[1]))
    return sparse.hstack([rows, links, -np.ones((rows.shape[0], 1))], format="csr")


def flow_bound(problem: Problem, budget: Budget) -> float:
    """Return the relaxation's bound after a little work."""
    portfolio = Portfolio(problem, budget.part())
    portfolio.run([relax_to_flows], _LITTLE_WORK)
    return portfolio.bound.value
