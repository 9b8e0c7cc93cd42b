"""The three linked views of §6, as `web/duality.js` draws them."""

from collections.abc import Sequence

from snlp_core.lessons.hardness import Puzzle
from snlp_core.views.scenes.messages import DualityBriefing
from snlp_core.views.scenes.sheet import MapSheet, bounds_round


def duality_briefing(
    puzzle: Puzzle, prices: Sequence[float], chosen: Sequence[int], revision: str, *, revealed: bool
) -> DualityBriefing:
    scenario, problem = puzzle.scenario, puzzle.problem
    return {
        "widget": "duality",
        "revision": revision,
        "description": "The unit disc graph. Click a sensor to put it in your set.",
        "bounds": bounds_round(scenario.positions, 0.45),
        "unit": "",
        "names": list(scenario.ids),
        "xy": MapSheet(scenario).flat(scenario.positions),
        "watchers": [problem.sensors_of(row).tolist() for row in range(problem.row_count)],
        "covers": [list(cover) for cover in puzzle.covers],
        "durations": puzzle.durations,
        "prices": list(prices),
        "chosen": list(chosen),
        "revealed": revealed,
    }
