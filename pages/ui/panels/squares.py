"""Covers: all squares side by side, and one square with its covers, its faces or its rounds."""

from functools import partial

import streamlit as st

from pages.ui.panels.shifts import chosen_shift
from pages.ui.panels.square_facts import describe_square
from pages.ui.session.controls import bound, focused_choice
from pages.ui.session.current_study import paper_stages, show_caveats
from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, figures, plain
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import stage
from snlp_core import limits
from snlp_core.analysis.study import Study
from snlp_core.arrays import Points
from snlp_core.lessons.inside import faces, trace
from snlp_core.lessons.lemmas import duality
from snlp_core.paper.stages import Stages
from snlp_core.views.scenes.cover_scene import cover_scene, square_at
from snlp_core.views.scenes.inside_scenes import face_scene, round_scene
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.squares_scene import squares_scene
from snlp_core.wording.quantities import amount, of_cells

_GUIDES = {
    "covers": (
        "Each square takes turns among its own covers. A partition lasts as long as its weakest square.",
        "Point at a cover in the strip under the map. Its sensors light up.",
    ),
    "faces": (
        "An area has endless points, but few kinds of point. A face that has all the watchers of another "
        "is watched whenever that one is, so it needs no row in the matrix.",
        "Step to the last frame. A face that matters has fewer watchers than any next to it.",
    ),
    "rounds": (
        "There are too many covers to list. So an LP prices the sensors, a search finds a cover that costs "
        "less than 1, and the LP takes it in. When there is none, the schedule is optimal.",
        "Play the rounds, and watch the prices gather on the scarcest sensors.",
    ),
}


def all_squares_view(visit: Visit) -> None:
    found, stages = paper_stages(visit)
    scenario = found.scenario
    cell = stages.tiling.name
    picture, notes = picture_and_notes()

    def open_square(place: Points) -> None:
        visit.go("covers", "covers")
        visit.focus["square"] = square_at(stages, shift, place)

    with notes:
        guide(
            f"All {cell}s work at once, each with its own covers. The weakest ends the partition.",
            f"Click a {cell} to see its covers.",
        )
        shift = _choose_shift(visit, stages)
        partition = stages.partition_of(shift)
        figures(
            **{f"{cell.capitalize()}s": f"{len(stages.partitions[partition].squares):,}"},
            The_partition=amount(stages.loads.lifetimes[partition], scenario.lifetime_unit),
        )
        aside(
            f"A {cell}'s label is a proven limit on what it could last alone. "
            "None is solved beyond the whole scenario's bottleneck, since more would go unused."
        )
        show_caveats(visit, found)
    with picture:
        scene = squares_scene(scenario, stages, shift)
        scene["plays"] = "stopped" not in visit.focus and not visit.is_at_linked_step
        scene["frame"] = int(visit.focus.get("stopped", 0))
        scene["clickable"] = True
        stage(
            scene,
            "squares_map",
            on_pick=open_square,
            on_frame=lambda frame: visit.focus.update(stopped=frame),
        )


def square_view(visit: Visit) -> None:
    found, stages = paper_stages(visit)
    scenario = found.scenario
    cell = stages.tiling.name
    picture, notes = picture_and_notes()
    with notes:
        explanation = st.container()
        shift, square = _choose_square(visit, stages)
    with explanation:
        solved = stages.solved[square]
        why = duality(amount(solved.bottleneck_supply, scenario.lifetime_unit), plain) if solved else ""
        notice, attempt = _GUIDES[visit.view]
        guide(of_cells(notice, cell), attempt, "" if visit.view == "faces" else why)
    view = visit.view
    if view != "covers" and len(stages.squares[square].grid_points) > limits.GRID_POINTS_LOOKED_INTO.most:
        view = "covers"
        notes.info(f"This {cell} has too many sensors to look into. Make the {cell}s small, or raise δ.")
    with picture:
        stage(
            {
                **_scene(view, found, stages, shift, square),
                "frame": int(visit.focus.get("frame", 0)),
                "clickable": True,
            },
            f"{visit.view}_map",
            on_pick=lambda place: _turn_to(visit, square, square_at(stages, shift, place)),
            on_frame=lambda frame: visit.focus.update(frame=frame),
        )
    with notes:
        if visit.view == "covers":
            describe_square(scenario, stages, shift, square, found.settings.inner)
        elif view == "rounds":
            aside(f"This is the solver's own column generation, run alone on this {cell}, one cover a round.")
        show_caveats(visit, found)


def _turn_to(visit: Visit, before: int, square: int) -> None:
    if square != before:
        visit.focus.update(square=square, frame=0)


def _scene(view: str, found: Study, stages: Stages, shift: int, square: int) -> Scene:
    scenario = found.scenario
    seconds = limits.APP_FIRST_SOLVE
    # What is set aside for sleep depends on every setting.
    settings = found.settings if scenario.has_overheads else found.settings.delta
    key = view, scenario.fingerprint, settings, stages.squares[square].outline
    if view == "faces":
        return face_scene(
            scenario, stages, shift, square, run_cached(key, partial(faces, stages, square), seconds)
        )
    if view == "rounds" and (steps := run_cached(key, partial(trace, stages, square), seconds)):
        return round_scene(scenario, stages, shift, square, steps)
    return cover_scene(scenario, stages, shift, square)


def _choose_shift(visit: Visit, stages: Stages) -> int:
    """Offer the shifts and return the chosen one. The focus counts from 0, and the page from 1."""
    shift = chosen_shift(visit, stages)
    st.number_input(
        "Shift", 1, stages.k, **bound("focus_shift", shift + 1, lambda new: visit.focus.update(shift=new - 1))
    )
    return shift


def _choose_square(visit: Visit, stages: Stages) -> tuple[int, int]:
    left, right = st.columns([2, 3])
    with left:
        shift = _choose_shift(visit, stages)
    partition = stages.partition_of(shift)
    squares = stages.partitions[partition].squares
    weakest = stages.weakest_square(partition)
    square = visit.chosen("square", squares, lambda: weakest)
    names = {
        it: f"{number} of {len(squares)}{', weakest' if it == weakest else ''}"
        for number, it in enumerate(squares, 1)
    }
    right.selectbox(
        f"{stages.tiling.name.capitalize()} (or click one)",
        format_func=names.__getitem__,
        **focused_choice("square", squares, square),
    )
    return shift, square
