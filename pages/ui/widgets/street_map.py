"""The switch for the street map. It belongs to the session, so no link or file can turn it on."""

import streamlit as st

from pages.ui.session.controls import bound
from pages.ui.text import aside
from snlp_core.errors import InputError
from snlp_core.views.scenes.messages import TileServer
from snlp_core.views.scenes.tile_server import tile_server

_CHOSEN = "chosen_tile_server"


def street_map_switch(key: str = "street_map") -> None:
    try:
        server = tile_server()
    except InputError as error:
        aside(f"There is no street map. {error}")
        return

    chosen = st.session_state.setdefault(_CHOSEN, {})

    def switch(is_on: bool) -> None:
        chosen["server"] = server if is_on else None

    st.toggle("Street map", **bound(key, chosen_tile_server() is not None, switch))
    aside(f"When on, your browser asks {server['host']}, which learns where you look.")


def chosen_tile_server() -> TileServer | None:
    """Return the tile server, or None until the visitor switches the street map on."""
    return st.session_state.get(_CHOSEN, {}).get("server")
