"""Rows may each name their own coordinate system. A layer has one."""

from dataclasses import replace

import numpy as np

from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import METRES
from snlp_core.files.step1_source.shape import Shape
from snlp_core.files.step3_schema.layer import Axes
from snlp_core.files.step3_schema.options import ReadOptions
from snlp_core.files.step3_schema.places import Placed
from snlp_core.model.projection import LON_LAT, NAME_THE_SYSTEM, PLANE, metres_per_unit, to_lon_lat

_MOST_SYSTEMS = 120  # as many as UTM has


def in_one_system(rows: Placed, options: ReadOptions) -> tuple[Placed, str | None]:
    """Their own if they agree, and otherwise longitude and latitude."""
    systems = list(dict.fromkeys(shape.crs for shape in rows.shapes if shape.crs))
    if len(systems) < 2 or options.crs == PLANE:
        return rows, next(iter(systems), None)
    if len(systems) > _MOST_SYSTEMS:
        raise InputError(f"Its rows name {len(systems):,} coordinate systems, which cannot be one site.")
    by_system: dict[str, list[Shape]] = {}
    shapes = [replace(it, crs=LON_LAT) for it in rows.shapes]
    for row, (given, shape) in enumerate(zip(rows.shapes, shapes, strict=True)):
        if (crs := given.crs or options.crs) is None:
            raise InputError(
                f"{rows.records.label(row).capitalize()} names no zone or SRID, while the others name "
                f"{systems[0][:40]} and {systems[1][:40]}.",
                NAME_THE_SYSTEM,
            )
        by_system.setdefault(crs, []).append(shape)
    for crs, own in by_system.items():
        _to_degrees(own, crs, rows.unit)
    return rows._replace(shapes=shapes, unit="", axes=Axes.FIXED), LON_LAT


def _to_degrees(shapes: list[Shape], crs: str, unit: str) -> None:
    scale = METRES[unit] / metres_per_unit(crs, METRES[unit]) if unit else 1

    def carried(points: Points) -> Points:
        return to_lon_lat(points * scale, crs)

    places = iter(carried(np.reshape([it for shape in shapes for it in shape.points], (-1, 2))).tolist())
    for shape in shapes:
        shape.points = [tuple(next(places)) for _ in shape.points]
        shape.lines = [carried(line) for line in shape.lines]
        shape.parts = [[carried(ring) for ring in rings] for rings in shape.parts]
