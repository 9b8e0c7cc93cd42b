"""The map widgets and the charts, mounted in Streamlit."""

from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from pages.ui.session.controls import guarded, widget_value
from pages.ui.session.inbox import inbox
from pages.ui.session.state import visit
from pages.ui.widgets.media_files import picture_address, widget_script
from pages.ui.widgets.street_map import chosen_tile_server
from snlp_core.arrays import Points
from snlp_core.views.charts.style import Palette, inked
from snlp_core.views.scenes.messages import (
    Beneath,
    Dialled,
    FrameShown,
    Mail,
    Order,
    Pick,
    Rest,
    Scene,
    ShellOrders,
    Show,
)
from snlp_core.views.web import bundle

# plotly_saving.js finds the button by these words, and offers the formats.
_CHART_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage"]],
    "locale": "en",
    "locales": {"en": {"dictionary": {"Download plot as a PNG": "Save as a picture"}}},
}


def widget(data: Order, key: str, **handlers: Callable[[Any], object]) -> None:
    """Mount a widget. Each handler hears its letters of that name."""
    inbox().listen(visit().slide, key, handlers)
    _mount(data, key)


def shell(orders: ShellOrders, receive: Callable[[Mail], object]) -> None:
    """Mount the one widget that talks to Streamlit. It brings the letters of all the others."""

    def hear() -> None:
        if mail := (widget_value("shell") or {}).get("mail"):
            receive(mail)

    _mount(orders, "shell", on_mail_change=hear)


def _mount(data: Order, key: str, **callbacks: Any) -> None:
    # Registering belongs to one Streamlit runtime, and doing it again with the same code is harmless.
    component = st.components.v2.component("snlp", js=widget_script(), css=bundle.style())
    message: dict[str, Any] = {**data, "key": key, "slide": visit().slide}
    if message.get("beneath"):
        message["beneath"] = _for_the_app(message["beneath"], key)
    # Streamlit tests each list against some twenty kinds of table, but passes over tuples.
    message = {name: tuple(part) if isinstance(part, list) else part for name, part in message.items()}
    component(key=key, data=message, **callbacks)


def _for_the_app(beneath: Beneath, key: str) -> Beneath:
    """Return the layers with the picture as an address, so that it is not sent with every change."""
    beneath = beneath.copy()
    if "source" in beneath:
        beneath["source"] = picture_address(beneath["source"], key)
    if "centre" in beneath and (server := chosen_tile_server()) is not None:
        beneath["tiles"] = server
    return beneath


def stage(
    scene: Scene,
    key: str,
    on_pick: Callable[[Points], object] = lambda place: None,
    on_frame: Callable[[int], object] = lambda frame: None,
    on_delta: Callable[[float], object] = lambda delta: None,
) -> None:
    def hear_pick(message: Pick) -> None:
        on_pick(np.array([message["x"], message["y"]], float))

    def hear_frame(message: FrameShown) -> None:
        on_frame(int(message["frame"]))

    def hear_delta(message: Dialled) -> None:
        on_delta(float(message["delta"]))

    widget(scene, key, pick=hear_pick, frame=hear_frame, delta=hear_delta)


def nearest(points: Points, place: Points) -> int:
    return int(np.hypot(*(points - place).T).argmin())


def palette() -> Palette:
    return bundle.PALETTES[st.context.theme.type or "light"]


def chart(figure: go.Figure, key: str, height: int) -> None:
    st.plotly_chart(inked(figure, palette(), 12), config=_CHART_CONFIG, key=key, height=height)


def big_chart(figure: go.Figure, key: str, on_click: Callable[[Any], object] | None = None) -> None:
    """Draw a chart that fills the place of a map. `on_click` hears a point's custom data."""

    def hear() -> None:
        for point in widget_value(key)["selection"]["points"][-1:]:
            if on_click and "customdata" in point:
                on_click(point["customdata"])

    figure = inked(figure, palette(), 20 if visit().presenting else 14)
    clicks: dict[str, Any] = {"on_select": guarded(hear), "selection_mode": "points"} if on_click else {}
    with st.container(key=f"big_chart_{key}", height=500, border=False):
        st.plotly_chart(figure, config=_CHART_CONFIG, key=key, height="stretch", **clicks)


def player(show: Show, key: str) -> None:
    """Draw the animation: paused where the visitor or a lesson left it or where it asks, or playing."""
    focus = visit().focus

    def hear_rest(message: Rest) -> None:
        focus.pop("moment", None)
        if message["time"] is not None:
            focus["moment"] = message["time"]

    widget({**show, "startAt": focus.get("moment", show.get("startAt"))}, key, rest=hear_rest)
