"""What limits a network, and what one more sensor would do, in plain words."""

from snlp_core.analysis.decisions.advice import Advice
from snlp_core.analysis.study import Study
from snlp_core.model.scenario import Scenario
from snlp_core.wording.models import sensor_note
from snlp_core.wording.quantities import amount, count
from snlp_core.wording.summaries import range_assumed


def limit_note(found: Study, advice: Advice) -> str:
    """Say what the bottleneck allows, and whether the prices allow less."""
    if not advice.supply:
        who = "No sensor reaches" if found.scenario.watchers == 1 else "Too few sensors reach"
        return f"{who} the marked place, so no schedule exists."
    unit = found.scenario.lifetime_unit
    less_reserve = ", less their reserve," if found.scenario.hardware.reserve else ""
    held = (
        f"The marked place is watched by {count(advice.watchers, 'sensor')}, "
        f"whose batteries{less_reserve} add up to {amount(advice.supply, unit)}."
    )
    if (needed := found.scenario.watchers) > 1:
        held = (
            f"The marked place is seen by {count(advice.watchers, 'sensor')}, "
            f"which can watch it {needed:,} at a time for {amount(advice.supply, unit)}."
        )
    if advice.bound < advice.supply * (1 - 1e-6):
        return (
            f"{held} But the ringed sensors are needed in several places at once, "
            f"and allow only {amount(advice.bound, unit)}."
        )
    return f"{held} No schedule can outlast that."


def advice_figures(found: Study, advice: Advice) -> dict[str, str]:
    unit = found.scenario.lifetime_unit
    with_one_more = max(advice.lifetime, found.result.lifetime)  # It may also sleep throughout.
    return {"Now": amount(found.result.lifetime, unit), "With one more": amount(with_one_more, unit)}


def best_place_note(scenario: Scenario, advice: Advice) -> str:
    place = scenario.name_place(*advice.improved.positions[-1])
    battery = amount(advice.improved.batteries[-1], scenario.lifetime_unit)
    return f"The best place tried is {place}, with a battery of {battery}{sensor_note(advice.improved, -1)}."


def real_solves_note(found: Study) -> str:
    return f"Both figures are real solves, at {range_assumed(found.scenario, found.result)}."
