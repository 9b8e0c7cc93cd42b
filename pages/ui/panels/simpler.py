"""Compare: three shortcuts, each of which fails once the student takes it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from pages.ui.session.controls import bound, bound_picks, into_focus
from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, plain
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import stage
from snlp_core.lessons.shortcuts import NoExtraRange, OnePartition, OnlyDisjoint, Shortcut
from snlp_core.runtime.budget import Budget
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.shortcut_scenes import gap_scene, overdraft_scene, waste_scene


class _Failure(NamedTuple):
    name: str
    temptation: str
    switch: str
    moral: str
    solved: Callable[[Budget], Shortcut]
    scene: Callable[[Any, bool], Scene]


# Links count places in this list.
_FAILURES = (
    _Failure(
        "Snapping",
        "Snapping moves each sensor only a little. Why pay for that with extra range?",
        "Snap without the extra range",
        "The solver counts on discs round grid points, where the sensors are not. δ pays for the move.",
        NoExtraRange.solved,
        gap_scene,
    ),
    _Failure(
        "Partitions",
        "One partition already cuts the area into small squares. Why solve several?",
        "Use one partition",
        "Each square spends a sensor near its edge as if it were its own. Shifted cuts spread that load.",
        OnePartition.solved,
        overdraft_scene,
    ),
    _Failure(
        "Covers",
        "Any two of these sensors watch all three targets. Why not form fixed teams?",
        "Allow only disjoint covers",
        "The third sensor has nobody left to work with. Covers that overlap use every battery up.",
        OnlyDisjoint.solved,
        waste_scene,
    ),
)


def simpler_view(visit: Visit) -> None:
    places = range(len(_FAILURES))
    place = visit.chosen("failure", places, lambda: 0)
    failure = _FAILURES[place]
    switch = f"shortcut_{place}"
    is_taken = bool(visit.focus.get(switch))
    shortcut = run_cached(("shortcut", place), failure.solved, is_light=True)
    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        st.segmented_control(
            "Simplify",
            places,
            format_func=lambda index: _FAILURES[index].name,
            required=True,
            width="stretch",
            **bound_picks("focus_failure", place, into_focus("failure")),
        )
        guide(failure.temptation)
        st.toggle(failure.switch, **bound(switch, is_taken, lambda on: visit.focus.update({switch: int(on)})))
        mark = shortcut.mark(is_taken)
        (st.success if mark.right else st.error)(plain(mark.why))
        if is_taken:
            st.markdown(plain(failure.moral))
        aside("A small instance of its own: the side bar plays no part.")
    with picture:
        stage(failure.scene(shortcut, is_taken), "shortcut_map")
