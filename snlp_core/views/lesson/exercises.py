"""Some instances of each exercise, with every answer marked in advance."""

from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.lessons.exercises import ByHand, CountTheSquares, FindTheBottleneck, Mark, MeetTheGuarantee
from snlp_core.verifier.verdict import refusal_note, verify
from snlp_core.views.lesson.markup import from_markdown, paragraph
from snlp_core.views.lesson.messages import Chapter, Exhibit, Handiwork, Marked, Question, Step, View
from snlp_core.views.scenes import exercise_scenes as scenes
from snlp_core.views.scenes.messages import Bounds, Scene

_SEEDS = range(1, 4)  # The app's instances of the same numbers.
_EPSILONS = (0.05, 0.1, 0.15, 0.25, 0.4)
_DELTAS = (0.05, 0.1, 0.15, 0.25, 0.3, 0.5)


def _marked(mark: Mark, picture: Scene) -> Marked:
    return {"right": mark.right, "why": mark.why, "picture": picture}


def _boxes(points: Points) -> list[Bounds]:
    return np.hstack([points, points]).tolist()


def _count_the_squares(seed: int) -> Exhibit:
    exercise = CountTheSquares.of(seed)
    answered = scenes.squares_scene(exercise, answered=True)
    counts = range(1, 5)
    question: Question = {
        "asks": [{"label": "Squares", "options": [str(count) for count in counts]}],
        "answers": [_marked(exercise.mark(count), answered) for count in counts],
    }
    return {
        "picture": scenes.squares_scene(exercise, answered=False),
        "notes": paragraph(exercise.question, "question"),
        "question": question,
    }


def _find_the_bottleneck(seed: int) -> Exhibit:
    exercise = FindTheBottleneck.of(seed)
    places = shapely.get_coordinates(exercise.scenario.region)
    targets = range(len(places))
    question: Question = {
        "asks": [{"label": "Target (or click one)", "options": [f"T{it + 1}" for it in targets]}],
        "answers": [_marked(exercise.mark(it), scenes.bottleneck_scene(exercise, it)) for it in targets],
    }
    return {
        "picture": scenes.bottleneck_scene(exercise, None),
        "notes": paragraph(exercise.question, "question"),
        "question": question,
        "boxes": _boxes(places),
    }


def _schedule_by_hand(seed: int) -> Exhibit:
    """Each run lasts 1. That is enough, since an instance's optimum has whole durations."""
    exercise = ByHand.of(seed)
    scenario, best = exercise.scenario, exercise.best
    sensors = range(len(scenario.ids))
    pictures = []
    refusals: list[Marked | None] = []
    for bits in range(2 ** len(sensors)):
        chosen = [sensor for sensor in sensors if bits >> sensor & 1]
        mark = (
            exercise.mark([(np.array(chosen, np.int32), 1.0)]) if chosen else Mark(False, "Choose sensors.")
        )
        pictures.append(scenes.by_hand_scene(exercise, chosen, scenario.batteries, None))
        shown = scenes.by_hand_scene(exercise, chosen, scenario.batteries, mark)
        refusals.append(None if mark.right else _marked(mark, shown))
    runs = [
        (cover, 1.0)
        for cover, time in zip(best.covers, best.durations, strict=True)
        for _ in range(round(time))
    ]
    marks = [exercise.mark(runs[:count]) for count in range(1, len(runs) + 1)]
    handiwork: Handiwork = {
        "ask": {"label": "Sensors (or click them)", "options": list(scenario.ids)},
        "pictures": pictures,
        "refusals": refusals,
        "labels": [
            [scenes.battery_label(name, left) for left in range(round(battery), -1, -1)]
            for name, battery in zip(scenario.ids, scenario.batteries, strict=True)
        ],
        "marks": [{"right": mark.right, "why": mark.why} for mark in marks],
        "optimum": from_markdown(exercise.optimum),
    }
    return {
        "picture": pictures[0],
        "notes": paragraph(exercise.question, "question"),
        "handiwork": handiwork,
        "boxes": _boxes(scenario.positions),
    }


def _meet_the_guarantee(seed: int) -> Exhibit:
    exercise = MeetTheGuarantee.of(seed)
    results = [exercise.solved(epsilon, delta) for epsilon, delta in product(_EPSILONS, _DELTAS)]
    for result in results:
        if not (verdict := verify(exercise.scenario, result)).valid:
            raise InputError(refusal_note(verdict))
    question: Question = {
        "asks": [
            {"label": "ε", "options": [f"{it:g}" for it in _EPSILONS]},
            {"label": "δ", "options": [f"{it:g}" for it in _DELTAS]},
        ],
        "answers": [_marked(exercise.mark(it), scenes.guarantee_scene(exercise, it)) for it in results],
    }
    return {
        "picture": scenes.guarantee_scene(exercise, None),
        "notes": paragraph(exercise.question, "question"),
        "question": question,
    }


_EXERCISES: dict[str, tuple[str, str, Callable[[int], Exhibit]]] = {
    "exercises/squares": ("Squares", "Count the squares", _count_the_squares),
    "exercises/bottleneck": ("Bottleneck", "Find the bottleneck", _find_the_bottleneck),
    "exercises/by-hand": ("By hand", "Make a schedule by hand", _schedule_by_hand),
    "exercises/guarantee": ("Guarantee", "Meet the guarantee", _meet_the_guarantee),
}


def exercise_chapter() -> Chapter:
    steps = [
        Step(address=address, name=name, heading=heading, view=address)
        for address, (name, heading, _) in _EXERCISES.items()
    ]
    return {"title": "Exercises", "steps": steps}


@cache
def exercise_views() -> dict[str, View]:
    names = [str(seed) for seed in _SEEDS]
    return {
        address: {"exhibits": [make(seed) for seed in _SEEDS], "label": "Instance", "names": names}
        for address, (_, _, make) in _EXERCISES.items()
    }
