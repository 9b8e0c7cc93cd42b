"""Covers: all squares side by side, and one square with its covers, its faces or its rounds."""

from functools import partial

import streamlit as st

from pages.ui.panels.shifts import chosen_shift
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
from snlp_core.lessons import guides
from snlp_core.lessons.inside import faces, trace
from snlp_core.lessons.lemmas import duality
from snlp_core.paper.stages import Stages
from snlp_core.views.scenes.cover_scene import cover_scene, square_at
from snlp_core.views.scenes.inside_scenes import face_scene, round_scene
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.squares_scene import squares_scene
from snlp_core.wording.quantities import amount, of_cells


def all_squares_view(visit: Visit) -> None:
    found, stages = paper_stages(visit)
    scenario = found.scenario
    cell = stages.tiling.name
    picture, notes = picture_and_notes()

    def open_square(place: Points) -> None:
        visit.go("covers", "covers")
        visit.focus["square"] = square_at(stages, shift, place)

    with notes:
        guide(*guides.squares_guide(stages))
        shift = _choose_shift(visit, stages)
        figures(**guides.partition_figures(scenario, stages, shift))
        aside(of_cells(guides.LABELS_NOTE, cell))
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
        notice, attempt, _ = guides.SQUARE_GUIDES[visit.view]
        guide(of_cells(notice, cell), attempt, "" if visit.view == "faces" else why)
    view = visit.view
    if view != "covers" and len(stages.squares[square].grid_points) > limits.GRID_POINTS_LOOKED_INTO.most:
        view = "covers"
        notes.info(of_cells(guides.TOO_FULL_NOTE, cell))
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
            _describe(found, stages, shift, square)
        elif view == "rounds":
            aside(of_cells(guides.ROUNDS_NOTE, cell))
        show_caveats(visit, found)


def _describe(found: Study, stages: Stages, shift: int, square: int) -> None:
    facts, notes = guides.square_facts(found, stages, shift, square)
    if not facts:
        st.info(notes[0])
        return
    figures(**facts)
    for note in notes:
        aside(note)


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
    names = guides.square_names(stages, shift)
    right.selectbox(
        f"{stages.tiling.name.capitalize()} (or click one)",
        format_func=names.__getitem__,
        **focused_choice("square", squares, square),
    )
    return shift, square
