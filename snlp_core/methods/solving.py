"""One door to every method."""

from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.methods.registry import checked, method_of, refusal
from snlp_core.methods.sleep import run_with_sleep
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import Settings
from snlp_core.paper.context import ExecutionContext, SquareCache
from snlp_core.paper.snap import usable_delta
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.runtime.workers import SERIAL, Workers


def run_method(
    scenario: Scenario,
    settings: Settings,
    budget: Budget,
    workers: Workers = SERIAL,
    cache: SquareCache | None = None,
) -> Result:
    """Run the method that the settings name, within the caller's budget and on its workers."""
    check_method(scenario, settings)
    method = method_of(settings.method)
    context = ExecutionContext(budget, workers, cache)
    try:
        if method.counts_overheads:
            return method.run(scenario, settings, context)
        return run_with_sleep(lambda case, own: method.run(case, settings, own), scenario, context)
    except OutOfTimeError:
        return empty_result(scenario, method.key, settings.delta if "delta" in method.reads else 0, budget)


def check_method(scenario: Scenario, settings: Settings) -> None:
    if reason := refusal(scenario, checked(settings)):
        raise InputError(f"{reason} Choose the method exact.")
    scenario.hardware.check_warm_up(scenario.batteries)


def empty_result(scenario: Scenario, method: str, delta: float, budget: Budget) -> Result:
    """Return the result of a method that time cut short before it had any schedule."""
    return Result.of(
        scenario,
        method,
        Schedule.empty(),
        range=scenario.range * (1 + usable_delta(scenario, delta)),
        upper_bound=float(scenario.usable_batteries.sum()),
        stop=Stop.cut_short(budget),
    )
