"""Column generation: the master LP prices the sensors, and an oracle seeks covers that cost less than 1.

If every cover costs at least c, the prices divided by c are feasible for the dual LP and bound the lifetime.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from snlp_core.arrays import Floats, Ints
from snlp_core.solvers.master import Master
from snlp_core.solvers.portfolio import Portfolio, Strategy
from snlp_core.solvers.pricing.full_covers import FullCovers
from snlp_core.solvers.pricing.nonuniform_covers import NonuniformCovers
from snlp_core.solvers.pricing.oracle import Oracle
from snlp_core.solvers.pricing.partial_covers import PartialCovers
from snlp_core.solvers.problem import Bound


class Round(NamedTuple):
    """The master's prices (None while it is not yet optimal), the covers found at them, and the work."""

    prices: Floats | None
    covers: list[Ints]
    work: float


def generate_columns(portfolio: Portfolio) -> Strategy:
    """Run rounds of column generation. It is the only strategy that is sure to reach the optimum."""
    yield 1e-7 * portfolio.problem.sensor_count**2  # A large LP waits until cheaper strategies have had a go.
    for found in rounds(portfolio, oracle_for(portfolio)):
        yield found.work


def oracle_for(portfolio: Portfolio) -> Oracle:
    problem = portfolio.problem
    if not problem.energy.is_uniform:
        return NonuniformCovers(problem, lambda: portfolio.bound.prices)
    return FullCovers(problem) if problem.demand is None else PartialCovers(problem)


def rounds(portfolio: Portfolio, oracle: Oracle, *, one_at_a_time: bool = False) -> Iterator[Round]:
    """Solve the master and ask the oracle in turn, starting from the portfolio's fresh covers.

    `one_at_a_time` adds only a round's cheapest cover.
    """
    batteries = portfolio.problem.batteries
    master = Master(portfolio.problem, portfolio.bound.value)
    while not portfolio.settled:
        master.add(portfolio.fresh_covers)
        portfolio.fresh_covers = []
        if (solved := master.improve(portfolio.budget)) is None:
            return
        solution, prices = solved
        portfolio.offer(solution, to_master=False)
        if prices is None or portfolio.settled:
            yield Round(prices, [], master.work)
            continue
        oracle.work = 0.0
        covers, least_cost = oracle.price(prices, solution, portfolio.budget)
        if least_cost > 0:
            feasible = prices / least_cost
            portfolio.prove(Bound(float(feasible @ batteries), feasible))
        if one_at_a_time and covers:
            covers = [min(covers, key=partial(portfolio.problem.energy.cost, prices=prices))]
        portfolio.fresh_covers = list(covers)
        yield Round(prices, covers, master.work + oracle.work)
