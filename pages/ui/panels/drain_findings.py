"""What levels gain, how long a network with radio lasts, and what limits either."""

from pages.ui.session.current_study import await_study, best_settings, offer_to_connect
from pages.ui.session.jobs import cache, run_cached
from pages.ui.session.solves import study_key
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, figures, say, warn
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import stage
from snlp_core.analysis.decisions.drain_limits import Cause, at_fixed_range, drain_limits
from snlp_core.analysis.study import Study
from snlp_core.model.scenario import Scenario
from snlp_core.views.scenes.plan_scenes import drain_limits_scene
from snlp_core.wording.drains import levels_gain, limit_note, stranded_note
from snlp_core.wording.plans import overheads_named
from snlp_core.wording.quantities import amount, duration


def say_what_levels_gain(found: Study) -> None:
    """Say what levels gain over the widest one alone, by the same method."""
    if found.scenario.levels is not None and len(found.scenario.levels) > 1 and found.result.lifetime:
        say(levels_gain(found, await_study(at_fixed_range(found.scenario), found.settings)))


def say_how_long(visit: Visit) -> None:
    """State the lifetime on Design, so that whoever moves a sink sees at once what that gains."""
    scenario = visit.scenario
    lifetime = await_study(scenario, best_settings(visit)).result.lifetime
    last = visit.site.past[0].version if visit.site.past else None
    earlier = last and cache.get(study_key(last.scenario, best_settings(visit)))
    before = f", against {amount(earlier.result.lifetime)} before the last change" if earlier else ""
    say(f"The best schedule found lasts {duration(lifetime, scenario.lifetime_unit)}{before}.")


def say_what_prices_leave_out(scenario: Scenario) -> None:
    if scenario.has_overheads:
        aside(
            f"The solves count {overheads_named(scenario)}. The marked place's figures and the prices do not."
        )


def drain_limits_view(visit: Visit, today: Study) -> None:
    scenario = today.scenario
    unit = today.scenario.lifetime_unit
    key = "drain limits", scenario.fingerprint, today.settings
    found = run_cached(key, lambda budget: drain_limits(today, budget), kind="series")
    picture, notes = picture_and_notes()
    with picture:
        stage(drain_limits_scene(today, found), "advice_map")
    with notes:
        attempt = "On Design, drag a sink or add one." if found.cause == Cause.RADIO else ""
        guide(limit_note(today, found), attempt)
        shown = {"Now": amount(today.result.lifetime, unit)}
        if found.unrelayed is not None:
            shown["With_no_relaying"] = amount(found.unrelayed.lifetime, unit)
        figures(**shown)
        if note := stranded_note(scenario):
            warn([note])
            offer_to_connect(visit)
        aside(
            "The figures are real solves. No new sensor is suggested: the planner takes no levels or radio."
        )
        say_what_prices_leave_out(scenario)
        if visit.scenario.share < 1:
            aside("This view is about watching everything, although a smaller share is chosen.")
