"""Each method's lifetime as a share of the upper bound at its own range."""

from collections.abc import Sequence

import plotly.graph_objects as go

from snlp_core.study import Study
from snlp_core.views.charts import Palette, as_text, figure
from snlp_core.words import METHOD_NAMES, amount, percent


def shared_bound(study: Study, studies: Sequence[Study]) -> float:
    """The least bound that any method proved at this study's range or a larger one."""
    return min(it.result.upper_bound for it in studies if it.result.range >= study.result.range)


def share_chart(studies: Sequence[Study], palette: Palette) -> go.Figure:
    traces = []
    for name, tone, has_extra in (
        ("At the stated range", "sensor", False),
        ("With extra range", "cut", True),
    ):
        own = [it for it in studies if (it.result.range > it.scenario.range) == has_extra]
        shares = [it.result.lifetime / (shared_bound(it, studies) or 1) for it in own]
        texts = [
            f"{percent(share)}: {amount(it.result.lifetime, it.scenario.time_unit)}"
            for share, it in zip(shares, own, strict=True)
        ]
        traces.append(
            go.Bar(
                x=shares,
                y=[METHOD_NAMES[it.result.method] for it in own],
                text=[as_text(it) for it in texts],
                name=name,
                orientation="h",
                marker_color=palette[tone],
                insidetextfont={"color": palette["paper"]},
                hoverinfo="skip",
            )
        )
    order = {
        "categoryorder": "array",
        "categoryarray": list(METHOD_NAMES.values()),
        "range": [len(METHOD_NAMES) - 0.5, -0.5],
        "type": "category",
    }
    share = {"range": [0, 1], "tickformat": ".0%", "showgrid": True}
    title = "Share of the bound at its range"
    return figure(traces, title, "", xaxis=share, yaxis=order, barmode="overlay", dragmode=False)
