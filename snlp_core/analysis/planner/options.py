"""What a plan may add, and where."""

from copy import copy
from dataclasses import dataclass

import numpy as np
import scipy
import shapely

from snlp_core import limits
from snlp_core.arrays import Flags, Points, frozen
from snlp_core.errors import InputError
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import ALL_ROUND, check_view

_SAME_PLACE = 1e-3  # ranges. A file of candidates may round a corner's or a sensor's coordinates.


@dataclass(frozen=True, eq=False)
class PlacementOptions:
    """What may be added. Without `spares` or `candidates`, places are *free*. A place takes any number."""

    battery: float | None = None
    """Each new sensor's battery. The default, as for `view`, is the median of the given ones."""
    spares: bool = False
    """Whether new sensors may stand only where given ones do."""
    candidates: Points | None = None
    """The only places that new sensors may take, in the scenario's plane."""
    view: float | None = None
    """The angle that each new sensor sees, in degrees."""

    def __post_init__(self) -> None:
        if self.view is not None:
            check_view(self.view)
        if self.battery is not None:
            check_duration("battery", self.battery)
        if self.candidates is None:
            return
        if self.spares:
            raise InputError("Give spares or candidates, not both.")
        object.__setattr__(self, "candidates", frozen(self.candidates, (-1, 2)))
        if not (np.abs(self.candidates) <= limits.LARGEST_NUMBER).all():
            raise InputError("Every candidate must be a pair of finite coordinates.")

    def battery_for(self, scenario: Scenario) -> float:
        return scenario.typical_battery if self.battery is None else float(self.battery)

    def view_for(self, scenario: Scenario) -> float:
        if self.view is not None:
            return float(self.view)
        return float(np.sort(scenario.views)[(len(scenario.ids) - 1) // 2]) if scenario.ids else ALL_ROUND

    def places_for(self, scenario: Scenario) -> Points | None:
        """Return the *listed* places that are allowed, or None if places are free."""
        if self.candidates is None:
            return scenario.positions if self.spares else None
        return self.candidates[may_stand_at(scenario, self.candidates)]


def may_stand_at(scenario: Scenario, places: Points) -> Flags:
    """Flag the places that are outdoors and, unless targets are watched, in the area or at a given sensor."""
    is_outdoors = ~scenario.floor_plan.place(places).is_indoors
    if scenario.targets is not None:
        return is_outdoors
    near = _SAME_PLACE * scenario.range
    is_old = scipy.spatial.cKDTree(scenario.positions).query(places)[0] <= near
    return is_outdoors & (is_old | is_near_region(scenario, places, near))


def is_near_region(scenario: Scenario, places: Points, distance: float) -> Flags:
    region = copy(scenario.region)  # Threads may share it, and preparing changes it in place.
    shapely.prepare(region)
    return shapely.dwithin(region, shapely.points(places), distance)


def is_clear_of_walls(scenario: Scenario, places: Points) -> Flags:
    """Flag the places that are not on a wall, from where a sensor would see both of its sides."""
    tree = shapely.STRtree(scenario.obstacles.collection.geoms)
    is_clear = np.ones(len(places), bool)
    is_clear[tree.query(shapely.points(places), "dwithin", 2 * scenario.wall_tolerance)[0]] = False
    return is_clear


def check_duration(name: str, value: float) -> None:
    if not 0 < value <= limits.LARGEST_NUMBER:
        raise InputError(f"The {name} must be a finite number above 0, not {value:g}.")
