"""The visitor's scenario, solved; and what a page shows when it cannot be."""

import math
from dataclasses import replace

import streamlit as st

from pages.ui.navigation import page_of
from pages.ui.session import state
from pages.ui.session.controls import guarded, on_this_version
from pages.ui.session.jobs import run_cached
from pages.ui.session.solves import LATEST_PAPER_STUDY, Solve, plain_solve, promised_solve
from pages.ui.session.state import Visit
from pages.ui.sites.version import round_slot
from pages.ui.text import aside, plain, warn
from snlp_core import limits
from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER
from snlp_core.analysis.reach import find_gap, reachable_share, round_up, trimmed_to_reach, with_all_connected
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError
from snlp_core.files.stored.samples import FIRST_SAMPLE, SAMPLES
from snlp_core.lessons.guides import set_aside_note
from snlp_core.methods.registry import or_exact, refusal
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.results import stages_of
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import Budget
from snlp_core.verifier.farthest import Gap
from snlp_core.wording import summaries
from snlp_core.wording.decisions import connecting, raising
from snlp_core.wording.quantities import exact_percent, percent


def need_something_to_solve(visit: Visit) -> None:
    """Stop the page, with a way forward, if the scenario is still empty."""
    try:
        if not visit.scenario.region.is_empty and not visit.scenario.ids:
            raise InputError("There are no sensors yet.")
    except InputError as error:
        st.info(plain(f"{error} Place sensors and draw an area, or open a sample."))
        with st.container(horizontal=True):
            st.page_link(page_of("design"), label="Go to Design ›")
            st.button(
                f"Open the {SAMPLES[FIRST_SAMPLE].lower()}",
                on_click=guarded(lambda: visit.open_sample(FIRST_SAMPLE)),
            )
        st.stop()


def best_solve(visit: Visit, scenario: Scenario, settings: Settings) -> Solve:
    """Return the solve of a scenario. For the open site, the exact solver's keeps what was promised."""
    is_the_sites = scenario.fingerprint == visit.scenario.fingerprint
    if is_the_sites and settings.method == "exact":
        return promised_solve(visit.site, settings)
    return plain_solve(scenario, settings)


def timetable_solve(visit: Visit) -> Solve:
    """Return the solve of the open site in its slots, or in the slots to offer first."""
    timing = visit.site.version.timing
    slot = timing.slot if timing else round_slot(visit.scenario)
    return best_solve(visit, visit.scenario, replace(best_settings(visit), slot=slot))


def study_to_run(visit: Visit, best: Study) -> Study:
    """Return the schedule to be run: the site's timetable if it has a slot, or else the `best` known."""
    if visit.site.version.timing is None or not best.result.lifetime:
        return best
    try:
        return timetable_solve(visit).awaited(may_fail=True)
    except InputError:
        return best  # The timetable's own view says why.


def await_study(scenario: Scenario, settings: Settings, *, may_fail: bool = False) -> Study:
    solve = best_solve(state.visit(), scenario, settings)
    found = solve.awaited(may_fail=may_fail)
    if settings.method == "paper":
        st.session_state[LATEST_PAPER_STUDY] = solve.key
    return found


def gap_of(scenario: Scenario) -> Gap | None:
    def work(budget: Budget) -> list[Gap | None]:
        return [find_gap(scenario, budget)]  # The cache cannot tell None from nothing.

    return run_cached(("gap", scenario.fingerprint), work, limits.APP_FIRST_SOLVE)[0]


def chosen_method_study(visit: Visit) -> Study:
    need_something_to_solve(visit)
    settings = or_exact(visit.scenario, visit.settings)[0]
    return await_study(visit.scenario, settings) if settings is visit.settings else exact_solver_study(visit)


def best_settings(visit: Visit) -> Settings:
    """Return the settings for a first answer, unless the visitor has asked to go on."""
    limit = visit.settings.time_limit
    return FIRST_ANSWER if limit == limits.APP_FIRST_SOLVE else Settings(method="exact", time_limit=limit)


def exact_solver_study(visit: Visit, scenario: Scenario | None = None, *, may_fail: bool = False) -> Study:
    """Return the best schedule known at the stated range."""
    need_something_to_solve(visit)
    return await_study(scenario or visit.scenario, best_settings(visit), may_fail=may_fail)


def watching_everything(visit: Visit) -> Scenario:
    return visit.scenario if visit.scenario.share == 1 else replace(visit.scenario, share=1.0)


def as_the_paper_takes_it(visit: Visit) -> Scenario:
    whole = watching_everything(visit)
    if whole.hardware.warm_up:
        whole = replace(whole, hardware=replace(whole.hardware, warm_up=0.0))
    return whole if whole.radio is None else replace(whole, radio=None)


def say_what_is_left_out(visit: Visit) -> None:
    if reason := refusal(visit.scenario, Settings(method="paper")):
        ways = {"share": "watching everything", "radio": "without radio", "warm_up": "without a warm-up"}
        shown = ", and ".join(words for name, words in ways.items() if name in visit.scenario.features)
        warn([f"{reason} This page shows it {shown}."])
    if set_aside := set_aside_note(visit.scenario):
        aside(set_aside)


def paper_stages(visit: Visit) -> tuple[Study, Stages]:
    """Return the paper's run and its stages, which the stage pages show whichever method is chosen."""
    need_something_to_solve(visit)
    found = await_study(as_the_paper_takes_it(visit), replace(visit.settings, method="paper"))
    if (stages := stages_of(found.result)) is None:
        show_caveats(visit, found)
        st.stop()
    return found, stages


def show_caveats(visit: Visit, found: Study) -> None:
    if found.settings.method == "paper":
        say_what_is_left_out(visit)
        if visit.settings.method != "paper":
            aside("This page shows the paper's algorithm, although another method is chosen.")
    notes = summaries.caveats(found.scenario, found.result, found.gap)
    mild = summaries.mild_caveats(found.scenario, found.result)
    for note in notes:
        if note in mild:
            aside(note)
        else:
            warn([note])
    if (
        found.gap is not None
        and not found.result.lifetime
        and found.scenario.features == visit.scenario.features
    ):
        offer_ways_out(visit, found.gap)
    if found.result.stop.is_cut_short:
        offer_to_go_on(visit)


def offer_to_go_on(visit: Visit) -> None:
    if (longer := 4 * (visit.settings.time_limit or 0)) <= limits.APP_LONGEST_SOLVE:
        st.button(
            f"Go on for up to {longer:.0f} s", on_click=guarded(lambda: visit.change(time_limit=longer))
        )
    else:
        aside("That is the longest that the app solves. The command line can go on.")


def offer_ways_out(visit: Visit, gap: Gap) -> None:
    scenario = visit.scenario
    if not scenario.batteries.any():
        return

    with st.container(horizontal=True):
        offer_to_connect(visit)
        if gap.distance < math.inf:
            wider = scenario.stretched_to(round_up(gap.distance))
            change_button(visit, raising(wider), wider)
        if 0 < (in_reach := _in_reach(scenario)) < scenario.share:
            change_button(
                visit, f"Watch the {exact_percent(in_reach)} in reach", replace(scenario, share=in_reach)
            )
        trim_button(visit)


def offer_to_connect(visit: Visit) -> None:
    if (connected := with_all_connected(visit.scenario)) is not visit.scenario:
        change_button(visit, connecting(connected), connected)


def change_button(visit: Visit, label: str, changed: Scenario) -> None:
    """Draw a button that gives the open site that scenario."""
    st.button(plain(label), on_click=on_this_version(lambda: visit.edit(label, changed)))


def trim_button(visit: Visit) -> None:
    """Draw the button, unless trimming would leave nothing."""

    def trim() -> None:
        trimmed, share = trimmed_to_reach(visit.scenario)
        visit.edit("Trim to reach", trimmed, [f"Trimmed to the {percent(share)} that is in reach."])

    if _in_reach(visit.scenario):
        st.button("Trim to reach", on_click=on_this_version(trim), help="Leave out what no sensor reaches.")


def _in_reach(scenario: Scenario) -> float:
    return run_cached(("in reach", scenario.fingerprint), lambda _: reachable_share(scenario))
