"""The lifetime with the user's hardware, beside the ideal one and its risk. All of it is plain text."""

from snlp_core.analysis.decisions.outlook import Outlook
from snlp_core.analysis.risk.replay import Risk
from snlp_core.model.scenario import Scenario
from snlp_core.wording.quantities import amount, duration, exact_percent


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
    return f"{lasts}, and it holds in {holds_in(outlook.risk)} trials."


def outlook_figures(outlook: Outlook) -> dict[str, str]:
    """Return the lifetime and the risk, by their titles."""
    title = _with_what(outlook.scenario).capitalize() or "Watched for"
    figures = {title: duration(outlook.lifetime, outlook.scenario.lifetime_unit)}
    return figures if outlook.risk is None else figures | {"Trials with no gap": holds_in(outlook.risk)}


def _with_what(scenario: Scenario) -> str:
    parts = ["your hardware"] * scenario.has_overheads + ["a reserve"] * bool(scenario.hardware.reserve)
    return f"with {' and '.join(parts)}" if parts else ""


def holds_in(risk: Risk) -> str:
    """Return the runs with no gap as a part of 100, rounded down."""
    return f"{100 * int((~risk.has_gap).sum()) // risk.runs} of 100"


def trials_note(outlook: Outlook) -> str:
    """Say what the trials assume, or that there were none."""
    if outlook.risk is None:
        return "The risk was not worked out in the time allowed: snlp replay does it."
    hazards = outlook.risk.hazards
    spread = exact_percent(hazards.spread)
    batteries = f"batteries vary by up to ±{spread}" if hazards.spread else "batteries do not vary"
    chance = exact_percent(hazards.failures)
    failures = f"each sensor fails with a chance of {chance}" if hazards.failures else "no sensor fails"
    return f"In the trials {batteries}, and {failures}."
