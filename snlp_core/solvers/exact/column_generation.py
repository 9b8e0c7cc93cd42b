"""Column generation: the master LP prices the sensors, and an oracle seeks covers that cost less than 1.

If every cover costs at least c, the prices divided by c are feasible for the dual LP and bound the lifetime.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from snlp_core.arrays import Floats, Ints
from snlp_core.solvers.exact.master import Master
from snlp_core.solvers.exact.race import Race, Turns
from snlp_core.solvers.pricing.full_covers import FullCovers
from snlp_core.solvers.pricing.metered_covers import MeteredCovers
from snlp_core.solvers.pricing.oracle import Oracle
from snlp_core.solvers.pricing.partial_covers import PartialCovers
from snlp_core.solvers.problem import Bound


class Round(NamedTuple):
    """The master's prices, the covers found at them, and the work. A slow master takes rounds to price."""

    prices: Floats | None
    covers: list[Ints]
    work: float


def column_turns(race: Race) -> Turns:
    yield 1e-7 * race.problem.sensor_count**2  # A large LP waits until cheaper strategies have had a go.
    for found in rounds(race, oracle_for(race)):
        yield found.work


def oracle_for(race: Race) -> Oracle:
    problem = race.problem
    if not problem.energy.is_uniform:
        return MeteredCovers(problem, lambda: race.bound.prices)
    return FullCovers(problem) if problem.demand is None else PartialCovers(problem)


def rounds(race: Race, oracle: Oracle, *, one_at_a_time: bool = False) -> Iterator[Round]:
    """The race must hold a fresh cover to start from. `one_at_a_time` adds only a round's cheapest cover."""
    batteries = race.problem.batteries
    master = Master(race.problem, race.bound.value)
    while not race.settled:
        master.add(race.fresh_covers)
        race.fresh_covers = []
        if (solved := master.improve(race.budget)) is None:
            return
        plan, prices = solved
        race.offer(plan, share_covers=False)
        if prices is None or race.settled:
            yield Round(prices, [], master.work)
            continue
        oracle.work = 0.0
        covers, least_cost = oracle.price(prices, plan, race.budget)
        if least_cost > 0:
            feasible = prices / least_cost
            race.prove(Bound(float(feasible @ batteries), feasible))
        if one_at_a_time and covers:
            covers = [min(covers, key=partial(race.problem.energy.cost, prices=prices))]
        race.fresh_covers = list(covers)
        yield Round(prices, covers, master.work + oracle.work)
