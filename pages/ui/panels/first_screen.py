"""Overview: the schedule to be run racing all sensors always on, with the chosen method beside it."""

from dataclasses import replace

import streamlit as st

from pages.ui.navigation import page_of
from pages.ui.panels.battery_life import ask_for_battery_life
from pages.ui.panels.drain_findings import say_what_levels_gain
from pages.ui.panels.ways_out import WaysOut
from pages.ui.session.controls import guarded
from pages.ui.session.current_study import (
    await_study,
    exact_solver_study,
    need_something_to_solve,
    offer_to_go_on,
    study_to_run,
    trim_button,
)
from pages.ui.session.outlooks import awaited_outlook
from pages.ui.session.state import Visit
from pages.ui.text import aside, plain, say, warn
from pages.ui.widgets.costs import cost_text
from pages.ui.widgets.downloads import result_downloads
from pages.ui.widgets.gallery import gallery
from pages.ui.widgets.maps import player
from pages.ui.widgets.scenario_files import name_controls
from snlp_core.analysis.decisions.outlook import Outlook, has_outlook
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError
from snlp_core.methods.registry import refusal, title_of
from snlp_core.runtime.stop import Stop
from snlp_core.views.scenes.playback import race_show, thin_spot_marks
from snlp_core.wording import decisions, summaries
from snlp_core.wording.drains import stranded_note
from snlp_core.wording.outlooks import outlook_headline, safe_time_note, trials_note
from snlp_core.wording.quantities import amount, duration
from snlp_core.wording.recommendations import comparison_note
from snlp_core.wording.rivals import equal_batteries_note, k_by_hand_note
from snlp_core.wording.timetables import WITHOUT_SLOTS, Timetabled, timetable_note

_NEAR_THE_BOUND = 0.99  # Nearer than this, the rest is not worth a wait.


def race_view(visit: Visit) -> None:
    need_something_to_solve(visit)
    best = _best_or_chosen(visit)
    to_run = study_to_run(visit, best)
    is_stuck = best.result.stop == Stop.NO_COVER or bool(best.baseline and best.baseline.thin)
    hazards = visit.site.version.hazards
    is_held = has_outlook(to_run.scenario, to_run.result, hazards)
    with st.container(key="first_screen"):
        words, beside = st.container(key="opening").columns([7, 2.6], gap="medium")
        with words.container(key="headline"):
            opening = st.empty()
            basis = st.empty()
            pending = Outlook(to_run.scenario, to_run.result.lifetime)
            with opening:
                say(outlook_headline(pending) if is_held else summaries.headline(to_run))
            with basis:
                aside(_basis(to_run, summaries.headline(to_run) if is_held else ""))
            timing = st.empty()
            cost = st.empty()
        advice = st.container(key="ways_out")
        with st.container(key="race"):
            player(race_show(to_run, thin_spot_marks(best)), "race_player")
    if not visit.presenting:
        with st.container(key="take_away", horizontal=True):
            with st.popover("Name and units"):
                name_controls(visit)
            downloads = st.container(horizontal=True)
        st.markdown("**Try another sample**")
        gallery(visit)
    with advice:
        _explain(best)
        buttons = st.container(key="ways", horizontal=True, vertical_alignment="center")
    # The picture is out by now, so a slow method keeps nobody waiting for it.
    if (outlook := awaited_outlook(to_run, hazards)) is not None:
        with opening:
            say(outlook_headline(outlook))
        with basis:
            aside(_basis(to_run, f"{trials_note(outlook)} {summaries.headline(to_run)}"))
    if upkeep := f"{safe_time_note(outlook)} {cost_text(visit, to_run, outlook=outlook)}".strip():
        with cost:
            say(upkeep)
    if slots := _slots(visit, to_run, best):
        with timing:
            say(slots)
    if not visit.presenting:
        with downloads:
            result_downloads(visit, to_run)
    with beside.container(key="beside"):
        _chosen_method(visit, best)
    ways = WaysOut(visit, best) if is_stuck else None
    with buttons:
        if best.scenario.counts_battery_lives:
            ask_for_battery_life(visit)
        if outlook and outlook.risk and not outlook.risk.is_safe:
            st.button("Lower the risk ›", on_click=guarded(lambda: visit.go("plan", "risk")))
        if ways is not None:
            ways.buttons()
        if best.result.stop == Stop.NO_COVER and best.scenario.batteries.any():
            trim_button(visit)
        if _may_gain_from_time(to_run):
            offer_to_go_on(visit)
    if ways is not None:
        ways.keep_filling()


def _best_or_chosen(visit: Visit) -> Study:
    """Sensors too dense for the exact solver can still be snapped."""
    try:
        return exact_solver_study(visit, may_fail=visit.scenario.share == 1)
    except InputError:
        return await_study(visit.scenario, visit.settings)


def _may_gain_from_time(best: Study) -> bool:
    """Whether a longer solve may give more. With sleep or a warm-up, a full one ends short of its bound."""
    if best.settings.method != "exact" or best.result.stop in (Stop.OPTIMAL, Stop.NO_COVER):
        return False
    if best.result.stop.is_cut_short or not best.scenario.has_overheads:
        return True
    return best.settings.is_quick and best.result.lifetime < _NEAR_THE_BOUND * best.result.upper_bound


def _slots(visit: Visit, to_run: Study, best: Study) -> str:
    if (timing := visit.site.version.timing) is None or not best.result.lifetime:
        return ""
    if to_run is best:
        return WITHOUT_SLOTS
    return f"{timetable_note(Timetabled(to_run, timing.start))} {comparison_note(to_run, best)}"


def _basis(best: Study, opening: str) -> str:
    sentences = [opening, summaries.basis(best)]
    if best.result.lifetime and best.settings.method == "exact":
        sentences.append(decisions.how_good(best))
    if best.scenario.watches_hull:
        sentences.append(summaries.HULL_NOTE)
    return " ".join([*sentences, best.scenario.description])


def _explain(best: Study) -> None:
    if best.gap is not None:
        warn([summaries.gap_note(best.scenario, best.gap)])
    elif best.result.stop.is_cut_short and not best.result.lifetime:
        warn([summaries.cut_short_note(best.result)])
    elif best.baseline and best.baseline.thin:
        say(decisions.thin_spot_note(best, best.baseline.thin))
    elif unseen := decisions.coverage_holes_note(best.scenario, best.coverage_holes):
        say(f"{unseen} “Time watched”, under the map, shows where.")
    if best.gap is None and (cut_off := stranded_note(best.scenario)):
        warn([cut_off])
    say_what_levels_gain(best)


def _chosen_method(visit: Visit, best: Study) -> None:
    """Give the figure of the paper's algorithm, or of the rival that the visitor has chosen."""
    settings = visit.settings
    if settings.method == "exact":
        settings = replace(settings, method="paper")
    if reason := refusal(visit.scenario, settings):
        aside(f"{reason} The schedule shown is the exact solver's.")
        return
    if best.settings.method != "exact":
        aside(
            f"The sensors are too dense for the exact solver. Shown: {summaries.method_note(best.settings)}."
        )
        return
    found = await_study(visit.scenario, settings)
    scenario = found.scenario
    result = found.result
    lasts = duration(result.lifetime, scenario.lifetime_unit) if result.stop != Stop.NO_COVER else "no cover"
    at = f"at a range of {amount(result.range, scenario.length_unit, 4)}"
    st.markdown(f"{plain(title_of(settings.method))}: **{plain(lasts)}** {plain(at)}")
    if unequal := equal_batteries_note(scenario, [result.method]):
        aside(unequal)
    for note in summaries.method_caveats(result):
        aside(note)
    if settings.method == "paper":
        if settings.k is not None and result.lifetime:
            aside(k_by_hand_note(settings))
        st.page_link(page_of("snap"), label="See its steps ›")
    else:
        st.page_link(page_of("schedule"), label="See its schedule ›")
