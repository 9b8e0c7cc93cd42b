"""Trade-offs: lifetime, range and work side by side, and the settings for a stated allowance."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pages.ui.panels.sweeping import Sweep, ask_for_grid, say_what_is_assumed
from pages.ui.session.controls import guarded
from pages.ui.session.current_study import as_the_paper_takes_it, need_something_to_solve
from pages.ui.session.state import Visit
from pages.ui.text import aside, plain
from pages.ui.widgets.maps import widget
from snlp_core.analysis.bargains import both_bargains
from snlp_core.files.stored.samples import LONG_AND_CROWDED, SAMPLES, load_sample
from snlp_core.model.scenario import Scenario
from snlp_core.paper.tilings import TILINGS
from snlp_core.views.scenes.messages import Use
from snlp_core.views.scenes.sweep_scene import heat_map
from snlp_core.wording.tradeoffs import delta_bargain, epsilon_bargain


def gain_and_price_view(visit: Visit) -> None:
    need_something_to_solve(visit)
    scenario = as_the_paper_takes_it(visit)
    bargains = st.container(key="bargains")
    picture = st.container()
    with st.container(key="sweep_notes"):
        progress = st.container()
        say_what_is_assumed(visit, scenario)
        allowance, values, files = st.columns([2, 2, 1])
    with allowance:
        _allowance(visit)
    with values:
        epsilons, deltas, wanted = ask_for_grid(visit.settings)
    settings = visit.settings
    if scenario.has_blind_sides:  # Every δ counts as 0, so one row says it all.
        settings = replace(settings, delta=0.0)
        deltas = [0.0]
        wanted = list(dict.fromkeys(replace(it, delta=0.0) for it in wanted))
    sweep = Sweep(visit, scenario, wanted)

    def use(message: Use) -> None:
        visit.change(method="paper", k=None, epsilon=float(message["epsilon"]), delta=float(message["delta"]))

    with bargains:
        _bargains(visit, scenario, sweep, epsilons, deltas)
    with picture:
        widget(heat_map(scenario, sweep.outcomes, epsilons, deltas, settings), "heat_map", use=use)
    with files:
        sweep.offer_csv()
    with progress:
        sweep.show_progress()
        aside("Point at a cell to light it in every map. Click to use its ε and δ on every page.")
        sweep.series.keep_filling()


def _bargains(
    visit: Visit,
    scenario: Scenario,
    sweep: Sweep,
    epsilons: Sequence[float],
    deltas: Sequence[float],
) -> None:
    """Say what each setting buys and costs. Where one saves few places, offer a site on which both do."""
    by_epsilon, by_delta = both_bargains(sweep.cells, epsilons, deltas, is_over=sweep.is_over)
    tiling = visit.settings.tiling
    sentences = [epsilon_bargain(scenario, by_epsilon, tiling), delta_bargain(scenario, by_delta, tiling)]
    is_idle = any(it is not None and not it.saves_places for it in (by_epsilon, by_delta))
    offers = is_idle and scenario.fingerprint != load_sample(LONG_AND_CROWDED).fingerprint
    columns = st.columns([7, 9, 4] if offers else 2)
    for column, (headline, evidence) in zip(columns, sentences, strict=False):
        column.markdown(f"**{plain(headline)}** {plain(evidence)}")
    if offers:
        columns[-1].button(
            "Open a site where both pay",
            on_click=guarded(lambda: visit.open_sample(LONG_AND_CROWDED)),
            help=f"The sample “{SAMPLES[LONG_AND_CROWDED]}”. Your own sites stay in the list.",
            type="primary",
            width="stretch",
        )


def _allowance(visit: Visit) -> None:
    with st.expander("From what I can allow"):
        left, right = st.columns(2, gap="small")
        more = left.number_input(
            "I can allow % more range", 0, 100, 10, key="allow_range", persist_state="session"
        )
        loss = right.number_input(
            "and lose % of the lifetime", 1, 99, 5, key="allow_loss", persist_state="session"
        )
        epsilon = loss / 100
        delta = more / 100
        st.button(
            f"Use ε = {epsilon:g} and δ = {delta:g}",
            on_click=guarded(
                lambda: visit.change(method="paper", k=None, inner="exact", epsilon=epsilon, delta=delta)
            ),
            width="stretch",
        )
        k = TILINGS[visit.settings.tiling].k_for(epsilon)
        on_what = " on the smaller batteries" if "sleep" in visit.scenario.features else ""
        aside(f"Guarantees {100 - loss}% of the optimum{on_what}; k = {k}.")
