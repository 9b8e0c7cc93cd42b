"""Each method's lifetime, inside the upper bound at its own range."""

from collections.abc import Sequence

import plotly.graph_objects as go

from snlp_core.analysis.study import Study
from snlp_core.methods.registry import title_of
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.views.charts.style import Palette, as_text, figure, see_through
from snlp_core.wording.quantities import amount, percent, with_unit


def shared_bound(study: Study, studies: Sequence[Study]) -> float:
    """Return the least bound that any method proved at this study's range or a larger one."""
    return min(it.result.upper_bound for it in studies if it.result.range >= study.result.range)


def lifetime_chart(
    scenario: Scenario, wanted: Sequence[Settings], studies: Sequence[Study], palette: Palette
) -> go.Figure:
    """Chart the lifetimes as bars. Each of the `wanted` has its row, also while it is being solved."""

    def bars(name: str, own: Sequence[Study], lengths: list[float], **look: object) -> go.Bar:
        rows = [_row_label(it.settings) for it in own]
        return go.Bar(x=lengths, y=rows, name=as_text(name), orientation="h", hoverinfo="x", **look)

    bounds = [shared_bound(it, studies) for it in studies]
    traces = [
        bars("Upper bound at that range", studies, bounds, marker_color=see_through(palette["muted"], 0.2))
    ]
    for reach in sorted({it.result.range for it in studies}):
        own = [it for it in studies if it.result.range == reach]
        extra = reach / scenario.range - 1
        length = amount(reach, scenario.length_unit, 4)
        name = f"With {percent(extra)} more range, {length}" if extra else f"At the stated range, {length}"
        lifetimes = [it.result.lifetime for it in own]
        where = f" at {length}" if scenario.length_unit else f" at range {length}"
        labels = [amount(it, scenario.lifetime_unit) + (where if extra else "") for it in lifetimes]
        look = {
            "marker_color": palette["cut" if extra else "sensor"],
            "text": [as_text(label) for label in labels],
            "insidetextfont": {"color": palette["paper"]},
            "cliponaxis": False,
        }
        traces.append(bars(name, own, lifetimes, **look))
    order = {
        "type": "category",
        "categoryarray": [_row_label(settings) for settings in wanted],
        "range": [len(wanted) - 0.5, -0.5],
    }
    title = with_unit("Lifetime", scenario.lifetime_unit)
    axis = {"rangemode": "nonnegative", "showgrid": True}
    return figure(traces, title, "", xaxis=axis, yaxis=order, barmode="overlay", dragmode=False)


def _row_label(settings: Settings) -> str:
    """Label a row, briefly enough for a phone. A k by hand stands under the method as published."""
    return as_text(title_of(settings.method)) if settings.k is None else f"… with k = {settings.k} by hand"
