"""Plan: the sensors to add, on the map and on a curve of lifetime against their number."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import streamlit as st

from pages.ui.panels.plan_question import Question, question_controls
from pages.ui.session.controls import guarded, on_this_version
from pages.ui.session.current_study import (
    exact_solver_study,
    need_something_to_solve,
    offer_to_go_on,
    show_caveats,
)
from pages.ui.session.jobs import run_cached
from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, say, warn
from pages.ui.widgets.costs import say_cost, say_cost_of_plan
from pages.ui.widgets.downloads import download, report_download
from pages.ui.widgets.maps import chart, palette, stage
from snlp_core import limits
from snlp_core.analysis.decisions.ways_out import study_of_plan
from snlp_core.analysis.planner.plans import (
    NoPlanReason,
    PlacementOptions,
    Proposal,
    plan_for_count,
    plan_for_lifetime,
)
from snlp_core.files.exports.spreadsheet import places_csv
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.views.charts.decision_charts import lifetime_against_added
from snlp_core.views.scenes.plan_scenes import added_scene, plan_scene
from snlp_core.wording.plans import added_note, lasting_note, new_sensors, proposal_headline, proposal_proof
from snlp_core.wording.summaries import all_assumed

_POINTS = 6  # on the curve, at most
_FURTHER = 1.4  # The curve runs on to this many times the plan's count.
_SECONDS_A_POINT = 2.0
_SECONDS_WITH_OVERHEADS = 12.0  # at least, for a plan, which then takes several searches and solves
_SECONDS_A_POINT_WITH_OVERHEADS = 5.0
_CHART_HEIGHT = 225
_WANTS_MORE = "plan_more"  # in the focus


def planning_view(visit: Visit) -> None:
    if not visit.scenario.has_region:
        need_something_to_solve(visit)
    if visit.site.version.added and not visit.focus.get(_WANTS_MORE):
        _applied_view(visit)
        return
    today = _today(visit)
    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        question = question_controls(visit, today.given_lifetime)
        proposal = today if question is None else _answer(visit, question, today)
    with picture:
        stage(plan_scene(proposal), "plan_map")
    if question is None:
        return
    with notes:
        with st.container(key="plan_answer"):
            if not proposal.reached:
                warn([proposal_headline(proposal)])
            else:
                say(proposal_headline(proposal))
                aside(proposal_proof(proposal))
                say_cost_of_plan(visit, proposal)
        _actions(visit, proposal, question.candidates_of(proposal))
        if proposal.reached or proposal.reason == NoPlanReason.TOO_FEW:
            _curve(question, proposal)


def _applied_view(visit: Visit) -> None:
    """Show what was decided, and ask for no more until the visitor does."""
    scenario = visit.scenario
    added = visit.site.version.added
    best = exact_solver_study(visit)
    picture, notes = picture_and_notes(hands_on=True)
    with picture:
        stage(added_scene(scenario, added), "plan_map")

    def plan_more() -> None:
        visit.focus.pop("plan_lifetime", None)
        visit.focus[_WANTS_MORE] = 1

    with notes:
        with st.container(key="plan_answer"):
            say(f"{added_note(len(added))} {lasting_note(scenario, best.result.lifetime)}")
            aside(f"This assumes {all_assumed(scenario, best.result)}.")
            say_cost(visit, best)
        with st.container(key="plan_actions", horizontal=True):
            download("Places CSV", "new-sensors.csv", lambda: places_csv(scenario, added))
            report_download(visit, lambda: best)
        st.button("Plan more", on_click=guarded(plan_more), width="stretch")
        show_caveats(visit, best)


def _today(visit: Visit) -> Proposal:
    """Return the site with nothing added, and with the schedule that was promised for it, if one was."""
    scenario = visit.scenario
    today = run_cached(
        ("as given", scenario.fingerprint),
        lambda budget: plan_for_count(scenario, 0, PlacementOptions(), budget),
        limits.APP_FIRST_SOLVE,
    )
    if visit.site.version.promise is None:
        return today
    result = exact_solver_study(visit).result
    return replace(today, result=result, given_lifetime=result.lifetime, reason=None)


def _answer(visit: Visit, question: Question, today: Proposal) -> Proposal:
    asks_for_no_more = (
        question.lifetime <= today.given_lifetime if question.lifetime else not question.sensors
    )
    if asks_for_no_more and visit.site.version.promise is not None:
        return replace(today, options=question.options, wanted=question.lifetime)
    scenario = visit.scenario
    seconds = visit.settings.time_limit or limits.APP_FIRST_SOLVE

    def work(budget: Budget) -> Proposal:
        if question.lifetime is None:
            return plan_for_count(scenario, question.sensors, question.options, budget)
        return plan_for_lifetime(scenario, question.lifetime, question.options, budget)

    stop = st.empty()
    if seconds > limits.APP_FIRST_SOLVE:
        stop.button("Stop", on_click=guarded(visit.change), help="Go back to the first answer.")
    key = "plan", scenario.fingerprint, question.lifetime, question.sensors, question.stock_key, seconds
    if scenario.has_overheads:
        seconds = max(seconds, _SECONDS_WITH_OVERHEADS)
    proposal = run_cached(key, work, seconds, kind="series")
    stop.empty()
    return replace(proposal, given_lifetime=today.given_lifetime) if visit.site.version.promise else proposal


def _actions(visit: Visit, proposal: Proposal, new_sensors_at: dict[str, str]) -> None:
    def apply() -> None:
        visit.decide(label, proposal.scenario, proposal.result, new_sensors_at)
        visit.focus.pop(_WANTS_MORE, None)

    with st.container(key="plan_actions", horizontal=True):
        if proposal.reached and proposal.added:
            label = f"Add {new_sensors(proposal)}"
            st.button(label, on_click=on_this_version(apply), type="primary", width="stretch")
            download("Places CSV", "new-sensors.csv", lambda: places_csv(proposal.scenario, new_sensors_at))
        if proposal.reached:
            report_download(visit, lambda: study_of_plan(proposal, UNLIMITED), proposal)
        if proposal.is_cut_short and not (proposal.is_longest or (proposal.wanted and proposal.is_fewest)):
            offer_to_go_on(visit)


def _curve(question: Question, proposal: Proposal) -> None:
    scenario = proposal.given
    seconds = _SECONDS_A_POINT_WITH_OVERHEADS if scenario.has_overheads else _SECONDS_A_POINT

    def solve(counts: Sequence[int], budget: Budget) -> Iterator[tuple[int, float]]:
        for count in counts:
            found = plan_for_count(scenario, count, question.options, budget.renewed(seconds))
            yield found.added, found.result.lifetime

    series = Series("plan", (scenario.fingerprint, question.stock_key), _counts(proposal.added), solve)
    chart(lifetime_against_added(proposal, series.values, palette()), "plan_chart", _CHART_HEIGHT)
    series.controls("other counts")
    series.keep_filling()


def _counts(added: int) -> list[int]:
    """Return the counts to chart, in round steps so that the next question finds most of them solved."""
    last = min(max(_FURTHER * added, _POINTS), limits.PLANNED_SENSORS.most)
    scale = 10 ** math.floor(math.log10(last / _POINTS))
    step = next(scale * factor for factor in (1, 2, 5, 10) if scale * factor * _POINTS >= last)
    return list(range(step, math.ceil(last / step) * step + 1, step))
