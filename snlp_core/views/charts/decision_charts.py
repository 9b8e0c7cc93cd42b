"""Lifetime against what the user may change: the number of sensors added, and the share to be watched."""

from collections.abc import Iterable, Sequence

import plotly.graph_objects as go

from snlp_core.analysis.planner.plans import Proposal
from snlp_core.analysis.study import Study
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.views.charts.style import FROM_ZERO, Palette, figure, line
from snlp_core.wording.quantities import amount, with_unit

_HOVER = "%{x} more: %{y:.4g}<extra></extra>"
_TARGET_PIXELS = 44  # A click anywhere near a point takes it.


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
        with_unit("Lifetime", proposal.given.lifetime_unit),
        xaxis={"tickformat": "d", "dtick": 1 if max(best) <= 6 else None, "fixedrange": True},
        yaxis={"rangemode": "tozero", "fixedrange": True},
    )


def against_share(
    scenario: Scenario, studies: Sequence[Study], shares: Sequence[float], palette: Palette
) -> go.Figure:
    """Chart the studies on an axis that spans all `shares` to come. A point's custom data is its share."""
    studies = sorted(studies, key=lambda study: study.scenario.share)
    x = [round(100 * study.scenario.share, 6) for study in studies]
    lifetimes = [study.result.lifetime for study in studies]
    bounds = [study.result.upper_bound for study in studies]
    always_on = [(at, study.blackout.time) for at, study in zip(x, studies, strict=True) if study.blackout]
    times = [time for _, time in always_on]
    chosen = [index for index, study in enumerate(studies) if study.scenario.share == scenario.share]
    traces = [
        line("Taking turns", x, lifetimes, palette["sensor"], symbol="circle"),
        line("No schedule outlasts", x, bounds, palette["trouble"], "dot"),
        line("All sensors always on", [at for at, _ in always_on], times, palette["muted"]),
        go.Scatter(
            x=[x[index] for index in chosen],
            y=[lifetimes[index] for index in chosen],
            name="Chosen",
            mode="markers",
            marker={"symbol": "circle-open", "size": 20, "color": palette["ink"], "line": {"width": 2}},
        ),
    ]
    for trace in traces:
        trace.update(hoverinfo="skip", hovertemplate=None, unselected={"marker": {"opacity": 1}})
    clickable = go.Scatter(
        x=x,
        y=lifetimes,
        customdata=[[study.scenario.share] for study in studies],
        mode="markers",
        marker={"size": _TARGET_PIXELS, "opacity": 0},
        showlegend=False,
        hovertemplate="Watch %{x}%: %{y:.3g}<extra></extra>",
    )
    labels = [
        {"x": at, "y": value, "text": amount(value), "showarrow": False, "xshift": -17, "yshift": -15}
        for at, value in zip(x, lifetimes, strict=True)
    ]
    low, high = 100 * min(shares, default=0), 100 * max(shares, default=1)
    margin = 0.06 * (high - low) or 1
    return figure(
        [*traces, clickable],
        "Share watched at every moment",
        with_unit("Lifetime", scenario.lifetime_unit),
        xaxis={"ticksuffix": "%", "range": [low - margin, high + margin / 2]},
        yaxis=FROM_ZERO,
        annotations=labels,
        dragmode=False,
    )
