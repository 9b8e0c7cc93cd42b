"""Each exercise's map, before and after an answer, and the puzzle of §6."""

from collections.abc import Sequence

import numpy as np
import shapely

from snlp_core.arrays import Floats
from snlp_core.lessons.exercises import ByHand, CountTheSquares, FindTheBottleneck, Mark, MeetTheGuarantee
from snlp_core.lessons.hardness import Puzzle
from snlp_core.model.scenario import Scenario
from snlp_core.paper.results import StagedResult
from snlp_core.views.scenes.cover_scene import square_outline
from snlp_core.views.scenes.messages import DualityBriefing, MapLayer, Scene
from snlp_core.views.scenes.partition_scene import cuts
from snlp_core.views.scenes.sheet import MapSheet, Slide, bounds_round
from snlp_core.wording.quantities import amount, percent


def _labelled(sheet: MapSheet, texts: Sequence[str], meaning: str) -> list[MapLayer]:
    positions = sheet.scenario.positions
    return [
        *sheet.targets(),
        sheet.layer("marks", "sensor", positions, f"Sensor, with {meaning}", size=6),
        sheet.layer("labels", "sensor", positions, texts=list(texts), size=15),
    ]


def _circles(sheet: MapSheet) -> MapLayer:
    return sheet.layer(
        "discs", "sensor", sheet.scenario.positions, "Range", radius=1.0, fill=0.025, stroke=0.4
    )


def _tight(scenario: Scenario) -> list[float]:
    return bounds_round(scenario.positions, 0.85)


def battery_label(name: str, left: float) -> str:
    return f"{name}: {amount(round(left, 6))}"


def by_hand_scene(exercise: ByHand, chosen: Sequence[int], left: Floats, mark: Mark | None) -> Scene:
    scenario = exercise.scenario
    sheet = MapSheet(scenario)
    under = [
        _circles(sheet),
        sheet.footprints("awake", chosen, "In your cover", fill=0.16, stroke=0.8),
    ]
    texts = [battery_label(name, it) for name, it in zip(scenario.ids, left, strict=True)]
    over = [
        *_labelled(sheet, texts, "its battery left"),
        sheet.layer("marks", "awake", scenario.positions[list(chosen)], size=7),
    ]
    if mark is not None and mark.gap is not None:
        over += sheet.trouble([mark.gap.x, mark.gap.y], "Not watched")
    elif mark is not None and mark.overdrawn:
        over += sheet.trouble(scenario.positions[list(mark.overdrawn)], "Overdrawn")
    return sheet.scene(
        "Sensors and targets to schedule", under, over, clickable=True, tips=None, bounds=_tight(scenario)
    )


def bottleneck_scene(exercise: FindTheBottleneck, answer: int | None) -> Scene:
    scenario, problem = exercise.scenario, exercise.problem
    sheet = MapSheet(scenario)
    targets = shapely.get_coordinates(scenario.region)
    under = [_circles(sheet)]
    over = [
        *_labelled(sheet, [amount(it) for it in scenario.batteries], "its battery"),
        sheet.layer(
            "labels", "outline", targets, texts=[f"T{it + 1}" for it in range(len(targets))], size=15
        ),
    ]
    if answer is not None:
        for row, tone, label in (
            (answer, "ink", "Watches your target"),
            (problem.bottleneck, "trouble", "Watches the bottleneck"),
        ):
            ends = [[*targets[row], *it] for it in scenario.positions[problem.sensors_of(row)]]
            under.append(sheet.layer("segments", tone, np.array(ends), label, size=2.5))
        over += [
            sheet.chosen(targets[answer], "Your answer"),
            *sheet.trouble(targets[problem.bottleneck], "Bottleneck"),
        ]
    return sheet.scene("Find the bottleneck", under, over, clickable=True, tips=None, bounds=_tight(scenario))


def squares_scene(exercise: CountTheSquares, *, answered: bool) -> Scene:
    stages = exercise.stages
    sheet = MapSheet(exercise.scenario)
    position = exercise.scenario.positions[0]
    under = [*sheet.ground(), sheet.layer("grid", "muted", [0, 0], "One range", radius=1.0, stroke=0.45)]
    if answered:
        squares = stages.partitions[stages.partition_of(exercise.shift)].squares
        served = [it for it in squares if len(stages.squares[it].grid_points)]
        under += [
            sheet.shape("cut", square_outline(stages, it), "Square served", fill=0.18, stroke=0)
            for it in served
        ]
        under.append(
            sheet.layer("discs", "sensor", position, "Its disc", radius=1.0, fill=0.25, stroke=1, size=2)
        )
    over = [cuts(sheet, stages, exercise.shift), sheet.layer("marks", "sensor", position, "Sensor", size=6)]
    return sheet.scene("A sensor in one partition", under, over, tips=None, bounds=[-0.3, -0.3, 9.3, 7.3])


def guarantee_scene(exercise: MeetTheGuarantee, result: StagedResult | None) -> Scene:
    scenario = exercise.scenario
    sheet = MapSheet(scenario)
    centre = scenario.positions[np.hypot(*(scenario.positions - scenario.positions.mean(axis=0)).T).argmin()]

    def disc(tone: str, label: str, radius: float, fill: float = 0, dashed: bool = False) -> MapLayer:
        return sheet.layer(
            "discs",
            tone,
            centre,
            f"{label}, {amount(radius, 'm', 4)}",
            radius=radius,
            stroke=1,
            size=2,
            fill=fill,
            dashed=dashed,
        )

    under = sheet.ground()
    slides = []
    if result is not None:
        stages = result.stages
        too_wide = result.range > exercise.allowed * (1 + 1e-9)
        step = stages.snapping.grid * scenario.range
        promised = stages.k * stages.paper_factor
        if step:
            origin = stages.snapping.frame.origin
            under.append(sheet.layer("grid", "muted", origin, "Your grid", radius=step, stroke=0.3))
        under.append(disc("trouble" if too_wide else "awake", "Your δ needs", result.range, fill=0.2))
        slides = [
            Slide(
                "",
                f"Your ε guarantees {percent(promised)}; the task asks for {percent(exercise.fraction)}",
                [],
            )
        ]
    under += [
        disc("sensor", "Stated", scenario.range, fill=0.08),
        disc("ink", "Allowed", exercise.allowed, dashed=True),
    ]
    over = [sheet.marks("sensor", scenario.positions, "Sensor")]
    return sheet.scene(
        "The stated and the allowed range",
        under,
        over,
        slides,
        bounds=bounds_round(scenario.positions, 0.5 * scenario.range),
    )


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
