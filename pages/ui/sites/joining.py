"""Putting parts of two scenarios on one map."""

from dataclasses import replace

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import METRES
from snlp_core.files.step4_scenario.assemble import Reading
from snlp_core.geometry.outline import walled_in_notes
from snlp_core.model.backdrop import Backdrop
from snlp_core.model.floor_plan import Obstacles
from snlp_core.model.hardware import Hardware
from snlp_core.model.projection import refuse_distortion, to_lon_lat
from snlp_core.model.scenario import Scenario
from snlp_core.model.time_units import SECONDS, time_unit_named


def on_alike_maps(one: Scenario, other: Scenario) -> bool:
    """Whether both are on real maps, or both in plain plane units."""
    return (one.projection is None) == (other.projection is None)


def between_maps(points: Points, source: Scenario, target: Scenario) -> Points:
    """Return points of one scenario's flat map on another's. The two maps must be alike."""
    if source.projection is None or target.projection is None or source.projection == target.projection:
        return points
    return target.projection.flatten(to_lon_lat(source.user_coordinates(points), source.projection.crs))


def joined(site: Scenario, new: Scenario) -> Reading:
    """Return `site` with the sensors, the area or targets, and the obstacles that `new` brings.

    Sensors and what must be watched replace the site's own, and obstacles join them.
    """
    if not on_alike_maps(site, new):
        kinds = ("in plain plane units", "on a real map")
        raise InputError(
            f"These files are {kinds[new.projection is not None]}, "
            f"but the site that they would join is {kinds[site.projection is not None]}."
        )
    if site.length_unit in METRES and new.length_unit in METRES.keys() - {site.length_unit}:
        raise InputError(f"These files are in {new.length_unit}, but the site is in {site.length_unit}.")
    new = _on_the_map_of(site, new)
    obstacles = Obstacles(
        site.obstacles.buildings + new.obstacles.buildings, site.obstacles.walls + new.obstacles.walls
    )
    site = replace(
        site, obstacles=obstacles, range=new.range, length_unit=site.length_unit or new.length_unit
    )
    if new.ids:
        site = replace(
            site,
            sensors=new.sensors,
            time_unit=new.time_unit or site.time_unit,
            assumed=new.assumed,
            hardware=_hardware_for(site, new),
        )
    if not new.watches_hull:
        site = replace(site, area=new.area, targets=new.targets, target_heights=new.target_heights)
    return Reading(site, walled_in_notes(site))


def _hardware_for(site: Scenario, new: Scenario) -> Hardware:
    """Return the site's hardware for the sensors of `new`: with any sleep drain of theirs, in their unit."""
    old_unit, new_unit = time_unit_named(site.time_unit), time_unit_named(new.time_unit)
    factor = SECONDS[old_unit] / SECONDS[new_unit] if old_unit and new_unit else 1
    sleep = new.hardware.sleep or site.hardware.sleep
    return replace(site.hardware, sleep=sleep, warm_up=site.hardware.warm_up * factor)


def moved_backdrop(source: Scenario, target: Scenario) -> Backdrop | None:
    """Return the source's backdrop at the same place on the target's map, if both have that place."""
    if source.backdrop is None or not on_alike_maps(source, target):
        return None
    return Backdrop(source.backdrop.picture, *between_maps(source.backdrop.corners[:2], source, target))


def carried_over(old: Scenario, new: Scenario) -> Backdrop | None:
    """Return the old scenario's backdrop at the same place in the new one, if the new one lies there."""
    if (backdrop := moved_backdrop(old, new)) is None:
        return None
    watched = shapely.get_coordinates(new.region if new.has_region else None)
    site = shapely.multipoints(np.concatenate([new.positions, watched])).envelope
    return backdrop if site.intersects(shapely.Polygon(backdrop.corners)) else None


def _on_the_map_of(site: Scenario, new: Scenario) -> Scenario:
    def moved(points: Points) -> Points:
        points = between_maps(points, new, site)
        if site.projection is not None:
            refuse_distortion(points)
        return points

    buildings, walls = (
        tuple(shapely.transform(shape, moved) for shape in shapes)
        for shapes in (new.obstacles.buildings, new.obstacles.walls)
    )
    return replace(
        new,
        sensors=replace(new.sensors, positions=moved(new.positions)),
        area=None if new.area is None else shapely.transform(new.area, moved),
        targets=None if new.targets is None else moved(new.targets),
        obstacles=Obstacles(buildings, walls),
        projection=site.projection,
    )
