"""Theorem 1 against what was measured: lifetime, places and run time. Each chart draws what has arrived."""

import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from snlp_core.analysis.sweep import Cell, Optimum, RunTime
from snlp_core.limits import TOLERANCE
from snlp_core.methods.registry import title_of
from snlp_core.model.scenario import Scenario
from snlp_core.views.charts.style import FROM_ZERO, Palette, figure, line
from snlp_core.wording.quantities import amount, with_unit
from snlp_core.wording.tradeoffs import AXIS_TITLES


def lifetime_and_floor(
    scenario: Scenario, cells: Sequence[Cell], optima: Sequence[Optimum], along: str, palette: Palette
) -> go.Figure:
    """Stack each cell's lifetime: the floor, the slack above it, and what each scaling adds.

    The cells differ only in the field `along`. Nothing is drawn until the optimum is known.
    """
    at = {it.delta: it for it in optima}
    traces: list[go.Bar | go.Scatter] = []
    if 0 in at:
        x = _labels(cells, along)
        has_full_f = all(it.guarantee >= 1 - it.epsilon - TOLERANCE for it in cells if it.lifetime)
        floor = f"Floor: (1 − ε){'' if has_full_f else ' · f'} · optimum"
        layers = [
            (floor, [it.guarantee * at[0].lifetime for it in cells], "muted", ""),
            ("Slack: the paper's scaling", [it.paper for it in cells], "cut", ""),
            ("Won back by the tight scaling", [it.tight for it in cells], "outline", "/"),
            ("Won back by the optimal scaling", [it.optimal for it in cells], "awake", "."),
        ]
        base = [0.0] * len(cells)
        for name, tops, tone, hatching in layers:
            traces.append(_layer(name, x, base, tops, palette[tone], hatching))
            base = list(map(max, base, tops))
        stated = f"range {amount(scenario.range, scenario.length_unit, 4)}"
        traces.append(_optimum_line([at[0]] * len(cells), x, stated, palette["ink"], "solid"))
        if any(it.delta for it in cells) and all(it.delta in at for it in cells):
            wider = [at[it.delta] for it in cells]
            traces.append(_optimum_line(wider, x, "1 + δ times that", palette["ink"], "dash"))
    y_title = with_unit("Lifetime", scenario.lifetime_unit)
    return _by_setting(traces, along, y_title, FROM_ZERO)


def _layer(
    name: str, x: Sequence[str], base: Sequence[float], tops: Sequence[float], colour: str, hatching: str
) -> go.Bar:
    heights = [max(top - low, 0) for low, top in zip(base, tops, strict=True)]
    return go.Bar(
        x=x,
        y=heights,
        base=base,
        name=name,
        marker={"color": colour, "pattern": {"shape": hatching, "fillmode": "overlay"}},
        customdata=list(zip(heights, tops, strict=True)),
        hovertemplate="+%{customdata[0]:.3g}, to %{customdata[1]:.3g}" if any(base) else "%{y:.3g}",
    )


def _optimum_line(
    optima: Sequence[Optimum], x: Sequence[Any], where: str, colour: str, dash: str
) -> go.Scatter:
    proven = all(it.lifetime >= it.upper_bound * (1 - 1e-6) for it in optima)
    name = f"{'Optimum' if proven else 'Upper bound'} at {where}"
    return line(name, x, [it.upper_bound for it in optima], colour, dash, "circle").update(marker={"size": 5})


def places_and_cap(cells: Sequence[Cell], along: str, cell_name: str, palette: Palette) -> go.Figure:
    """Chart the places in the largest square under their cap, on a logarithmic axis."""
    cells = [it for it in cells if it.places]
    x: list[Any] = _labels(cells, along)
    caps = [it.place_cap if math.isfinite(it.place_cap) else math.nan for it in cells]
    measured = line(f"Measured in the largest {cell_name}", x, [it.places for it in cells], palette["cut"])
    traces = [measured.update(mode="lines+markers+text", textposition="bottom center")]
    if not all(map(math.isnan, caps)):
        cap = line("Cap: the most there can be", x, caps, palette["trouble"], symbol="diamond")
        traces.append(cap.update(mode="lines+markers+text", textposition="top right"))
    for trace in traces:
        trace.update(texttemplate="%{y:.3~s}", hovertemplate="%{y:,}", cliponaxis=False)
    highest = max([10, *(it for trace in traces for it in trace.y if not math.isnan(it))])
    axis = {"type": "log", "dtick": 1, "range": [0, math.log10(highest) + 0.4]}
    chart = _by_setting(traces, along, f"Places in a {cell_name}", axis)
    for place, most in enumerate(caps):
        if math.isnan(most):
            chart.add_annotation(text="no<br>cap", x=place, y=1, yref="paper", showarrow=False)
    return chart


def _labels(cells: Sequence[Cell], along: str) -> list[str]:
    return [f"{getattr(it, along):g}" for it in cells]


def _by_setting(traces: list[Any], along: str, y_title: str, y_axis: dict[str, Any]) -> go.Figure:
    return figure(
        traces,
        AXIS_TITLES[along],
        y_title,
        xaxis={"type": "category"},
        yaxis=y_axis,
        margin={"l": 0, "r": 34, "t": 8, "b": 0},
        barmode="overlay",
        hovermode="x unified",
        showlegend=True,
        dragmode=False,
    )


def against_sensors(timings: Sequence[RunTime], palette: Palette) -> go.Figure:
    """Chart each method's times, with the straight line through the origin and its largest run."""
    traces: list[go.Scatter] = []
    looks = {"paper": ("cut", "circle"), "exact": ("sensor", "square")}
    for method in dict.fromkeys(it.method for it in timings):
        x, y = zip(*sorted(it[1:] for it in timings if it.method == method), strict=True)
        name = title_of(method)
        tone, symbol = looks[method]
        ends = [0, x[-1]]
        straight = line(
            "In proportion to n", ends, [it * y[-1] / x[-1] for it in ends], palette["muted"], "dot"
        )
        traces += [
            straight.update(showlegend=not traces, hoverinfo="skip", hovertemplate=None, line={"width": 1.5}),
            line(name, x, y, palette[tone], symbol=symbol),
        ]
    return figure(traces, "Sensors, n", "Run time (s)", xaxis=FROM_ZERO, yaxis=FROM_ZERO)
