"""What a report advises, in plain words. All of it is plain text."""

from snlp_core.analysis.decisions.decision import Decision
from snlp_core.analysis.decisions.ways_out import Way
from snlp_core.analysis.risk.replay import SAFE, Risk
from snlp_core.analysis.study import Study
from snlp_core.wording.decisions import action_label, outcome
from snlp_core.wording.models import ranges_of
from snlp_core.wording.quantities import count, duration
from snlp_core.wording.risk import deadline, of_100


def recommendation(study: Study, decision: Decision, risk: Risk | None) -> str:
    """Say what to do with the site. The schedule to run is that of `study`, and `risk` is its own."""
    scenario, result = study.scenario, study.result
    if result.is_refused:
        return "Do not use this schedule."
    today = decision.today or study
    way = _keeping_the_demand(decision)
    if not result.lifetime:
        if today.result.lifetime:
            return "These settings give no schedule to run."
        first = "Do not deploy the site as it is."
        return first if way is None else f"{first} {action_label(way)}, and it lasts {outcome(way)}."
    sensors = count(len(scenario.ids), "sensor")
    run = f"leave the {sensors} on" if result.method == "always-on" else f"run the timetable on the {sensors}"
    if decision.added:
        run = f"add the {count(len(decision.added), 'planned sensor')}, run the timetable"
    if result.range > scenario.range:
        run = f"make sure of {ranges_of(scenario, result.range)}, {run}"
    advice = f"{run[0].upper()}{run[1:]}, and {_renewal(study, risk)}."
    if way is not None and not decision.added and today is study and study.baseline and study.baseline.thin:
        return f"{advice} {action_label(way)} to reach {outcome(way)}."
    return advice


def plan_warning(planned: Study, risk: Risk | None) -> str:
    """Return what to do about a plan that fails in too many trials, or nothing."""
    return "" if risk is None or risk.is_safe else f"With this plan, {_renewal(planned, risk)}."


def comparison_note(study: Study, today: Study | None) -> str:
    """Give the best schedule known beside the one to be run, with the way to get it, if they differ."""
    if today is None or today.result.is_refused or not today.result.lifetime:
        return ""
    lasts = duration(today.result.lifetime, today.scenario.lifetime_unit)
    if study.result.slot is not None:
        return f"For comparison, the exact solver's schedule without slots lasts {lasts}."
    if study.result.method == today.result.method:
        return ""
    return (
        f"For comparison, the exact solver's schedule lasts {lasts}, at "
        f"{ranges_of(today.scenario, today.result.range)}. To get it, use --method exact."
    )


def _renewal(study: Study, risk: Risk | None) -> str:
    scenario = study.scenario
    if risk is None or risk.is_safe:
        return f"renew the batteries within {deadline(scenario, study.result.lifetime)}"
    safe = deadline(scenario, risk.safe_time)
    return f"renew the batteries within {safe}: up to then, {of_100(SAFE)} have no gap"


def _keeping_the_demand(decision: Decision) -> Way | None:
    """Return the first way that was worked out, and that watches no less than was asked for."""
    return next((way for way in decision.ways if way.study and way.idea.kind != "share"), None)
