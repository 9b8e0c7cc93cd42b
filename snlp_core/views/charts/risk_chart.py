"""The chance that no gap has opened yet, against time."""

import numpy as np
import plotly.graph_objects as go

from snlp_core.analysis.risk.replay import SAFE, Risk
from snlp_core.views.charts.style import Palette, figure, line, see_through
from snlp_core.wording.quantities import with_unit


def chance_of_no_gap(risk: Risk, time_unit: str, palette: Palette) -> go.Figure:
    openings = np.sort(risk.first_gaps[risk.has_gap])
    times = [0.0, *openings.tolist(), risk.lifetime]
    chances = (100 * (1 - np.arange(len(openings) + 1) / risk.runs)).tolist()
    curve = line("No gap yet", times, [*chances, chances[-1]], palette["sensor"], fill="tozeroy")
    curve.update(
        line={"shape": "hv"},
        fillcolor=see_through(palette["sensor"]),
        hovertemplate="%{y:.3g}% at %{x:.3g}<extra></extra>",
    )
    safe = line("Safe", [0, risk.lifetime], [100 * SAFE] * 2, palette["muted"], "dot")
    safe.update(hoverinfo="skip", hovertemplate=None, line={"width": 1.5})
    return figure(
        [safe, curve],
        with_unit("Time", time_unit),
        "Chance of no gap",
        xaxis={"range": [0, risk.lifetime], "fixedrange": True},
        yaxis={"range": [0, 104], "tickvals": [0, 50, 100 * SAFE], "ticksuffix": "%", "fixedrange": True},
        showlegend=False,
    )
