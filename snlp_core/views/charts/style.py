"""What all the Plotly figures share."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

Palette = dict[str, str]
FROM_ZERO = {"rangemode": "tozero"}


def figure(traces: list[Any], x_title: str, y_title: str, **layout: Any) -> go.Figure:
    return go.Figure(
        traces,
        {
            "margin": {"l": 0, "r": 8, "t": 8, "b": 0},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1,
                "yref": "container",
                "yanchor": "top",
                "traceorder": "normal",
            },
            "xaxis": _axis(x_title) | layout.pop("xaxis", {}),
            "yaxis": _axis(y_title) | layout.pop("yaxis", {}),
            **layout,
        },
    )


def _axis(title: str) -> dict[str, Any]:
    return {"title": {"text": as_text(title), "standoff": 10}}


def as_text(text: str) -> str:
    """Escape a text for Plotly, which reads a subset of HTML, and %{...} in templates."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("{", "&#123;")


def saved_as(chart: go.Figure, name: str, caption: str) -> go.Figure:
    """Give the chart's file a name and a caption, for `plotly_saving.js`. The page shows neither."""
    return chart.update_layout(meta={"name": name, "caption": as_text(caption)})


def see_through(colour: str, opacity: float = 0.15) -> str:
    return f"rgba({', '.join(map(str, bytes.fromhex(colour[1:])))}, {opacity})"


def inked(chart: go.Figure, palette: Palette, size: int) -> go.Figure:
    """Set all the chart's text in the page's own ink, which Streamlit would otherwise fade."""
    font = {"color": palette["ink"], "size": size}
    axis = {"tickfont": font, "title": {"font": font}}
    # A downloaded picture lacks the page's web font, and a wider one in its place would be cut off.
    legend = {"font": font | {"family": "Arial, Helvetica, sans-serif"}}
    return chart.update_layout(font=font, legend=legend, xaxis=axis, yaxis=axis)


def line(
    name: str,
    x: Sequence[float],
    y: Sequence[float],
    colour: str,
    dash: str = "solid",
    symbol: str = "",
    **rest: Any,
) -> go.Scatter:
    return go.Scatter(
        x=list(x),
        y=list(y),
        name=as_text(name),
        mode="lines+markers" if symbol else "lines",
        line={"color": colour, "dash": dash, "width": 2.5},
        marker={"symbol": symbol or "circle", "size": 9},
        hovertemplate="%{y:.4g}",
        **rest,
    )
