"""What all the Plotly figures share."""

from typing import Any

import plotly.graph_objects as go

Palette = dict[str, str]


def figure(traces: list[Any], height: int, x_title: str, y_title: str, **layout: Any) -> go.Figure:
    return go.Figure(
        traces,
        {
            "height": height,
            "margin": {"l": 0, "r": 8, "t": 8, "b": 0},
            "font": {"size": 14},
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
            "xaxis": {"title": {"text": as_text(x_title), "standoff": 6}} | layout.pop("xaxis", {}),
            "yaxis": {"title": {"text": as_text(y_title), "standoff": 6}} | layout.pop("yaxis", {}),
            **layout,
        },
    )


def as_text(text: str) -> str:
    """Plotly reads a subset of HTML, and %{...} in templates."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("{", "&#123;")


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title
