"""Greedy set multicover, and a local search with point weights, over the candidates' poses."""

import math
from collections.abc import Sequence

import numpy as np

from snlp_core.analysis.planner.directional.instance import DirectionalInstance
from snlp_core.analysis.planner.directional.visibility import Pose
from snlp_core.arrays import Floats, Indices

_NO_GAIN = 1e-9
_SWAP_ROUNDS = 3  # Each costs a pass over the sensors, and gains less than the last.
_STEPS = 20  # swaps, and more for each sensor. More find smaller plans, but make failures slower.
_STEPS_A_SENSOR = 8
_FACE_ROUNDS = 12  # Each costs a coverage matrix. Too few give up on a layout that nearly works.
_FACE_ROUNDS_TO_FILL = 60  # The first layout has far more short faces to find.
_MOST_RAISES = 60  # of the lifetime, in the search for a deficit that left-over sensors can close
_WORK_A_PICK = 4000  # The fixed cost of a pick, in entries of the visibility table.


class LocalSearch:
    """One layout with its deficits. It is for one lifetime, and is stale once demand points are added."""

    def __init__(self, instance: DirectionalInstance, lifetime: float, layout: Sequence[Pose]) -> None:
        self._instance = instance
        self._visibility = instance.visibility
        self._deficit = instance.deficit(lifetime)
        self._allowance = instance.allowance(lifetime)
        self._sensors_a_watcher = lifetime / min(instance.battery, lifetime)
        self._weights = np.ones(len(self._deficit))
        self._gains = np.zeros(len(instance.candidates.places))
        self._last_worth = np.zeros(len(self._deficit))
        self.layout: list[Pose] = []
        self._seen: list[Indices] = []
        for pose in layout:
            self._add(pose)

    @property
    def is_enough(self) -> bool:
        """Whether the deficits are closed, as far as the share asks."""
        return bool(np.maximum(self._deficit, 0).sum() <= self._allowance)

    def fill(self, most: float, *, beyond_enough: bool = False) -> None:
        while len(self.layout) < most and (beyond_enough or not self.is_enough):
            if (pose := self._best()) is None:
                return
            self._add(pose)

    def drop(self, passed_over: int = 0) -> None:
        """Remove the least useful sensor, after skipping `passed_over` of them."""
        self._remove(int(np.argsort(self._losses(), kind="stable")[passed_over % len(self.layout)]))

    def improve(self, steps: int) -> int:
        """Swap sensors for better ones until the deficits are closed. Return the steps that are left."""
        if self._instance.is_partial:
            self._swap_each()
            return steps
        # Points that keep a deficit gain weight, which leads out of a local optimum. The newest sensor stays.
        while steps > 0 and self.layout and not self.is_enough:
            steps -= 1
            self._remove(int(np.argmin(self._losses()[: max(len(self.layout) - 1, 1)])))
            self._weights[self._deficit > 0] += 1
            if (pose := self._best()) is None:
                return 0
            self._add(pose)
        return steps

    def _swap_each(self) -> None:
        for _ in range(_SWAP_ROUNDS):
            before = set(self.layout)
            for _ in range(len(self.layout)):
                old = self._remove(0)
                self._add(self._best() or old)
            if set(self.layout) == before:
                return

    def _worth(self, deficit: Floats, weights: Floats) -> Floats:
        """Return one more sensor's worth to each point. Partial coverage favours those nearly served."""
        if not self._instance.is_partial:
            return weights * np.ceil(np.maximum(deficit, 0))
        return np.clip(deficit, 0, 1) / np.maximum(np.ceil(deficit / self._sensors_a_watcher), 1)

    def _losses(self) -> list[float]:
        worth = self._worth(self._deficit + 1, self._weights)
        return [float(worth[seen].sum()) for seen in self._seen]

    def _best(self) -> Pose | None:
        self._instance.budget.check()
        worth = self._worth(self._deficit, self._weights)
        changed = self._visibility.candidates_seeing(np.flatnonzero(worth != self._last_worth))
        self._gains[changed] = self._visibility.gains(changed, worth)
        self._last_worth = worth
        self._visibility.work += _WORK_A_PICK
        if self._gains.max(initial=-math.inf) <= _NO_GAIN:
            return None
        return self._visibility.best_pose(int(self._gains.argmax()), worth)

    def _add(self, pose: Pose) -> None:
        self.layout.append(pose)
        self._seen.append(self._visibility.seen_by(pose))
        self._deficit[self._seen[-1]] -= 1

    def _remove(self, index: int) -> Pose:
        self._deficit[self._seen.pop(index)] += 1
        return self.layout.pop(index)


def filled(instance: DirectionalInstance, lifetime: float, most: float) -> list[Pose]:
    """Return a greedy layout that closes the deficits, as far as the candidates and `most` allow."""
    layout: list[Pose] = []
    for _ in range(_FACE_ROUNDS_TO_FILL):
        local = LocalSearch(instance, lifetime, layout)
        local.fill(most)
        layout = local.layout
        if not (local.is_enough and instance.add_short_faces(layout, lifetime)):
            break
    return layout


def improved(instance: DirectionalInstance, layout: list[Pose], lifetime: float) -> tuple[list[Pose], bool]:
    """Return as many sensors, better placed, and whether they close the deficits."""
    steps = _STEPS + _STEPS_A_SENSOR * len(layout)
    for _ in range(_FACE_ROUNDS):
        local = LocalSearch(instance, lifetime, layout)
        steps = local.improve(steps)
        layout = local.layout
        if not local.is_enough:
            break
        if not instance.add_short_faces(layout, lifetime):
            return layout, True
    return layout, False


def extended(instance: DirectionalInstance, layout: list[Pose], count: int, lifetime: float) -> list[Pose]:
    """Add sensors up to `count`. Once `lifetime` has no deficit left, they serve a longer one."""
    for raises in range(_MOST_RAISES):
        local = LocalSearch(instance, lifetime, layout)
        local.fill(count, beyond_enough=True)
        if len(layout := local.layout) >= count:
            break
        lifetime = max(lifetime + instance.battery / 2, lifetime * 1.1 ** (1 + raises // 5))
    return layout
