"""The lifetime with the user's hardware, beside the ideal one and its risk. All of it is plain text."""

from snlp_core.analysis.costs import Cost
from snlp_core.analysis.decisions.outlook import Outlook
from snlp_core.analysis.risk.replay import SAFE
from snlp_core.model.scenario import Scenario
from snlp_core.wording.costs import cost_notes, upkeep_in_brief
from snlp_core.wording.quantities import amount, duration
from snlp_core.wording.risk import deadline, hazards_note, of_100


def outlook_headline(outlook: Outlook) -> str:
    """Return the like of "66 days ideal, 56 with your hardware, and it holds in 95 of 100 trials."."""
    scenario = outlook.scenario
    if outlook.ideal is None:
        lasts = f"{duration(outlook.lifetime, scenario.lifetime_unit)} {_with_what(scenario)}".strip()
    else:
        ideal = duration(outlook.ideal.lifetime, scenario.lifetime_unit)
        at_least = "" if outlook.ideal.is_proven else "At least "
        lasts = f"{at_least}{ideal} ideal, {amount(outlook.lifetime)} {_with_what(scenario)}"
    if outlook.risk is None:
        return f"{lasts}."
    return f"{lasts}, and it holds in {of_100(outlook.risk.whole)}."


def outlook_figures(outlook: Outlook) -> dict[str, str]:
    """Return the lifetime and the risk, by their titles."""
    title = _with_what(outlook.scenario).capitalize() or "Watched for"
    figures = {title: duration(outlook.lifetime, outlook.scenario.lifetime_unit)}
    if (risk := outlook.risk) is not None:
        figures["Holds in"] = of_100(risk.whole)
        if not risk.is_safe:
            figures["Count on"] = deadline(outlook.scenario, risk.safe_time)
    return figures


def _with_what(scenario: Scenario) -> str:
    parts = ["your hardware"] * scenario.has_overheads + ["a reserve"] * bool(scenario.hardware.reserve)
    return f"with {' and '.join(parts)}" if parts else ""


def trials_note(outlook: Outlook) -> str:
    """Say what the trials assume, or that there were none."""
    if outlook.risk is None:
        return "The risk was not worked out in the time allowed: snlp replay does it."
    return f"The trials assume {hazards_note(outlook.scenario, outlook.risk.hazards)}."


def safe_time_note(outlook: Outlook | None) -> str:
    """Say how much of a schedule that fails in too many trials can be counted on, or nothing."""
    if outlook is None or (risk := outlook.risk) is None or risk.is_safe:
        return ""
    return f"Count on only {deadline(outlook.scenario, risk.safe_time)}, which hold in {of_100(SAFE)}."


def safe_cost_notes(cost: Cost, always_on: Cost | None, outlook: Outlook | None) -> list[str]:
    """Return the cost of the time that can be counted on, and that of a longer lifetime as a comparison."""
    safe = outlook.safe_cost(cost) if outlook else cost
    notes = cost_notes(safe, always_on)
    if safe.lifetime < cost.lifetime and (upkeep := upkeep_in_brief(cost)):
        notes.append(f"If all {duration(cost.lifetime, cost.scenario.lifetime_unit)} held: {upkeep}.")
    return notes
