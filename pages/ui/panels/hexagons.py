"""Beyond: squares beside hexagons, and the shift turned until the bound breaks."""

from dataclasses import replace

import streamlit as st

from pages.ui.session.controls import focused, focused_choice, guarded
from pages.ui.session.current_study import (
    as_the_paper_takes_it,
    await_study,
    need_something_to_solve,
    offer_to_go_on,
    say_what_is_left_out,
)
from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, plain, say, warn
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import chart, palette, stage
from snlp_core.analysis.study import Study
from snlp_core.analysis.tiling_rivals import TilingFigures, tiling_figures
from snlp_core.lessons.turned_shifts import DIRECTIONS, K, own_direction, worst_walk
from snlp_core.paper.results import stages_of
from snlp_core.paper.tilings import TILINGS
from snlp_core.views.charts.beyond_charts import load_by_direction
from snlp_core.views.scenes.partition_scene import shared_scene, walk_scene
from snlp_core.wording import summaries
from snlp_core.wording.beyond import winner
from snlp_core.wording.quantities import amount

_CHART_HEIGHT = 210


def tilings_view(visit: Visit) -> None:
    need_something_to_solve(visit)
    scenario = as_the_paper_takes_it(visit)
    studies = [
        await_study(scenario, replace(visit.settings, method="paper", tiling=name)) for name in TILINGS
    ]
    staged = [(found, stages) for found in studies if (stages := stages_of(found.result)) is not None]
    if len(staged) < len(studies):
        warn(["Time ran out before the plane was cut."])
        offer_to_go_on(visit)
        return
    showings = [tiling_figures(*pair) for pair in staged]
    guide(f"§7 hopes for partitions that are not squares. {winner(*showings)}")
    with st.container():
        say_what_is_left_out(visit)
        warn(summaries.gap_note(scenario, found.gap) for found in studies[:1] if found.gap)
    for column, (found, stages) in zip(st.container(key="tilings").columns(2), staged, strict=True):
        with column:
            stage(shared_scene(scenario, stages), f"{stages.tiling.name}_map")
            if found.result.stop.is_cut_short:
                warn([summaries.cut_short_note(found.result)])
    rows = [_figures(found, own) for found, own in zip(studies, showings, strict=True)]
    st.table(rows, border="horizontal", hide_index=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        if visit.settings.k is None:
            aside(
                "Each has the k that guarantees 1 − ε. Hexagons meet in threes, but their slanted cuts take "
                "longer to cross."
            )
        else:
            aside(
                "With k set by hand, the paper's scaling is 1/(k + 9) for squares and 1/(k + 12) for "
                "hexagons."
            )
        other = next(name for name in TILINGS if name != visit.settings.tiling)
        st.button(
            f"Use {other}s on every page",
            on_click=guarded(lambda: visit.change(tiling=other)),
        )
    if any(found.result.stop.is_cut_short for found in studies):
        offer_to_go_on(visit)


def _figures(found: Study, own: TilingFigures) -> dict[str, str]:
    scenario = found.scenario
    unit = scenario.lifetime_unit
    ending = ", cut short" if found.result.stop.is_cut_short else ""
    # A longer schedule would have to set more aside for sleep.
    about = "about " if scenario.has_overheads and own.tight_lifetime > own.lifetime else ""
    return {
        "Tiling": f"{own.name.capitalize()}s",
        "k": f"{own.k}",
        "Sensors shared in a shift": amount(own.shared),
        "Worst load": f"{own.worst_load} of {own.most_uses}",
        "Lifetime": plain(amount(own.lifetime, unit) + ending),
        "If scaled tight": plain(about + amount(own.tight_lifetime, unit)),
        "At range": plain(amount(found.result.range, scenario.length_unit, 4)),
        "Time": amount(own.seconds, "s", 2),
    }


def direction_view(visit: Visit) -> None:
    names = list(TILINGS)
    radius = 1 + visit.settings.delta / 2
    chosen = visit.chosen("cells", range(len(names)), lambda: names.index("hexagon"))
    tiling = TILINGS[names[chosen]](K)
    degrees = visit.chosen(f"direction_{chosen}", DIRECTIONS, lambda: own_direction(tiling))
    walks = run_cached(
        ("walks", tiling.name, radius), lambda _: [worst_walk(tiling, it, radius) for it in DIRECTIONS]
    )
    walk = walks[DIRECTIONS.index(degrees)]
    picture, notes = picture_and_notes(hands_on=True)
    with picture:
        stage(walk_scene(tiling, walk, radius), "walk_map")
    with notes:
        guide(
            "Lemma 2 needs every sensor to cross the cuts quickly.",
            "Turn the shift until it runs along an edge.",
        )
        st.radio(
            "Tiling",
            format_func=lambda index: f"{names[index].capitalize()}s",
            horizontal=True,
            label_visibility="collapsed",
            **focused_choice("cells", range(len(names)), chosen),
        )
        st.slider(
            "Direction of the shift (°)",
            0,
            DIRECTIONS[-1],
            step=DIRECTIONS[1],
            **focused(f"direction_{chosen}", degrees),
        )
        load = f"k + {walk.load - K}"
        if walk.load > tiling.most_uses:
            warn(
                [f"The bound breaks: this sensor serves {load} {tiling.name}s, not k + {tiling.extra_uses}."]
            )
        else:
            say(f"The worst sensor tried serves {load} {tiling.name}s, within k + {tiling.extra_uses}.")
        loads = [it.load for it in walks]
        chart(
            load_by_direction(DIRECTIONS, loads, tiling.most_uses, degrees, palette()),
            "direction_chart",
            _CHART_HEIGHT,
        )
        aside(
            f"This view has its own sensor and k = {K}, and takes the app's δ, now {visit.settings.delta:g}. "
            f"The bound is proven for {own_direction(tiling)}°."
        )
