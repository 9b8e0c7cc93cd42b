"""What a report advises, in plain words. All of it is plain text."""

import math

from snlp_core import limits
from snlp_core.analysis.decisions.decision import Decision
from snlp_core.analysis.decisions.outlook import Outlook
from snlp_core.analysis.decisions.ways_out import Way
from snlp_core.analysis.study import Study
from snlp_core.wording.decisions import action_label, outcome
from snlp_core.wording.models import ranges_of
from snlp_core.wording.quantities import count, duration


def recommendation(study: Study, decision: Decision, *, is_shown: bool) -> str:
    """Say what to do with the site. The schedule to run is that of `study`, which the report may not show."""
    scenario, result = study.scenario, study.result
    if result.is_refused:
        return "Do not use this schedule."
    way = _keeping_the_demand(decision)
    if not result.lifetime:
        first = "Do not deploy the site as it is."
        return first if way is None else f"{first} {action_label(way)}, and it lasts {outcome(way)}."
    sensors = count(len(scenario.ids), "sensor")
    timetable = "the timetable" if is_shown else "the exact solver's timetable"
    run = f"leave the {sensors} on" if result.method == "always-on" else f"run {timetable} on the {sensors}"
    if decision.added:
        run = f"add the {count(len(decision.added), 'planned sensor')}, run {timetable}"
    if result.range > scenario.range:
        run = f"make sure of {ranges_of(scenario, result.range)}, {run}"
    within = duration(_rounded_down(result.lifetime), scenario.lifetime_unit)
    advice = f"{run[0].upper()}{run[1:]}, and renew the batteries within {within}."
    if way is not None and not decision.added and study.baseline and study.baseline.thin:
        return f"{advice} {action_label(way)} to reach {outcome(way)}."
    return advice


def risk_warning(outlook: Outlook | None) -> str:
    """Return what to do about a schedule that fails in too many trials, or nothing."""
    if outlook is None or outlook.risk is None or outlook.risk.is_safe:
        return ""
    remedy = "a larger reserve or a second watcher" if outlook.risk.hazards.failures else "a larger reserve"
    lasts = duration(outlook.lifetime, outlook.scenario.lifetime_unit)
    return f"Do not count on {lasts}: lower the risk first, with {remedy}."


def _rounded_down(time: float) -> float:
    """Round down to three digits, so that a deadline is never after the lifetime."""
    step = min(1.0, 10.0 ** (math.floor(math.log10(time)) - 2))
    return math.floor(time / step * (1 + limits.TOLERANCE)) * step


def _keeping_the_demand(decision: Decision) -> Way | None:
    """Return the first way that was worked out, and that watches no less than was asked for."""
    return next((way for way in decision.ways if way.study and way.idea.kind != "share"), None)
