"""Trade-offs: the sweep, its four charts, and the settings for a stated allowance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from pages.ui.session.controls import focused_choice, guarded
from pages.ui.session.current_study import (
    as_the_paper_takes_it,
    need_something_to_solve,
    say_what_is_left_out,
)
from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, refuse, warn
from pages.ui.widgets.downloads import download
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import big_chart, palette, widget
from snlp_core import limits
from snlp_core.analysis.sweep import (
    DELTAS,
    EPSILONS,
    Cell,
    Optimum,
    Outcome,
    grid,
    optimum,
    parse_values,
    sweep_outcomes,
)
from snlp_core.errors import InputError
from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.tilings import TILINGS
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.workers import open_workers
from snlp_core.views.charts import sweep_charts as charts
from snlp_core.views.scenes.messages import Use
from snlp_core.views.scenes.sweep_scene import Axis, Measure, heat_map
from snlp_core.wording.models import NO_SNAPPING
from snlp_core.wording.quantities import of_cells

_Axes = tuple[list[float], list[float]]
_COSTS = ("range_needed", "seconds", "squares")
_GUIDES = {
    "heat": (
        "Each cell is a real solve. A small ε keeps lifetime; a large δ buys it with range.",
        "Point at a cell to see its squares and its grid. Click to use it on every page.",
    ),
    "epsilon": (
        "The paper's scaling pays for the worst case, and so gives up ε in full. "
        "The other two take only what the batteries force.",
        "Choose a larger δ, and see the lines pass the optimum.",
    ),
    "delta": (
        "Extra range lifts the lifetime, and partitioning takes a share away. "
        "The dashed optimum stays out of "
        "reach because only half of δ is used for solving; the other half pays for snapping.",
        "Find the δ at which the gain first pays for the loss.",
    ),
    "cost": (
        "No other setting lasts longer than a marked one, unless it costs more.",
        "Click a point to use it on every page.",
    ),
}


def sweep_view(visit: Visit) -> None:
    need_something_to_solve(visit)
    scenario = as_the_paper_takes_it(visit)
    view = visit.view
    picture, notes = picture_and_notes()
    with notes:
        notice, attempt = _GUIDES[view]
        if scenario.has_blind_sides and view == "delta":
            notice, attempt = f"{NO_SNAPPING} So only the exact optimum gains from it.", ""
        elif scenario.has_blind_sides:
            notice, attempt = f"Here only ε matters. {NO_SNAPPING}", ""
        guide(notice, of_cells(attempt, visit.settings.tiling))
        say_what_is_left_out(visit)
        if scenario.has_overheads:
            aside(
                "With sleep drain, an optimum is only the best schedule found, and the lifetimes under "
                f"any scaling but “{visit.settings.scaling}” are estimates."
            )
        choices = st.container()
        progress = st.container()
        _allowance(visit)
        epsilons, deltas, wanted = _grid(visit.settings)
    # A bare δ stands for the exact optimum at 1 + δ.
    items: list[Settings | float] = [0.0, *wanted, *(it for it in deltas if it)]
    key = scenario.fingerprint, visit.settings.scaling, visit.settings.tiling, visit.settings.inner
    series = Series("sweep", key, items, lambda missing, budget: _solve(scenario, missing, budget))
    outcomes = [it for it in series.values if isinstance(it, Outcome)]
    cells = [outcome.cell for outcome in outcomes]
    optima = [it for it in series.values if isinstance(it, Optimum)]

    if view == "heat":
        with choices:
            measure = _choice(visit, "measure", "Show", list(charts.MEASURES), 0)
        with picture:
            _heat_map(visit, scenario, outcomes, (epsilons, deltas), measure)
    else:
        with choices:
            figure = _figure(visit, scenario, cells, optima, (epsilons, deltas))
        with picture:
            # A new key clears the selection, so that any point can be clicked again.
            big_chart(
                figure,
                f"{view}_chart_{visit.settings.epsilon}_{visit.settings.delta}",
                (lambda point: _use_point(visit, point)) if view == "cost" else None,
            )
    with progress:
        series.controls("solves")
        warn([it for it in series.values if isinstance(it, str)][:1])
        if any(it.stop == "time limit" for it in cells):
            aside(f"Some cells, starred on the heat map, stopped at {limits.APP_FIRST_SOLVE:g} s.")
        if any(it.stop == "no cover" for it in cells):
            aside("No cover exists at the smaller values of δ, so the lifetime there is 0.")
    with notes, st.container(horizontal=True):
        download("Sweep CSV", "sweep.csv", lambda: csv_text(Cell._fields, cells))
        download("Optima CSV", "optima.csv", lambda: csv_text(Optimum._fields, optima))
    with progress:
        series.keep_filling()


def _heat_map(
    visit: Visit, scenario: Scenario, outcomes: Sequence[Outcome], axes: _Axes, measure: str
) -> None:
    epsilons = Axis(charts.EPSILON_TITLE, axes[0])
    deltas = Axis(charts.DELTA_TITLE, axes[1])
    shown = Measure(charts.measure_title(measure, scenario), measure)

    def hear(message: Use) -> None:
        _use(visit, message["epsilon"], message["delta"])

    widget(heat_map(scenario, outcomes, epsilons, deltas, shown, visit.settings), "heat_map", use=hear)


def _figure(
    visit: Visit, scenario: Scenario, cells: Sequence[Cell], optima: Sequence[Optimum], axes: _Axes
) -> go.Figure:
    """Return the view's chart, and draw the control that chooses what it shows."""
    epsilons, deltas = axes
    if visit.view == "epsilon":
        delta = _choice(visit, "row", "At δ", deltas, _nearest(deltas, visit.settings.delta))
        row = [it for it in cells if it.delta == delta]
        stated = next((it for it in optima if not it.delta), None)
        return charts.against_epsilon(scenario, row, stated, palette())
    if visit.view == "delta":
        epsilon = _choice(visit, "column", "At ε", epsilons, _nearest(epsilons, visit.settings.epsilon))
        return charts.against_delta(
            scenario, [it for it in cells if it.epsilon == epsilon], optima, palette()
        )
    return charts.against_cost(scenario, cells, _choice(visit, "cost", "Cost", _COSTS, 0), palette())


def _use_point(visit: Visit, point: Any) -> None:
    _use(visit, *(point.values() if isinstance(point, dict) else point))


def _use(visit: Visit, epsilon: float, delta: float) -> None:
    visit.change(method="paper", k=None, epsilon=float(epsilon), delta=float(delta))


def _solve(
    scenario: Scenario, items: Sequence[Settings | float], budget: Budget
) -> Iterator[Outcome | Optimum | str]:
    """Yield each item's outcome. A δ at which the scenario is refused yields the reason for each."""
    with open_workers(len(scenario.ids)) as workers:
        for delta, group in groupby(items, lambda it: it.delta if isinstance(it, Settings) else it):
            own = list(group)
            done = 0
            cells = sweep_outcomes(scenario, [it for it in own if isinstance(it, Settings)], budget, workers)
            try:
                for item in own:
                    budget.check()
                    limit = budget.renewed(limits.APP_FIRST_SOLVE)
                    yield (
                        _if_verified(next(cells, ""))
                        if isinstance(item, Settings)
                        else optimum(scenario, item, limit)
                    )
                    done += 1
            except InputError as error:
                yield from [f"At δ = {delta:g}: {error}"] * (len(own) - done)


def _if_verified(outcome: Outcome | str) -> Outcome | str:
    if isinstance(outcome, str) or outcome.cell.verified:
        return outcome
    return (
        f"The verifier refuses the schedule at ε = {outcome.cell.epsilon:g} and δ = {outcome.cell.delta:g}."
    )


def _grid(settings: Settings) -> tuple[list[float], list[float], list[Settings]]:
    with st.expander("The grid"):
        texts = [
            st.text_input(f"Values of {name}", default, key=key, persist_state="session")
            for name, key, default in (("ε", "sweep_epsilons", EPSILONS), ("δ", "sweep_deltas", DELTAS))
        ]
    try:
        epsilons, deltas = (sorted(parse_values(text, name)) for text, name in zip(texts, "εδ", strict=True))
        limits.APP_SWEEP_CELLS.check(len(epsilons) * len(deltas))
        return epsilons, deltas, grid(replace(settings, time_limit=limits.APP_FIRST_SOLVE), epsilons, deltas)
    except InputError as error:
        refuse(str(error))


def _nearest(values: Sequence[float], wanted: float) -> int:
    return min(range(len(values)), key=lambda it: abs(values[it] - wanted))


def _choice(visit: Visit, name: str, label: str, options: Sequence[Any], default: int) -> Any:
    index = visit.chosen(name, range(len(options)), lambda: default)
    names = [charts.MEASURES.get(it) or f"{it:g}" for it in options]
    st.selectbox(label, format_func=names.__getitem__, **focused_choice(name, range(len(options)), index))
    return options[index]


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
