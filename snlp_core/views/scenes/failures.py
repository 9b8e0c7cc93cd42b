"""The three shortcuts that fail, each with its words, its instance and its map."""

from collections.abc import Callable
from typing import Any, NamedTuple

from snlp_core.lessons.shortcuts import NoExtraRange, OnePartition, OnlyDisjoint, Shortcut
from snlp_core.runtime.budget import Budget
from snlp_core.views.scenes.messages import Scene
from snlp_core.views.scenes.shortcut_scenes import gap_scene, overdraft_scene, waste_scene


class Failure(NamedTuple):
    name: str
    temptation: str
    switch: str
    moral: str
    solved: Callable[[Budget], Shortcut]
    scene: Callable[[Any, bool], Scene]


# Links count places in this list.
FAILURES = (
    Failure(
        "Snapping",
        "Snapping moves each sensor only a little. Why pay for that with extra range?",
        "Snap without the extra range",
        "The solver counts on discs round grid points, where the sensors are not. δ pays for the move.",
        NoExtraRange.solved,
        gap_scene,
    ),
    Failure(
        "Partitions",
        "One partition already cuts the area into small squares. Why solve several?",
        "Use one partition",
        "Each square spends a sensor near its edge as if it were its own. Shifted cuts spread that load.",
        OnePartition.solved,
        overdraft_scene,
    ),
    Failure(
        "Covers",
        "Any two of these sensors watch all three targets. Why not form fixed teams?",
        "Allow only disjoint covers",
        "The third sensor has nobody left to work with. Covers that overlap use every battery up.",
        OnlyDisjoint.solved,
        waste_scene,
    ),
)
