"""The map widgets and the charts, mounted in Streamlit."""

from collections.abc import Callable
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from pages.ui.state import guarded
from snlp_core.arrays import Points
from snlp_core.views import bundle
from snlp_core.views.charts import Palette
from snlp_core.views.sheet import Json

CHART_CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage"]], "toImageButtonOptions": {"scale": 2}}


def widget(data: Json, key: str, **handlers: Callable[[Any], object]) -> None:
    """Each handler hears the messages of its name."""
    # Registering belongs to one Streamlit runtime, and doing it again with the same code is harmless.
    component = st.components.v2.component("snlp", js=bundle.script(), css=bundle.style())

    def callback(name: str) -> Callable[[], None]:
        return guarded(lambda: (message := st.session_state[key].get(name)) and handlers[name](message))

    callbacks: dict[str, Any] = {f"on_{name}_change": callback(name) for name in handlers}
    component(key=key, data=data, **callbacks)


def stage(
    scene: Json,
    key: str,
    on_pick: Callable[[Points], object] = lambda place: None,
    on_frame: Callable[[int], object] = lambda frame: None,
) -> None:
    widget(
        scene,
        key,
        pick=lambda message: on_pick(np.array([message["x"], message["y"]], float)),
        frame=lambda message: on_frame(int(message["frame"])),
    )


def nearest(points: Points, place: Points) -> int:
    return int(np.hypot(*(points - place).T).argmin())


def palette() -> Palette:
    return bundle.PALETTES[st.context.theme.type or "light"]


def chart(figure: go.Figure, key: str | None = None) -> None:
    st.plotly_chart(figure, config=CHART_CONFIG, key=key)
