"""The aggregate flow relaxation: a bound from an LP that asks only for totals over the whole lifetime T.

    maximise    T
    subject to  the time given to each option and link overdraws no battery
                each sensor sends as many messages as it makes and receives, and watches for at most T
                the cuts of `pricing/cuts.py`, times T

Every schedule adds up to a solution, and the dual prices make every cover cost at least 1. It pays with
levels or radio, where the bottleneck bound ignores the messages and has each sensor at its narrowest.
"""

import highspy
import numpy as np
from scipy import sparse

from snlp_core.model.radio import SINK
from snlp_core.runtime.budget import Budget
from snlp_core.solvers.linear import INFINITY, add_constraints, add_variables, new_lp, run_slice
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.pricing.cuts import broken_cuts, options_by_sensor
from snlp_core.solvers.problem import Bound, Problem

_MOST_ACTIVITIES = 400_000  # A larger LP would take the time that the solutions need.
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
    problem = portfolio.problem
    if problem.energy.first_relay > _MOST_ACTIVITIES:
        return
    lp = _first_lp(problem, portfolio.bound.value)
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
            add_constraints(lp, _less_the_lifetime(problem, cuts), 0, INFINITY)
            idle = idle + 1 if portfolio.bound.value > before * (1 - _LEAST_GAIN) else 0
            work += _SECONDS_AN_ENTRY * problem.matrix.nnz
        yield work


def _first_lp(problem: Problem, unit: float) -> highspy.Highs:
    """Build the LP, with a column for each option and link, and a last one for T. Times are in `unit`s."""
    energy = problem.energy
    lp = new_lp()
    most = np.full(energy.first_relay + 1, INFINITY)
    most[np.flatnonzero(problem.run_times == 0)] = 0
    add_variables(lp, np.append(np.zeros(energy.first_relay), -1), most)
    capacity = np.minimum(problem.batteries / unit, energy.most_spent(2))  # Clipped as in the master.
    add_constraints(lp, _spending(problem), -INFINITY, capacity)
    watching = options_by_sensor(problem)
    add_constraints(lp, _less_the_lifetime(problem, watching), -INFINITY, 0)
    if energy.router is not None:
        add_constraints(lp, sparse.hstack([-watching, _net_flow(problem)], format="csr"), 0, 0)
    # The bottleneck bound gives a first cut: at its prices, a cover's options alone cost at least 1.
    costs = problem.bottleneck_bound().prices[energy.activities.sensor] * energy.activities.cost
    cut = sparse.csr_array(np.minimum(costs[None, : problem.option_count], 1))
    add_constraints(lp, _less_the_lifetime(problem, cut), 0, INFINITY)
    return lp


def _less_the_lifetime(problem: Problem, rows: sparse.csr_array) -> sparse.csr_array:
    """Widen rows over the options to all columns, with −1 for T."""
    links = sparse.csr_array((rows.shape[0], problem.energy.first_relay - problem.option_count))
    return sparse.hstack([rows, links, -np.ones((rows.shape[0], 1))], format="csr")


def _spending(problem: Problem) -> sparse.csr_array:
    """Return what each option and link takes from each sensor."""
    count = problem.energy.first_relay
    sensor, cost, receiver, cost_to_receiver = (column[:count] for column in problem.energy.activities)
    entries = np.append(cost, cost_to_receiver), (np.append(sensor, receiver), np.tile(np.arange(count), 2))
    rows = sparse.csr_array(entries, shape=(problem.sensor_count, count))
    rows.eliminate_zeros()
    return rows


def _net_flow(problem: Problem) -> sparse.csr_array:
    """Return a row for each sensor, with 1 for the links out of it and −1 for those into it."""
    links = problem.links
    assert links is not None
    every = np.arange(len(links.senders))
    inner = np.flatnonzero(links.receivers != SINK)
    places = np.append(links.senders, links.receivers[inner]), np.append(every, inner)
    signs = np.repeat([1.0, -1.0], [len(every), len(inner)])
    return sparse.csr_array((signs, places), shape=(problem.sensor_count, len(every)))


def flow_bound(problem: Problem, budget: Budget) -> float:
    """Return the relaxation's bound after a little work."""
    portfolio = Portfolio(problem, budget.part())
    portfolio.run([relax_to_flows], _LITTLE_WORK)
    return portfolio.bound.value
