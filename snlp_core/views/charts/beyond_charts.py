"""The load against the direction of the shift; the gap after a death; and the cost of organising by size."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from snlp_core.analysis.organising import Cost
from snlp_core.verifier.moments import ShareOverTime
from snlp_core.views.charts.style import FROM_ZERO, Palette, figure, line


def load_by_direction(
    directions: Sequence[int], loads: Sequence[int], most: int, chosen: int, palette: Palette
) -> go.Figure:
    load = loads[directions.index(chosen)]
    traces = [
        line("Worst load found", directions, loads, palette["cut"]),
        line("Bound", [directions[0], directions[-1]], [most, most], palette["trouble"], "dash"),
        line("Chosen", [chosen], [load], palette["ink"], symbol="circle", showlegend=False),
    ]
    return figure(traces, "Direction (°)", "Cells served", xaxis={"dtick": 15})


def gap_over_time(shares: ShareOverTime, round_length: float, rounds: int, palette: Palette) -> go.Figure:
    """Chart the unwatched part against the rounds. Round 1 runs from 1 to 2."""
    end = min(shares.times[-1], rounds * round_length)
    unwatched = (100 * (1 - shares.shares)).round(6)
    is_shown = (shares.times[:-1] < end) & np.append(True, np.diff(unwatched) != 0)
    times = np.append(shares.times[:-1][is_shown], end)
    levels = unwatched[is_shown].tolist()
    steps = line("Unwatched", (1 + times / round_length).tolist(), [*levels, levels[-1]], palette["trouble"])
    steps.update(line={"shape": "hv", "width": 1.5}, fill="tozeroy", showlegend=False)
    return figure([steps], "Round", "Unwatched (%)", yaxis=FROM_ZERO)


def cost_by_size(costs: Sequence[Cost], palette: Palette) -> go.Figure:
    sizes = [cost.sensors for cost in costs]
    messages = [cost.messages_each for cost in costs]
    ticks = [cost.ticks for cost in costs]
    traces = [
        line("Messages for each sensor", sizes, messages, palette["cut"], symbol="circle"),
        line("Ticks until all have a schedule", sizes, ticks, palette["sensor"], symbol="square"),
    ]
    return figure(traces, "Sensors, n", "Messages, or ticks", xaxis=FROM_ZERO, yaxis=FROM_ZERO)
