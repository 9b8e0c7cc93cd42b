"""The exercises. Each has an instance of its own, made from a seed that a link carries."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
import shapely
import streamlit as st

from pages.ui.session.controls import bound, bound_picks, focused
from pages.ui.session.jobs import run_cached
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, plain
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import nearest, stage
from snlp_core.lessons.exercises import ByHand, CountTheSquares, FindTheBottleneck, Mark, MeetTheGuarantee
from snlp_core.solvers.solution import TimedCovers
from snlp_core.views.scenes import exercise_scenes as scenes

Instance = TypeVar("Instance")
_SEEDS = range(1, 10**6)


def seeded(visit: Visit, make: Callable[[int], Instance]) -> tuple[Instance, dict[str, Any]]:
    """Return the instance for the visit's seed, and the student's work on it so far."""
    seed = visit.chosen("seed", _SEEDS, lambda: 1)
    work = st.session_state.setdefault(f"work_{visit.page}", {})
    if work.get("seed") != seed:
        work.clear()
        work["seed"] = seed
    return run_cached((make.__qualname__, seed), lambda _: make(seed)), work


def seed_input(work: dict[str, Any]) -> None:
    st.number_input(
        "Instance",
        _SEEDS[0],
        _SEEDS[-1],
        help="Each number gives another one.",
        **focused("seed", work["seed"]),
    )


def _show(mark: Mark | None) -> None:
    if mark is not None:
        (st.success if mark.right else st.warning)(plain(mark.why))


def _ask(question: str) -> None:
    with st.container(key="question"):
        guide(question)


def _typed(work: dict[str, Any], name: str, default: float) -> dict[str, Any]:
    """Keywords for an answer's box, which shows every digit.

    It has no limits: a box keeps a value beyond them to itself, and the answer before would be marked.
    """
    own = bound(f"answer_{name}", work.setdefault(name, default), lambda new: work.update({name: new}))
    return own | {"format": "%g"}


def _picked(work: dict[str, Any], name: str, default: list[int] | None = None) -> dict[str, Any]:
    return bound_picks(f"answer_{name}", work.setdefault(name, default), lambda new: work.update({name: new}))


def count_the_squares(visit: Visit) -> None:
    exercise, work = seeded(visit, CountTheSquares.of)
    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        _ask(exercise.question)
        answer = st.segmented_control("Squares", [1, 2, 3, 4], width="stretch", **_picked(work, "squares"))
        _show(exercise.mark(answer) if answer else None)
        seed_input(work)
    with picture:
        stage(scenes.squares_scene(exercise, answered=answer is not None), "exercise_map")


def find_the_bottleneck(visit: Visit) -> None:
    exercise, work = seeded(visit, FindTheBottleneck.of)
    targets = shapely.get_coordinates(exercise.scenario.region)
    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        _ask(exercise.question)
        answer = st.pills(
            "Target (or click one)",
            range(len(targets)),
            format_func=lambda it: f"T{it + 1}",
            **_picked(work, "target"),
        )
        _show(None if answer is None else exercise.mark(answer))
        seed_input(work)
    with picture:
        scene = scenes.bottleneck_scene(exercise, answer)
        stage(scene, "exercise_map", on_pick=lambda place: work.update(target=nearest(targets, place)))


def _mark_by_hand(exercise: ByHand, work: dict[str, Any]) -> Mark | None:
    """Run the chosen cover if that was asked for, and return the mark that still applies.

    The button only asks, since its callback may come before that of a duration typed just now.
    """
    answer = sorted(work.get("cover", [])), work.get("duration")
    if work.pop("is_to_run", False) and answer[0]:
        timed_cover = np.array(answer[0], np.int32), work["duration"]
        work["mark"] = exercise.mark([*work["timed_covers"], timed_cover])
        work["marked"] = answer
        if work["mark"].right:
            work["timed_covers"].append(timed_cover)
            work["cover"] = []
    mark: Mark | None = work.get("mark")
    return mark if mark is not None and (mark.right or work["marked"] == answer) else None


def schedule_by_hand(visit: Visit) -> None:
    exercise, work = seeded(visit, ByHand.of)
    scenario = exercise.scenario
    timed = work.setdefault("timed_covers", [])

    mark = _mark_by_hand(exercise, work)

    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        _ask(exercise.question)
        sensors = range(len(scenario.ids))
        st.pills(
            "Sensors (or click them)",
            sensors,
            selection_mode="multi",
            format_func=scenario.ids.__getitem__,
            **_picked(work, "cover", []),
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input("For how long", step=0.5, **_typed(work, "duration", 1.0))
            st.button(
                "Run it",
                on_click=lambda: work.update(is_to_run=True),
                disabled=not work["cover"],
                type="primary",
            )
        _show(mark)
        solution = TimedCovers([it for it, _ in timed], np.array([it for _, it in timed]))
        if timed:
            aside(f"So far: {exercise.listed(solution)}.")
        with st.container(horizontal=True):
            st.button("Start again", on_click=work.clear, width="stretch")
            with st.popover("Optimum", width="stretch"):
                st.markdown(exercise.optimum)
        seed_input(work)
    with picture:
        left = scenario.batteries - solution.on_time(len(sensors))
        stage(
            scenes.by_hand_scene(exercise, work["cover"], left, mark),
            "exercise_map",
            on_pick=lambda place: work.update(
                cover=sorted({*work["cover"]} ^ {nearest(scenario.positions, place)})
            ),
        )


def meet_the_guarantee(visit: Visit) -> None:
    exercise, work = seeded(visit, MeetTheGuarantee.of)
    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        _ask(exercise.question)
        left, right = st.columns(2)
        epsilon = left.number_input("ε", step=0.05, **_typed(work, "epsilon", 0.5))
        delta = right.number_input("δ", step=0.05, **_typed(work, "delta", 0.6))
        answer = epsilon, delta
        if st.button("Check", type="primary", width="stretch"):
            work["checked"] = answer
        result = None
        if work.get("checked") == answer:
            mark = exercise.refusal(*answer)
            if mark is None:
                result = run_cached(("guarantee", work["seed"], answer), lambda _: exercise.solved(*answer))
                mark = exercise.mark(result)
            _show(mark)
        seed_input(work)
    with picture:
        stage(scenes.guarantee_scene(exercise, result), "exercise_map")
