"""Trade-offs: what Theorem 1 promises, against what was measured along one line of the grid."""

from collections.abc import Sequence

import streamlit as st

from pages.ui.panels.sweeping import Sweep, ask_for_grid, say_what_is_assumed
from pages.ui.session.controls import focused_choice
from pages.ui.session.current_study import as_the_paper_takes_it, need_something_to_solve
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, say
from pages.ui.widgets.downloads import download
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import big_chart, palette
from snlp_core.analysis.sweep import Optimum
from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.views.charts.style import saved_as
from snlp_core.views.charts.sweep_charts import lifetime_and_floor, places_and_cap
from snlp_core.wording.models import NO_SNAPPING
from snlp_core.wording.quantities import of_cells
from snlp_core.wording.tradeoffs import cap_note, slack_note

_NOTICE = (
    "Theorem 1 promises a floor under the lifetime, and a cap on a square's places. "
    "Extra range lifts the lifetime off its floor, and bolder scalings win back what ε gave up."
)


def theorem_view(visit: Visit) -> None:
    need_something_to_solve(visit)
    scenario = as_the_paper_takes_it(visit)
    settings = visit.settings
    picture, notes = picture_and_notes()
    with notes:
        guide(of_cells(_NOTICE, settings.tiling))
        choices = st.container()
        findings = st.container()
        say_what_is_assumed(visit, scenario)
        epsilons, deltas, wanted = ask_for_grid(settings)
    left, right = choices.columns(2)
    with left:
        along = ("epsilon", "delta")[_choice(visit, "along", "Vary", ["ε", "δ"], 0)]
    with right:
        if along == "epsilon":
            delta = _value(visit, "row", "At δ", deltas, settings.delta)
            line = [it for it in wanted if it.delta == delta]
            fixed = f"δ = {delta:g}"
        else:
            epsilon = _value(visit, "column", "At ε", epsilons, settings.epsilon)
            line = [it for it in wanted if it.epsilon == epsilon]
            fixed = f"ε = {epsilon:g}"
    # Every bar stands on the optimum, so that follows the cheapest cell.
    wider = dict.fromkeys(it.delta for it in line if it.delta)
    sweep = Sweep(visit, scenario, [line[0], 0.0, *line[1:], *wider])
    cells = sweep.cells

    caption = ", ".join(filter(None, [fixed, scenario.name]))
    floor, cap = picture.columns([6, 5])
    with floor:
        lifetimes = lifetime_and_floor(scenario, cells, sweep.optima, along, palette())
        big_chart(saved_as(lifetimes, "Lifetime and floor", caption), "floor_chart")
    with cap:
        places = places_and_cap(cells, along, settings.tiling, palette())
        big_chart(saved_as(places, "Places and cap", caption), "cap_chart")
    with findings:
        if cells and sweep.optima and not sweep.optima[0].delta:
            nearest = min(cells, key=lambda it: abs(getattr(it, along) - getattr(settings, along)))
            say(slack_note(scenario, nearest, sweep.optima[0]))
        aside(cap_note(scenario, cells, settings.tiling))
        if scenario.has_blind_sides:
            aside(f"{NO_SNAPPING} So only the exact optimum gains from it.")
        sweep.show_progress()
    with notes, st.container(horizontal=True):
        sweep.offer_csv()
        download("Optima CSV", "optima.csv", lambda: csv_text(Optimum._fields, sweep.optima))
    with findings:
        sweep.series.keep_filling()


def _value(visit: Visit, name: str, label: str, values: Sequence[float], in_use: float) -> float:
    """Let the visitor choose one of the values. At first it is the nearest to the one in use."""
    nearest = min(range(len(values)), key=lambda it: abs(values[it] - in_use))
    return values[_choice(visit, name, label, [f"{it:g}" for it in values], nearest)]


def _choice(visit: Visit, name: str, label: str, options: Sequence[str], default: int) -> int:
    index = visit.chosen(name, range(len(options)), lambda: default)
    st.selectbox(label, format_func=options.__getitem__, **focused_choice(name, range(len(options)), index))
    return index
