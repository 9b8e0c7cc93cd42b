"""Lifetime against the number of sensors added."""

from collections.abc import Iterable

import plotly.graph_objects as go

from snlp_core.analysis.planner.plans import Proposal
from snlp_core.limits import TOLERANCE
from snlp_core.views.charts.style import Palette, figure, line, with_unit

_HOVER = "%{x} more: %{y:.4g}<extra></extra>"


def lifetime_against_added(
    proposal: Proposal, solved: Iterable[tuple[int, float]], palette: Palette
) -> go.Figure:
    """Chart the solves. One that fewer sensors beat is left out, since its search fell short."""
    own = proposal.added, proposal.result.lifetime
    best: dict[int, float] = {}
    for added, lifetime in sorted([(0, proposal.given_lifetime), own, *solved]):
        if lifetime >= max(best.values(), default=0) * (1 - TOLERANCE):
            best[added] = lifetime
    curve = line("Best found", list(best), list(best.values()), palette["sensor"], symbol="circle")
    plan = line("This plan", own[:1], own[1:], palette["awake"], symbol="circle")
    traces = [
        curve.update(hovertemplate=_HOVER, marker={"size": 7}, showlegend=False),
        plan.update(hovertemplate=_HOVER, mode="markers", marker={"size": 14}),
    ]
    if proposal.wanted is not None:
        wanted = line("Needed", [0, max(*best, own[0])], [proposal.wanted] * 2, palette["muted"], "dot")
        traces.insert(0, wanted.update(hoverinfo="skip", hovertemplate=None, line={"width": 1.5}))
    return figure(
        traces,
        "Sensors added",
        with_unit("Lifetime", proposal.given.time_unit),
        xaxis={"tickformat": "d", "dtick": 1 if max(best) <= 6 else None, "fixedrange": True},
        yaxis={"rangemode": "tozero", "fixedrange": True},
    )
