"""What all the Plotly figures share."""

from typing import Any

import plotly.graph_objects as go

Palette = dict[str, str]


def figure(traces: list[Any], x_title: str, y_title: str, **layout: Any) -> go.Figure:
    return go.Figure(
        traces,
        {
            "margin": {"l": 0, "r": 8, "t": 8, "b": 0},
            "font": {"size": 14},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.01,
                "yanchor": "bottom",
                "font": {"size": 13},
                "traceorder": "normal",
            },
            "xaxis": _axis(x_title) | layout.pop("xaxis", {}),
            "yaxis": _axis(y_title) | layout.pop("yaxis", {}),
            **layout,
        },
    )


def _axis(title: str) -> dict[str, Any]:
    return {"title": {"text": as_text(title), "standoff": 6}, "tickfont": {"size": 13}}


def as_text(text: str) -> str:
    """Plotly reads a subset of HTML, and %{...} in templates."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("{", "&#123;")


def see_through(colour: str) -> str:
    return f"rgba({', '.join(map(str, bytes.fromhex(colour[1:])))}, 0.15)"


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title
