"""The problem: sensors, their range, and what they must watch."""

import hashlib
import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from snlp_core import limits
from snlp_core.arrays import Floats, Points, frozen
from snlp_core.errors import InputError
from snlp_core.model.backdrop import Backdrop
from snlp_core.model.demand import check_share, check_watchers
from snlp_core.model.floor_plan import NO_OBSTACLES, FloorPlan, Obstacles, PlacedPoints, floor_plan
from snlp_core.model.hardware import IDEAL, NO_COSTS, Costs, Hardware
from snlp_core.model.levels import ONE_LEVEL, Levels
from snlp_core.model.projection import Projection, is_geographic
from snlp_core.model.radio import Radio
from snlp_core.model.sensors import ALL_ROUND, Sensors
from snlp_core.model.time_units import SECONDS, time_unit_named

NO_AREA_IN_SPACE = "Three dimensions need targets, since an area has no height. Give targets, or use two."
NO_BATTERIES = "The scenario gives no batteries, so each was taken as 1."
"""Assumed of a scenario file. It is not stored, since saving gives each sensor its battery of 1."""
HARDWARE_FEATURES = frozenset(["sleep", "reserve", "warm_up"])


class Assumed(NamedTuple):
    """What was assumed when the user's files were read, in sentences."""

    batteries: str = ""
    """That some were taken as 1."""
    reading: str = ""
    """All else, such as rows that were merged or left out."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Scenario:
    """Sensors in the plane, with an area or targets. With neither, their convex hull is watched.

    Geographic input has been projected already: coordinates are then metres, and `projection`
    leads back to the user's own.
    """

    sensors: Sensors
    range: float
    """Of the sensors that have none of their own."""
    area: shapely.Polygon | shapely.MultiPolygon | None = None
    targets: Points | None = None
    target_heights: Floats | None = None
    """With these, distance is measured in space."""
    obstacles: Obstacles = NO_OBSTACLES
    watchers: int = 1
    """A place is watched when so many sensors that are awake see it."""
    share: float = 1.0
    """At every moment at least this part of the area, or of the targets, must be watched."""
    levels: Levels | None = None
    radio: Radio | None = None
    hardware: Hardware = IDEAL
    costs: Costs = NO_COSTS
    name: str = ""
    description: str = ""
    length_unit: str = ""
    time_unit: str = ""
    projection: Projection | None = None
    backdrop: Backdrop | None = None
    assumed: Assumed = field(default_factory=Assumed)
    extras: str = ""
    """The file's own keys, as JSON. They mean nothing here, and are saved again."""

    def __post_init__(self) -> None:
        if self.targets is not None:
            object.__setattr__(self, "targets", frozen(self.targets, (-1, 2)))
        check_range(self.range)
        limits.UNIT_LETTERS.check(max(len(self.length_unit), len(self.time_unit)))
        check_share(self.share)
        check_watchers(self.watchers)
        object.__setattr__(self, "share", float(self.share))
        object.__setattr__(self, "watchers", int(self.watchers))
        limits.OPTIONS.check(len(self.ids) * len(self.any_levels))
        self._check_heights()
        self._check_region()
        if self.backdrop is not None and self.projection is not None:
            self.backdrop.check_on_the_globe()

    def __repr__(self) -> str:
        return f"<Scenario of {len(self.ids):,} sensors with range {self.range:g}>"

    def __getstate__(self) -> dict[str, object]:
        """Return a copy: visitors share a sample, and one may cache a property while another pickles it."""
        return dict(vars(self))

    @property
    def ids(self) -> tuple[str, ...]:
        return self.sensors.ids

    @property
    def positions(self) -> Points:
        return self.sensors.positions

    @cached_property
    def batteries(self) -> Floats:
        return self.sensors.columns["battery"]

    @cached_property
    def usable_batteries(self) -> Floats:
        """The batteries less their reserve: what a schedule may spend."""
        return self.batteries * (1 - self.hardware.reserve)

    @cached_property
    def full_batteries(self) -> Floats:
        """What the batteries hold when new. One that holds more than its `full_battery` is a larger one."""
        return np.fmax(self.sensors.columns["full_battery"], self.batteries)

    @property
    def is_part_spent(self) -> bool:
        return bool((self.batteries < self.full_batteries).any())

    @cached_property
    def renewed(self) -> "Scenario":
        """The scenario after a visit, with every battery full."""
        if "full_battery" not in self.sensors.given():
            return self
        sensors = self.sensors.with_columns(battery=self.full_batteries, full_battery=math.nan)
        return replace(self, sensors=sensors)

    @cached_property
    def awake_currents(self) -> Floats | None:
        """What the sensors draw in mA, if any says so. The others, such as new ones, draw the median."""
        if "awake_mA" not in self.sensors.given() or not time_unit_named(self.time_unit):
            return None
        return self.sensors.filled("awake_mA", float(np.nanmedian(self.sensors.columns["awake_mA"])))

    @property
    def capacities(self) -> Floats | None:
        """The full batteries in mAh, if the currents are known."""
        if self.awake_currents is None:
            return None
        hours = SECONDS[time_unit_named(self.time_unit) or ""] / SECONDS["hours"]
        return self.full_batteries * hours * self.awake_currents

    @cached_property
    def sleep_drains(self) -> Floats:
        return self.sensors.filled("sleep", self.hardware.sleep)

    def with_sleep(self, drain: float) -> "Scenario":
        """Return the scenario with this drain for every sensor, also for those that had their own."""
        hardware = replace(self.hardware, sleep=drain)
        return replace(self, sensors=self.sensors.with_columns(sleep=math.nan), hardware=hardware)

    @cached_property
    def ideal(self) -> "Scenario":
        """The scenario with no sleep drain, reserve or warm-up."""
        if self.hardware == IDEAL and "sleep" not in self.sensors.given():
            return self
        return replace(self, sensors=self.sensors.with_columns(sleep=math.nan), hardware=IDEAL)

    @cached_property
    def ranges(self) -> Floats:
        return self.sensors.filled("range", self.range)

    @property
    def any_levels(self) -> Levels:
        return self.levels or ONE_LEVEL

    @cached_property
    def reaches(self) -> Floats:
        """The ranges at the widest level."""
        return self.ranges * self.any_levels.widest.range

    @cached_property
    def largest_range(self) -> float:
        """The largest of the ranges at the widest level."""
        return float(self.reaches.max()) if self.ids else self.range * self.any_levels.widest.range

    @cached_property
    def by_option(self) -> "Scenario":
        """The scenario with a sensor of fixed range for each option. It tells only who sees what."""
        if self.levels is None:
            return self
        owners = np.repeat(np.arange(len(self.ids)), len(self.levels))
        columns = {name: values[owners] for name, values in self.sensors.columns.items()}
        columns["range"] = np.outer(self.ranges, self.levels.ranges).ravel()
        return replace(self, sensors=Sensors.of(self.positions[owners], None, None, **columns), levels=None)

    @cached_property
    def views(self) -> Floats:
        return self.sensors.filled("view", ALL_ROUND)

    @cached_property
    def headings(self) -> Floats:
        """Where the sensors face, in degrees clockwise from +y. On a real map that is not quite north."""
        return (self.sensors.filled("heading", 0) + self.north_at(self.positions)) % ALL_ROUND

    def north_at(self, points: Points) -> Floats:
        return np.zeros(len(points)) if self.projection is None else self.projection.north_at(points)

    @cached_property
    def heights(self) -> Floats:
        return self.sensors.filled("z", 0)

    @property
    def dimensions(self) -> int:
        return 2 if self.target_heights is None else 3

    @property
    def wall_tolerance(self) -> float:
        """The distance within which anything touches an obstacle. A shadow's edge is no sharper."""
        on_a_map = 0.0 if self.projection is None else min(limits.ON_A_REAL_WALL, self.largest_range / 1000)
        return max(limits.TOLERANCE * self.largest_range, on_a_map)

    @cached_property
    def floor_plan(self) -> FloorPlan:
        """The obstacles and the area, with what touches settled."""
        area = None
        if self.obstacles and self.targets is None:
            with suppress(InputError):  # Walls are drawn before there is anything to watch.
                area = self.outline
        return floor_plan(self.obstacles.collection, area, self.wall_tolerance)

    @cached_property
    def viewpoints(self) -> PlacedPoints:
        """Where the sensors see from: their places, with those on a wall exactly on it."""
        return self.floor_plan.place(self.positions)

    def stretched_to(self, reach: float) -> "Scenario":
        """Return the scenario with that range, and each sensor's own range changed by the same factor."""
        if reach == self.range:
            return self
        own = self.sensors.columns["range"] * (reach / self.range)
        return replace(self, range=reach, sensors=self.sensors.with_columns(range=own))

    @property
    def typical_battery(self) -> float:
        """The median of the full batteries, which is what a new sensor gets."""
        return _median_above_0(self.full_batteries)

    @property
    def typical_charge(self) -> float:
        """The median of what the batteries hold now."""
        return _median_above_0(self.batteries)

    @cached_property
    def counts_battery_lives(self) -> bool:
        """Whether the user's file gave no batteries, so that a time of 1 is the life of one."""
        if self.assumed.batteries == NO_BATTERIES and self.time_unit:
            return False  # In the scenario format a battery is 1 by default, of any unit that is named.
        return bool(self.assumed.batteries) and set(self.full_batteries.tolist()) - {0} == {1}

    @property
    def lifetime_unit(self) -> str:
        """The unit in which a lifetime is worded. It may be empty."""
        return "battery lives" if self.counts_battery_lives else self.time_unit

    @cached_property
    def region(self) -> shapely.Geometry:
        """What must be watched: the ground less its buildings, or the targets as a multi-point."""
        outline = self.outline
        if not self.obstacles:
            return outline
        if self.targets is not None:
            return shapely.multipoints(self.floor_plan.place(self.targets).points)
        if self.floor_plan.ground.is_empty:
            raise InputError("There is nothing to watch: the obstacles cover the whole area.")
        return self.floor_plan.ground

    @cached_property
    def outline(self) -> shapely.Geometry:
        """The area, the targets as a multi-point, or the sensors' hull."""
        if self.targets is not None:
            if not len(self.targets):
                raise InputError("There is nothing to watch: the list of targets is empty.")
            return shapely.multipoints(self.targets)
        if self.area is not None:
            return self.area
        hull = shapely.multipoints(self.positions).convex_hull if self.ids else shapely.Polygon()
        if hull.area <= 1e-12 * hull.length**2:
            why = "the sensors lie on one line and enclose none" if self.ids else "no sensors"
            raise InputError(f"There is nothing to watch: no targets, no area, and {why}.")
        return hull

    @property
    def has_region(self) -> bool:
        try:
            return not (self.region if self.obstacles.buildings else self.outline).is_empty
        except InputError:
            return False

    @cached_property
    def features(self) -> frozenset[str]:
        """What it uses beyond the paper's model. A method must take each of these, or refuse it."""
        used = {
            "share": self.share < 1,
            "ranges": (self.ranges != self.range).any(),
            "views": (self.views < ALL_ROUND).any(),
            "obstacles": bool(self.obstacles),
            "watchers": self.watchers > 1,
            "heights": self.dimensions == 3,
            "levels": self.levels is not None,
            "radio": self.radio is not None,
            "sleep": self.hardware.sleep > 0 or self.sleep_drains.any(),
            "reserve": self.hardware.reserve > 0,
            "warm_up": self.hardware.warm_up > 0,
        }
        return frozenset(name for name, is_used in used.items() if is_used)

    @property
    def has_plain_sensors(self) -> bool:
        """Whether a place is watched just when the nearest sensor awake is within `range` of it."""
        return self.features <= {"share", "radio"} | HARDWARE_FEATURES

    @property
    def has_plain_drains(self) -> bool:
        """Whether a sensor is awake only to watch, and drains 1 while it does."""
        return self.levels is None and self.radio is None

    @property
    def has_hardware(self) -> bool:
        return bool(self.features & HARDWARE_FEATURES)

    @property
    def has_overheads(self) -> bool:
        """Whether sleep or waking costs anything, so that the order of the covers matters."""
        return bool(self.features & {"sleep", "warm_up"})

    @property
    def has_blind_sides(self) -> bool:
        """Whether a sensor may fail to see a place within its range."""
        return bool(self.features & {"views", "obstacles"})

    @property
    def watches_hull(self) -> bool:
        return self.area is None and self.targets is None

    @cached_property
    def fingerprint(self) -> str:
        """A hash that is equal for two scenarios exactly when all their content is."""
        targets = None if self.targets is None else self.targets.tobytes()
        area = None if self.area is None else self.area.wkb
        words = (
            self.name,
            self.description,
            self.length_unit,
            self.time_unit,
            self.extras,
            *(self.assumed if any(self.assumed) else ()),
        )
        content = (
            self.sensors.content,
            float(self.range),
            area,
            targets,
            None if self.target_heights is None else self.target_heights.tobytes(),
            self.obstacles.collection.wkb,
            self.watchers,
            float(self.share),
            self.levels,
            self.radio and (self.radio.sinks.tobytes(), self.radio.figures),
            self.hardware,
            self.costs,
            self.projection,
            words,
            self.backdrop and self.backdrop.content,
        )
        return hashlib.sha256(repr(content).encode(errors="replace")).hexdigest()

    def user_coordinates(self, points: Points) -> Points:
        return points if self.projection is None else self.projection.to_user(points)

    def name_place(self, x: float, y: float) -> str:
        """Write a point of the plane in the user's coordinates, to about a thousandth of the range."""
        in_degrees = self.projection is not None and is_geographic(self.projection.crs)
        decimals = max(0, 3 - math.floor(math.log10(self.range / (100_000 if in_degrees else 1))))
        x, y = np.round(self.user_coordinates(np.array([[x, y]]))[0], decimals) + 0.0
        return f"(longitude {x:.12g}, latitude {y:.12g})" if in_degrees else f"({x:.12g}, {y:.12g})"

    def _check_heights(self) -> None:
        if self.target_heights is None:
            return
        heights = frozen(self.target_heights, (-1,))
        object.__setattr__(self, "target_heights", heights)
        if self.targets is None:
            raise InputError(NO_AREA_IN_SPACE)
        if len(heights) != len(self.targets) or not (np.abs(heights) <= limits.LARGEST_NUMBER).all():
            raise InputError("In three dimensions each target needs one finite height.")

    def _check_region(self) -> None:
        if self.area is not None and self.targets is not None:
            raise InputError("Give an area or targets, not both.")
        points = self.positions[:0]
        if self.targets is not None:
            limits.TARGETS.check(len(self.targets))
            points = self.targets
        if self.area is not None:
            points = shapely.get_coordinates(self.area)
            limits.CORNERS.check(len(points))
        usable = (np.abs(points) <= limits.LARGEST_NUMBER).all(axis=1)
        if not usable.all():
            x, y = points[usable.argmin()]
            raise InputError(f"The point ({x:g}, {y:g}) to be watched is not a usable place.")
        if self.area is not None and not (self.area.area > 0 and self.area.is_valid):
            reason = shapely.is_valid_reason(self.area) if not self.area.is_valid else "it encloses no ground"
            raise InputError(f"The area is not a valid polygon: {reason}.")
        if len(points := np.concatenate([points, self.positions])):
            shortest = self.ranges.min(initial=self.range) * self.any_levels.ranges[0]
            limits.EXTENT.check(math.hypot(*np.ptp(points, axis=0)) / shortest)


def _median_above_0(batteries: Floats) -> float:
    charged = batteries[batteries > 0]
    return float(np.median(charged)) if len(charged) else 1.0


def check_range(sensing_range: float) -> None:
    if not 0 < sensing_range <= limits.LARGEST_NUMBER:
        raise InputError(f"The range must be a finite number above 0, not {sensing_range:g}.")


def check_dimensions(dimensions: float) -> None:
    if dimensions not in (2, 3):
        raise InputError(f"The dimensions must be 2 or 3, not {dimensions:g}.")
