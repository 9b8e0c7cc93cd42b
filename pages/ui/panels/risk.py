"""Plan: will it hold? The schedule to be run, replayed many times, and the remedies."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from pages.ui.session.controls import bound, on_this_version
from pages.ui.session.current_study import exact_solver_study, show_caveats, study_to_run
from pages.ui.session.jobs import run_cached
from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, plain, say, warn
from pages.ui.widgets.maps import chart, palette, player, stage
from snlp_core.analysis.decisions.remedies import Kind, Remedy, kinds_to_try, try_remedy
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.replay import Replayer, Risk, Run
from snlp_core.analysis.study import Study
from snlp_core.runtime.budget import Budget
from snlp_core.views.charts.risk_chart import chance_of_no_gap
from snlp_core.views.scenes.risk_scenes import first_gaps_scene, run_show
from snlp_core.wording import risk as wording

_CHART_HEIGHT = 190


class _Findings(NamedTuple):
    risk: Risk
    worst: Run
    kinds: list[Kind]


def risk_view(visit: Visit) -> None:
    today = study_to_run(visit, exact_solver_study(visit))
    if not today.result.lifetime:
        warn(["There is no schedule, so there is nothing to replay."])
        show_caveats(visit, today)
        return
    scenario = today.scenario
    hazards = visit.site.version.hazards
    schedule = today.result.schedule
    key = (
        scenario.fingerprint,
        hash((schedule.sensors.tobytes(), schedule.ends.tobytes())),
        today.result.slot,
        hazards,
    )
    risk, worst, kinds = run_cached(("risk", key), partial(_findings, today, hazards))
    series = Series(
        "remedies", key, kinds, lambda kinds, budget: (try_remedy(today, risk, it, budget) for it in kinds)
    )
    picture, notes = picture_and_notes(hands_on=True)
    with picture:
        stage(first_gaps_scene(scenario, risk), "first_gaps_map")
    with notes:
        with st.container(key="plan_answer"):
            say(wording.holds_note(risk))
            say(f"{wording.cause_note(scenario, risk)} {wording.gaps_note(scenario, risk)}")
        _controls(visit)
        with st.container(key="remedies"):
            _remedies(visit, risk, series.values, is_complete=len(series.values) == len(kinds))
            series.controls("remedies")
        chart(chance_of_no_gap(risk, scenario.lifetime_unit, palette()), "risk_chart", _CHART_HEIGHT)
        which = "the Overview's schedule" if today.result.slot is None else "the timetable in slots"
        below = " The worst plays below." if risk.whole < 1 else ""
        aside(f"The rates are from {risk.runs} trials of {which}.{below}")
    if risk.whole < 1:
        _worst_trial(today, risk, worst)
    series.keep_filling()


def _findings(today: Study, hazards: Hazards, budget: Budget) -> _Findings:
    replayer = Replayer(today.scenario, today.result, budget)
    risk = replayer.risk(hazards, budget=budget)
    worst = replayer.run(hazards, risk.seed, risk.worst_run)
    return _Findings(risk, worst, kinds_to_try(today, risk, budget))


def _controls(visit: Visit) -> None:
    hazards = visit.site.version.hazards

    def write(label: str, **changes: Any) -> None:
        version = visit.site.version
        visit.write(label, replace(version, hazards=replace(version.hazards, **changes)))
        visit.drop_focus("moment")

    def percentage(title: str, name: str, label: str, explanation: str) -> None:
        shown = round(100 * getattr(hazards, name), 8)
        control = bound(f"risk_{name}", shown, lambda new: write(label, **{name: round(new / 100, 10)}))
        st.number_input(title, 0.0, 100.0, step=1.0, format="%g", help=explanation, **control)

    left, right = st.columns(2)
    with left:
        explanation = "The spread: each battery holds up to so much more or less than planned."
        percentage("Batteries (±%)", "spread", "Change the spread", explanation)
    with right:
        explanation = "The chance that a sensor fails for good, at some moment of the schedule."
        percentage("Failures (%)", "failures", "Change the chance of failure", explanation)
    if (watchers := visit.scenario.watchers) > 1:
        st.number_input(
            f"Of its {watchers} watchers, a place needs",
            1,
            watchers,
            help="The others are spares. Their loss is no gap.",
            **bound(
                "risk_needed",
                hazards.watchers_needed(visit.scenario),
                lambda new: write("Change the spare watchers", spare_watchers=watchers - new),
            ),
        )


def _remedies(visit: Visit, today: Risk, remedies: list[Remedy], *, is_complete: bool) -> None:
    """Draw a button for each remedy that gains anything, and say what none of them can do."""
    scenario = visit.scenario

    def take(label: str, study: Study, risk: Risk) -> None:
        version = visit.site.version.with_scenario(study.scenario)
        visit.write(label, replace(version, promise=study.result, hazards=risk.hazards))
        visit.drop_focus("moment")

    for remedy in remedies:
        if remedy.study is not None and remedy.risk is not None and remedy.risk.whole > today.whole:
            label = wording.remedy_label(scenario, remedy)
            st.button(
                f"{plain(label)}:  \n**{plain(wording.remedy_outcome(scenario, remedy.risk))}**",
                f"remedy_{remedy.kind}",
                on_click=on_this_version(partial(take, label, remedy.study, remedy.risk)),
                type="primary" if remedy.is_safe else "secondary",
                width="stretch",
            )
    if is_complete and (shortfall := wording.shortfall_note(scenario, remedies)):
        say(shortfall)


def _worst_trial(today: Study, risk: Risk, worst: Run) -> None:
    with st.container(key="worst_trial"):
        picture, notes = st.columns([7, 3], gap="medium")
    with picture:
        player(run_show(today, risk.hazards, worst, "The worst trial"), "risk_player")
    with notes:
        say(wording.worst_run_note(today.scenario, worst))
        aside("The timeline is shaded while a gap is open. Point at a dead sensor to see how it died.")
