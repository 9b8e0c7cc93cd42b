"""Which coordinate comes first, and in which unit, checked against the system and the other file."""

from collections.abc import Sequence

import numpy as np

from snlp_core.arrays import Points
from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import METRES, NAME_X_AND_Y
from snlp_core.files.step1_source.source import naming
from snlp_core.files.step3_schema.layer import Axes, Layer
from snlp_core.files.step4_scenario.systems import distance_between
from snlp_core.model.projection import degrees_outside, is_geographic, metres_per_unit, to_lon_lat, unit_name

_METRES_A_DEGREE = 111_000
_JUST_OUTSIDE, _FAR_OUTSIDE = 1, 5  # degrees; a country often stretches one zone over its whole width


def converted(points: Points, layer: Layer, unit: str) -> Points:
    if layer.unit in ("", unit):
        return points
    layer.note(f"Its {layer.unit} were converted to {unit}, in which the range is taken too.")
    return points * METRES[layer.unit] / METRES[unit]


def fitted_to_system(points: Points, layer: Layer, crs: str) -> Points:
    """Return the points in the system's own unit, with east first."""
    if is_geographic(crs):
        return points
    if layer.unit and (scale := METRES[layer.unit] / metres_per_unit(crs, METRES[layer.unit])) != 1:
        layer.note(f"Its {layer.unit} were converted to the unit of its system, the {unit_name(crs)}.")
        points = points * scale
    outside = degrees_outside(points, crs) if layer.is_from_a_map else 0
    if outside <= _JUST_OUTSIDE:
        return points
    swapped = degrees_outside(points[:, ::-1], crs)
    fits_swapped = swapped == 0 or (outside > _FAR_OUTSIDE and swapped <= _FAR_OUTSIDE)
    where = f"outside the area that {crs[:40]} is meant for"
    if fits_swapped and layer.axes == Axes.NAMED:
        raise InputError(
            f"Its easting and northing look swapped: as they stand, they lie {where}.", NAME_X_AND_Y
        )
    if fits_swapped and layer.axes != Axes.FIXED:
        layer.note(f"X and Y were swapped, since as they stand they lie {where}.", NAME_X_AND_Y)
        return points[:, ::-1]
    if outside > _FAR_OUTSIDE:
        layer.note(f"Its places lie far {where}, so distances may be wrong. Check the system and the unit.")
    return points


def mend_swapped_axes(
    layers: Sequence[Layer], points: list[Points], systems: list[str], sensing_range: float
) -> None:
    """Swap a file's axes if only then two files meet. Refuse if it said which comes first."""
    for own, other in ((0, 1), (1, 0)):
        other_is_off_the_globe = is_geographic(systems[other]) and (np.abs(points[other][:, 1]) > 90).any()
        if not is_geographic(systems[own]) or other_is_off_the_globe:
            continue
        if layers[other].axes == Axes.GUESSED != layers[own].axes:
            continue
        with naming(layers[other].name):
            there = to_lon_lat(points[other], systems[other])
        apart, swapped = (distance_between(it, there) for it in (points[own], points[own][:, ::-1]))
        if apart > max(10 * swapped, 0.1, 3 * sensing_range / _METRES_A_DEGREE) and swapped < 1:
            if layers[own].axes != Axes.GUESSED:
                x, y = points[own][0]
                raise InputError(
                    f"{layers[own].name}: latitude and longitude look swapped, "
                    f"here or in {layers[other].name}. "
                    f"Longitude {x:g}, latitude {y:g} is far from that file's places, "
                    "and near them once swapped.",
                    Option("columns", "x=lat,y=lon", "swap them", file_role=layers[own].role),
                )
            layers[own].note(
                "Its two coordinates were taken the other way round, since only then do the files meet."
            )
            points[own] = points[own][:, ::-1]
            return
