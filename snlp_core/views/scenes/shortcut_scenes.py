"""Each shortcut's map, with the shortcut taken and without it."""

import numpy as np
import shapely

from snlp_core.arrays import Indices
from snlp_core.geometry.footprints import Discs
from snlp_core.lessons.shortcuts import NoExtraRange, OnePartition, OnlyDisjoint
from snlp_core.limits import TOLERANCE
from snlp_core.views.scenes.cover_scene import awake_layers
from snlp_core.views.scenes.messages import MapLayer, Scene
from snlp_core.views.scenes.partition_scene import cuts
from snlp_core.views.scenes.sheet import MapSheet, Slide, bounds_round
from snlp_core.wording.quantities import amount, count, percent

_BAND = 0.11  # Half the width of the band round a cover's sensors, in ranges.


def gap_scene(shortcut: NoExtraRange, is_taken: bool) -> Scene:
    scenario, snapping = shortcut.scenario, shortcut.snapping
    sheet = MapSheet(scenario)
    result, verdict, _ = shortcut.attempt(is_taken)
    awake = shortcut.awake(is_taken)
    frame = snapping.frame
    positions = scenario.positions
    places = frame.outward(snapping.grid_points)[snapping.grid_point_of]
    solved_range = scenario.range * (1 if is_taken else snapping.radius)
    watched = Discs(frame.inward(positions[awake]), result.range / frame.unit)
    under = [
        *sheet.ground(),
        sheet.layer("grid", "muted", frame.origin, radius=snapping.grid * frame.unit, stroke=0.25),
        sheet.layer(
            "discs",
            "cut",
            places[awake],
            "Counted on",
            radius=solved_range,
            stroke=1,
            size=1.5,
            dashed=True,
        ),
        *awake_layers(sheet, frame, watched, "Really watched"),
    ]
    over = [
        sheet.layer("segments", "ink", np.hstack([positions, places]), size=1.4),
        sheet.marks("cut", places, "Snapped", 3, shape="square"),
        sheet.marks("sensor", positions, "Sensor", 3.5),
    ]
    if verdict.gap is not None:
        under += [{**layer, "label": "Gap"} for layer in sheet.unseen(sheet.discs("trouble", frame, watched))]
    caption = (
        f"{count(len(awake), 'sensor')} awake at a range of {amount(result.range, scenario.length_unit)}: "
        f"{'no gap' if verdict.gap is None else 'a gap opens'}"
    )
    return _still(sheet, caption, under, [*over, *sheet.gap(verdict.gap)], margin=0.4)


def overdraft_scene(shortcut: OnePartition, is_taken: bool) -> Scene:
    scenario, stages = shortcut.scenario, shortcut.stages
    sheet = MapSheet(scenario)
    positions = scenario.positions
    drain = shortcut.attempt(is_taken).drain
    overdrawn = drain > 1 + TOLERANCE
    # The same sensors are labelled either way, so that the eye can compare them.
    labelled = shortcut.simpler.drain > 1 + TOLERANCE
    others = [] if is_taken else [shift for shift in range(stages.k) if shift != shortcut.shift]
    under = [
        *sheet.ground(),
        *(
            cuts(sheet, stages, shift, 1) | {"label": "Another partition's cut", "stroke": 0.4}
            for shift in others
        ),
        cuts(sheet, stages, shortcut.shift, 2.5) | {"stroke": 1},
        sheet.layer("discs", "trouble", positions[overdrawn], radius=scenario.range, fill=0.04, stroke=0.35),
    ]
    over = [
        sheet.marks("sensor", positions[~overdrawn], "Sensor, with the battery asked of it"),
        sheet.marks("trouble", positions[overdrawn], "Overdrawn", 7, shape="diamond"),
        sheet.layer(
            "labels",
            "ink",
            positions[labelled],
            texts=[percent(fraction) for fraction in drain[labelled]],
            dodges=True,
        ),
    ]
    partitions = "1 partition" if is_taken else f"{stages.k} partitions in turn, shortened to fit"
    caption = f"{partitions}: {count(int(overdrawn.sum()), 'battery', 'batteries')} overdrawn"
    return _still(sheet, caption, under, over, margin=0.4)


def waste_scene(shortcut: OnlyDisjoint, is_taken: bool) -> Scene:
    scenario = shortcut.scenario
    sheet = MapSheet(scenario)
    result, _, drain = shortcut.attempt(is_taken)
    positions = scenario.positions
    covers = list(result.schedule.covers())
    unused = drain < TOLERANCE

    def band(cover: Indices, duration: float) -> list[MapLayer]:
        outline = shapely.multipoints(positions[cover]).convex_hull.buffer(_BAND * scenario.range)
        text = amount(duration, scenario.lifetime_unit)
        return [
            sheet.shape("awake", outline, "A cover, with how long it runs", fill=0.3, size=1.5),
            sheet.layer("labels", "ink", positions[cover].mean(axis=0), texts=[text], size=15),
        ]

    under = [sheet.layer("discs", "sensor", positions, "Range", radius=scenario.range, fill=0.03, stroke=0.4)]
    under += [layer for cover, duration in covers for layer in band(cover, duration)]
    left = [f"{percent(max(0, 1 - fraction))} left" for fraction in drain]
    over = [
        *sheet.targets(),
        sheet.layer("marks", "sensor", positions[~unused], "Sensor", size=6),
        sheet.layer("marks", "trouble", positions[unused], "Never used", size=7, shape="diamond"),
        sheet.layer("labels", "ink", positions, texts=left, size=15),
    ]
    caption = f"{count(len(covers), 'cover')}: dark after {amount(result.lifetime, scenario.lifetime_unit)}"
    return _still(sheet, caption, under, over, margin=0.7)


def _still(
    sheet: MapSheet, caption: str, under: list[MapLayer], over: list[MapLayer], margin: float
) -> Scene:
    bounds = bounds_round(sheet.scenario.positions, margin * sheet.scenario.range)
    return sheet.scene(caption, under, over, [Slide("", caption, [])], bounds=bounds)
