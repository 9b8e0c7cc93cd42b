"""Compare: every method's lifetime, and any two on one clock."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pages.ui.panels.dropped_results import dropped_studies, result_uploader
from pages.ui.session.controls import focused_choice, guarded
from pages.ui.session.current_study import (
    await_study,
    gap_of,
    offer_to_connect,
    offer_to_go_on,
    offer_ways_out,
)
from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.text import aside, say, warn
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import big_chart, palette, player
from pages.ui.widgets.relevant_controls import paired_methods
from snlp_core.analysis.study import Study
from snlp_core.lessons.comparison import rival_name, rival_row, rivals_of, solve_rivals, what_differs
from snlp_core.methods.registry import METHODS, lacking, refusal, title_of
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.snap import usable_delta
from snlp_core.views.charts.compare_chart import lifetime_chart
from snlp_core.views.scenes.playback import schedule_show
from snlp_core.wording.drains import stranded_note
from snlp_core.wording.rivals import equal_batteries_note, k_by_hand_note
from snlp_core.wording.summaries import gap_note


def table_view(visit: Visit) -> None:
    scenario = visit.scenario
    wanted = rivals_of(visit.settings)
    refusing = dict.fromkeys(title_of(settings.method) for settings in wanted if refusal(scenario, settings))
    wanted = [settings for settings in wanted if not refusal(scenario, settings)]
    lead = st.container()
    # These two may start jobs of their own, which would end that of the series if they came later.
    dropped = dropped_studies(scenario)
    is_hindered = _say_what_hinders(visit)
    series = Series(
        "compare",
        scenario.fingerprint,
        wanted,
        lambda missing, budget: solve_rivals(scenario, missing, budget),
    )
    outcomes = [*series.values, *dropped]
    studies = [it for it in outcomes if isinstance(it, Study)]
    # With its extra range, the paper's algorithm may close a gap.
    has_chart = not is_hindered or any(it.result.lifetime for it in studies)
    with lead:
        if refusing:
            abilities = " or ".join(
                dict.fromkeys(
                    ability for it in rivals_of(visit.settings) for ability in lacking(scenario, it)[1]
                )
            )
            guide(f"These cannot {abilities}, and are left out: {', '.join(refusing)}.")
        elif has_chart:
            guide(what_differs(replace(visit.settings, delta=usable_delta(scenario, visit.settings.delta))))
    with st.container():
        warn(it for it in outcomes if isinstance(it, str))
        warn(note for it in studies for note in it.result.notes)
        if has_chart:
            _say_if_batteries_differ(scenario, wanted)
            _say_who_sets_sleep_aside(scenario, wanted)
        elif len(series.values) == len(wanted):
            say("No method finds a schedule, so there is nothing to compare yet.")
        if late := [rival_name(it.settings) for it in studies if it.result.stop.is_cut_short]:
            with st.container(horizontal=True, vertical_alignment="center"):
                aside(f"Stopped after {visit.settings.time_limit:g} s: {', '.join(late)}.")
                offer_to_go_on(visit)
        series.controls("methods")
    if has_chart:
        _chart_and_table(
            scenario, [*wanted, *(it.settings for it in dropped if isinstance(it, Study))], studies
        )
    result_uploader()
    series.keep_filling()


def _say_what_hinders(visit: Visit) -> bool:
    """Name a gap, or sensors that reach no sink, and offer the ways out. Returns whether there is either."""
    scenario = visit.scenario
    gap = gap_of(scenario)
    note = stranded_note(scenario) if gap is None else gap_note(scenario, gap)
    if not note:
        return False
    with st.container(key="hindrance"):
        warn([note])
        if gap is None:
            offer_to_connect(visit)
        else:
            offer_ways_out(visit, gap)
    return True


def _chart_and_table(scenario: Scenario, wanted: Sequence[Settings], studies: Sequence[Study]) -> None:
    with st.container(key="compare"):
        big_chart(lifetime_chart(scenario, wanted, studies, palette()), "lifetime_chart")
        if studies:
            rows = [rival_row(it) for it in studies]
            wide = st.column_config.Column(width=230)
            st.expander("Run times, guarantees and the verifier").dataframe(
                rows, hide_index=True, row_height=28, height="content", column_config={"Verifier": wide}
            )


def _say_if_batteries_differ(scenario: Scenario, compared: Sequence[Settings]) -> None:
    if note := equal_batteries_note(scenario, [settings.method for settings in compared]):
        with st.container(key="batteries_note"):
            aside(note)


def _say_who_sets_sleep_aside(scenario: Scenario, compared: Sequence[Settings]) -> None:
    if "sleep" in scenario.features and not all(METHODS[it.method].counts_overheads for it in compared):
        aside("The published methods know no sleep drain, so they run on batteries that have it set aside.")


def pair_view(visit: Visit) -> None:
    keys = list(METHODS)
    methods = paired_methods(visit)
    pair = [replace(visit.settings, method=method) for method in methods]
    with st.container(key="pair_choice", horizontal=True):
        for side, method in zip(("left", "right"), methods, strict=True):
            names = [title_of(it) for it in METHODS]
            st.selectbox(
                f"On the {side}",
                format_func=names.__getitem__,
                label_visibility="collapsed",
                **focused_choice(side, range(len(keys)), keys.index(method)),
            )
    warn(filter(None, (refusal(visit.scenario, settings) for settings in pair)))
    studies = [
        await_study(visit.scenario, settings) for settings in pair if not refusal(visit.scenario, settings)
    ]
    if not studies:
        return
    if any(found.settings.k for found in studies):
        with st.container(key="pair_note", horizontal=True, vertical_alignment="center"):
            say(k_by_hand_note(visit.settings))
            st.button("Use the theorem's k", on_click=guarded(lambda: visit.change(k=None)))
    with st.container():
        _say_what_hinders(visit)
        warn(dict.fromkeys(note for found in studies for note in found.result.notes))
        _say_if_batteries_differ(visit.scenario, [found.settings for found in studies])
        _say_who_sets_sleep_aside(visit.scenario, [found.settings for found in studies])
    with st.container(key="pair"):
        player(schedule_show(*studies), "pair_player")
    for found in studies:
        if found.result.stop.is_cut_short:
            aside(f"{title_of(found.result.method)} stopped at the time limit.")
