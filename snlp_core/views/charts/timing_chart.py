"""Run time against the number of sensors."""

from collections.abc import Sequence

import plotly.graph_objects as go

from snlp_core.analysis.sweep import Timing
from snlp_core.methods.registry import title_of
from snlp_core.views.charts.style import Palette, figure, line


def against_sensors(timings: Sequence[Timing], palette: Palette, *, logarithmic: bool = False) -> go.Figure:
    """Chart each method's times, with the straight line through the origin and its largest run."""
    traces: list[go.Scatter] = []
    looks = {"paper": ("cut", "circle"), "exact": ("sensor", "square"), "floor": ("muted", "diamond")}
    for method in dict.fromkeys(it.method for it in timings):
        x, y = zip(*sorted(it[1:] for it in timings if it.method == method), strict=True)
        tone, symbol = looks[method]
        ends = [x[0] if logarithmic else 0, x[-1]]
        straight = line(
            "In proportion to n", ends, [it * y[-1] / x[-1] for it in ends], palette["muted"], "dot"
        )
        traces += [
            straight.update(showlegend=not traces, hoverinfo="skip", hovertemplate=None, line={"width": 1.5}),
            line(
                "Floor: listing the overlapping pairs" if method == "floor" else title_of(method),
                x,
                y,
                palette[tone],
                symbol=symbol,
            ),
        ]
    axis = {"type": "log", "dtick": 1} if logarithmic else {"rangemode": "tozero"}
    return figure(traces, "Sensors, n", "Run time (s)", xaxis=axis, yaxis=axis)
