"""The pages, their order and their addresses."""

from pathlib import Path

import streamlit as st

PAGES = {
    "overview": "Overview",
    "design": "Design",
    "snap": "Snap",
    "partitions": "Partitions",
    "covers": "Covers",
    "schedule": "Schedule",
}
_FOLDER = Path(__file__).resolve().parent.parent


def page_of(key: str) -> st.Page:
    return st.Page(_FOLDER / f"{key}.py", title=PAGES[key], url_path=key, default=key == "overview")


def route() -> st.Page:
    st.session_state["routed"] = True
    return st.navigation([page_of(key) for key in PAGES], position="top")


def ensure_routed() -> None:
    """With a pages/ folder, a deep link on a cold server skips app.py. This leads it back."""
    if "routed" not in st.session_state:
        route()
        st.rerun()


def neighbour(key: str, step: int) -> str | None:
    place = list(PAGES).index(key) + step
    return list(PAGES)[place] if 0 <= place < len(PAGES) else None
