"""The pages and their views: their order, their names and their addresses.

Lesson links hold the keys of pages and views, so those never change. A view that another takes over stays in
`_FOLDED`.
"""

from collections.abc import Container
from copy import copy
from pathlib import Path
from typing import NamedTuple

import streamlit as st


class Page(NamedTuple):
    """Its script is `pages/KEY.py`, and its address `/KEY`."""

    title: str
    views: dict[str, str]


_PAGES = {
    "overview": Page(
        "Overview", {"race": "Race", "limits": "What limits this network?", "share": "By share"}
    ),
    "design": Page(
        "Design", {"draw": "Draw", "table": "Table", "import": "Import files", "hardware": "Hardware"}
    ),
    "snap": Page("Snap", {"grid": "Grid", "wall": "Beside a wall"}),
    "partitions": Page("Partitions", {"shifts": "Shifts", "slip": "Test the proof", "exercise": "Exercise"}),
    "covers": Page(
        "Covers",
        {
            "squares": "All squares",
            "covers": "One square",
            "faces": "Faces",
            "rounds": "Rounds",
            "exercise": "Exercise",
        },
    ),
    "schedule": Page(
        "Schedule", {"play": "Play", "space": "In 3-D", "timetable": "Timetable", "exercise": "Exercise"}
    ),
    "tradeoffs": Page(
        "Trade-offs",
        {"heat": "Gain and price", "theorem": "Theorem 1", "size": "By size", "exercise": "Exercise"},
    ),
    "plan": Page("Plan", {"add": "Add sensors", "failures": "What if one fails?", "risk": "Will it hold?"}),
    "compare": Page(
        "Compare", {"table": "All methods", "pair": "Side by side", "simpler": "Why not something simpler?"}
    ),
    "hardness": Page("Hardness", {"prices": "Hunt for a cheap cover", "proof": "What is proved"}),
    "beyond": Page(
        "Beyond",
        {
            "hexagons": "Hexagons",
            "direction": "Turn the shift",
            "organise": "Self-organising",
            "messages": "By size",
        },
    ),
}
PAGES = {key: page.title for key, page in _PAGES.items()}
VIEWS = {key: page.views for key, page in _PAGES.items()}
_FOLDED: dict[tuple[str, str], tuple[str, dict[str, float]]] = {
    ("tradeoffs", "epsilon"): ("theorem", {"along": 0}),
    ("tradeoffs", "delta"): ("theorem", {"along": 1}),
    ("tradeoffs", "cost"): ("heat", {}),
}
_SLIDES = [(page, view) for page in PAGES for view in VIEWS[page]]
_FOR_TYPING = {("design", "table"), ("design", "import"), ("design", "hardware"), ("schedule", "timetable")}
_UNDER_MORE = ("compare", "hardness", "beyond")
_FOLDER = Path(__file__).resolve().parent.parent


def page_of(key: str) -> st.Page:
    """Return Streamlit's page. Each visitor keeps theirs, since making one asks the disk several times."""
    pages: dict[str, st.Page] = st.session_state.setdefault("pages", {})
    if key not in pages:
        pages[key] = st.Page(_FOLDER / f"{key}.py", title=PAGES[key], url_path=key, default=key == "overview")
    return copy(pages[key])  # Running a page uses it up, and an overtaken run may still be under way.


def linked_view(page: str, view: str) -> tuple[str, dict[str, float]]:
    """Return the view that a link's key opens, and the focus with which it shows what the link meant."""
    return _FOLDED.get((page, view), (view, {}))


def route() -> st.Page:
    """Draw the menu, and return the page that the browser asks for."""
    menu = {
        "": [page_of(key) for key in PAGES if key not in _UNDER_MORE],
        "More": [page_of(key) for key in _UNDER_MORE],
    }
    return st.navigation(menu, position="top")


def neighbour(key: str, step: int) -> str | None:
    place = list(PAGES).index(key) + step
    return list(PAGES)[place] if 0 <= place < len(PAGES) else None


def next_slide(page: str, view: str, step: int, hidden: Container[tuple[str, str]] = ()) -> tuple[str, str]:
    """Return the page and view that a clicker leads to. It passes over exercises and views for typing."""
    place = _SLIDES.index((page, view))
    ahead = _SLIDES[place + 1 :] if step > 0 else _SLIDES[:place][::-1]
    shown = (
        slide
        for slide in ahead
        if slide[1] != "exercise" and slide not in _FOR_TYPING and slide not in hidden
    )
    return next(shown, (page, view))
