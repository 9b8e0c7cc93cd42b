"""Lifetime against ε, δ and cost, and run time against size. Each chart draws whatever has arrived."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from snlp_core.analysis.sweep import Cell, Optimum, RunTime, unbeaten
from snlp_core.methods.registry import title_of
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import SCALINGS
from snlp_core.views.charts.style import FROM_ZERO, Palette, figure, line, see_through, with_unit
from snlp_core.wording.quantities import amount

MEASURES = {
    "lifetime": "Lifetime",
    "seconds": "Run time",
    "squares": "Cells solved",
    "range_needed": "Range needed",
}
EPSILON_TITLE, DELTA_TITLE = "Lifetime that may be lost, ε", "Extra range allowed, δ"
_SCALING_LOOKS = {"paper": ("solid", "circle"), "tight": ("dash", "square"), "optimal": ("dot", "diamond")}


def measure_title(measure: str, scenario: Scenario) -> str:
    units = {"lifetime": scenario.lifetime_unit, "seconds": "s", "range_needed": scenario.length_unit}
    return with_unit(MEASURES[measure], units.get(measure, ""))


def _optimum_name(optima: Sequence[Optimum], where: str) -> str:
    proven = all(it.lifetime >= it.upper_bound * (1 - 1e-6) for it in optima)
    return f"{'Optimum' if proven else 'Upper bound'} at {where}"


def _stated(scenario: Scenario, optimum: Optimum, x: Sequence[float], palette: Palette) -> go.Scatter:
    name = _optimum_name([optimum], f"range {amount(scenario.range, scenario.length_unit, 4)}")
    return line(name, x, [optimum.upper_bound] * len(x), palette["ink"])


def _lifetime_figure(traces: list[go.Scatter], x_title: str, scenario: Scenario) -> go.Figure:
    y_title = measure_title("lifetime", scenario)
    return figure(traces, x_title, y_title, yaxis=FROM_ZERO, hovermode="x unified")


def against_epsilon(
    scenario: Scenario, row: Sequence[Cell], stated: Optimum | None, palette: Palette
) -> go.Figure:
    """Chart each scaling's lifetime against ε. `row` holds the cells of one δ."""
    row = sorted(row)
    traces = []
    x = [cell.epsilon for cell in row]
    if stated is not None:
        floor = [cell.guarantee * stated.lifetime for cell in row]
        shading = {"fill": "tozeroy", "fillcolor": see_through(palette["muted"])}
        traces = [
            line("Guarantee", x, floor, palette["muted"], **shading),
            _stated(scenario, stated, x, palette),
        ]
    for name in SCALINGS:
        lifetimes = [getattr(cell, name) for cell in row]
        traces.append(line(f"{name.title()} scaling", x, lifetimes, palette["cut"], *_SCALING_LOOKS[name]))
    return _lifetime_figure(traces, EPSILON_TITLE, scenario)


def against_delta(
    scenario: Scenario, column: Sequence[Cell], optima: Sequence[Optimum], palette: Palette
) -> go.Figure:
    """Chart the cells of one ε against δ. Bars step from the optimum up by the gain, and down by the loss."""
    column = sorted(column)
    optima = sorted(optima)
    traces = []
    x = [cell.delta for cell in column]
    if optima and not optima[0].delta:
        width = 0.3 * min(np.diff(x), default=0.2)
        gains = [(optima[0].lifetime, cell.unscaled) for cell in column]
        losses = [(cell.lifetime, cell.unscaled) for cell in column]
        traces = [
            _floating_bars("Gained by extra range", x, gains, palette["outline"], "").update(offset=-width),
            _floating_bars("Lost to partitioning", x, losses, palette["trouble"], "/").update(offset=0),
        ]
        traces = [bars.update(width=width) for bars in traces]
        wider = [it for it in optima if it.delta in x]
        traces += [
            _stated(scenario, optima[0], x, palette),
            line(
                _optimum_name(wider, "1 + δ times that"),
                [it.delta for it in wider],
                [it.upper_bound for it in wider],
                palette["ink"],
                "dash",
            ),
        ]
    traces.append(
        line(title_of("paper"), x, [cell.lifetime for cell in column], palette["cut"], symbol="circle")
    )
    return _lifetime_figure(traces, DELTA_TITLE, scenario)


def _floating_bars(
    name: str, x: Sequence[float], ends: Sequence[tuple[float, float]], colour: str, hatching: str
) -> go.Bar:
    lengths = [max(high - low, 0) for low, high in ends]
    marker = {"color": colour, "pattern": {"shape": hatching, "fillmode": "overlay"}}
    bars = go.Bar(x=x, y=lengths, base=[low for low, _ in ends], name=name, marker=marker)
    return bars.update(customdata=lengths, hovertemplate="%{customdata:.4g}")


def against_cost(scenario: Scenario, cells: Sequence[Cell], cost: str, palette: Palette) -> go.Figure:
    def points(name: str, own: Sequence[Cell], **look: Any) -> go.Scatter:
        return go.Scatter(
            x=[getattr(cell, cost) for cell in own],
            y=[cell.lifetime for cell in own],
            customdata=[list(cell[:2]) for cell in own],
            hovertemplate="Use ε = %{customdata[0]}, δ = %{customdata[1]}<extra></extra>",
            name=name,
            **look,
        )

    cells = [cell for cell in cells if cell.lifetime]
    best = unbeaten(cells, cost)
    traces = [
        points(
            "Beaten by another",
            [it for it in cells if it not in best],
            mode="markers",
            marker={"color": palette["muted"], "size": 8},
        ),
        points(
            "Nothing lasts longer for less",
            best,
            mode="lines+markers+text",
            line={"color": palette["cut"], "shape": "hv"},
            marker={"size": 13, "symbol": "diamond"},
            text=[f"ε {cell.epsilon:g}, δ {cell.delta:g}" if len(best) <= 8 else "" for cell in best],
            textposition="top center",
            cliponaxis=False,
        ),
    ]
    y_title = measure_title("lifetime", scenario)
    return figure(traces, measure_title(cost, scenario), y_title, yaxis=FROM_ZERO, dragmode=False)


def against_sensors(timings: Sequence[RunTime], palette: Palette, *, logarithmic: bool = False) -> go.Figure:
    """Chart each method's times, with the straight line through the origin and its largest run."""
    traces: list[go.Scatter] = []
    looks = {"paper": ("cut", "circle"), "exact": ("sensor", "square"), "floor": ("muted", "diamond")}
    for method in dict.fromkeys(it.method for it in timings):
        x, y = zip(*sorted(it[1:] for it in timings if it.method == method), strict=True)
        name = "Floor: listing the overlapping pairs" if method == "floor" else title_of(method)
        tone, symbol = looks[method]
        ends = [x[0] if logarithmic else 0, x[-1]]
        straight = line(
            "In proportion to n", ends, [it * y[-1] / x[-1] for it in ends], palette["muted"], "dot"
        )
        traces += [
            straight.update(showlegend=not traces, hoverinfo="skip", hovertemplate=None, line={"width": 1.5}),
            line(name, x, y, palette[tone], symbol=symbol),
        ]
    axis = {"type": "log", "dtick": 1} if logarithmic else FROM_ZERO
    return figure(traces, "Sensors, n", "Run time (s)", xaxis=axis, yaxis=axis)
