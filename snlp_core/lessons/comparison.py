"""The paper's algorithm beside its rivals: which they are, and what each one's row says."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from snlp_core.analysis.study import Study, solve_and_study
from snlp_core.errors import InputError
from snlp_core.methods.registry import METHODS, essential, title_of
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.results import stages_of
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.runtime.workers import open_workers
from snlp_core.verifier.verdict import refusal_note
from snlp_core.wording.quantities import amount, percent
from snlp_core.wording.rivals import k_by_hand_note


def rival_name(settings: Settings) -> str:
    """Name the method, and any k set by hand, since that is not the method as published."""
    title = title_of(settings.method)
    return title if settings.k is None else f"{title}, k = {settings.k} by hand"


def rivals_of(settings: Settings) -> list[Settings]:
    """Return each rival's settings. A k by hand would undersell the paper, so the theorem's k runs too."""
    rivals = []
    for key in (method.key for method in METHODS.values() if method.is_rival):
        own = essential(replace(settings, method=key))
        rivals += [own] if own.k is None else [replace(own, k=None), own]
    return rivals


def what_differs(settings: Settings) -> str:
    if settings.delta:
        extra = percent(settings.delta)
        ranges = f"Only the paper's algorithm gets {extra} more range, so it may outlast the exact solver."
    else:
        ranges = "With δ = 0 every method has the same range, and so the same bound."
    return f"{ranges} {k_by_hand_note(settings)}"


def solve_rivals(scenario: Scenario, wanted: Sequence[Settings], budget: Budget) -> Iterator[Study | str]:
    """Yield each method's study, or the reason why it refuses the scenario or the verifier refuses it."""
    with open_workers(len(scenario.ids)) as workers:
        for settings in wanted:
            try:
                found = solve_and_study(scenario, settings, budget.renewed(settings.time_limit), workers)
            except InputError as error:
                title = title_of(settings.method)
                yield str(error) if str(error).startswith(title) else f"{title}: {error}"
            else:
                yield (
                    found if found.verdict.valid else f"{rival_name(settings)}: {refusal_note(found.verdict)}"
                )


def rival_row(found: Study) -> dict[str, str]:
    scenario = found.scenario
    result = found.result
    ending = {Stop.OPTIMAL: ", proven optimal", Stop.TIME_LIMIT: ", stopped at the time limit"}.get(
        result.stop, ""
    )
    verdict = "Valid" if result.lifetime else "No schedule"
    is_listed = result.method in METHODS
    promise = METHODS[result.method].promise if is_listed else "None"
    if scenario.has_overheads:  # A method's promise is for ideal sensors.
        promise = "None"
    if (stages := stages_of(result)) is not None:
        promise = f"{percent(stages.guarantee)} of the stated range's optimum"
    return {
        "Method": rival_name(found.settings),
        "Lifetime": amount(result.lifetime, scenario.lifetime_unit),
        "Range used": amount(result.range, scenario.length_unit, 4),
        "Time": amount(found.seconds, "s", 2) if is_listed else "",
        "Verifier": verdict + ending,
        "Guarantee": promise,
    }
