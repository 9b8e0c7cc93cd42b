"""Between a coordinate reference system and a local flat map in metres on the ground."""

import math
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pyproj

from snlp_core import limits
from snlp_core.arrays import Floats, Points
from snlp_core.errors import InputError, Option
from snlp_core.model.crs_text import points_outside

LON_LAT = "EPSG:4326"
PLANE = "plane"
NAME_THE_SYSTEM = Option("crs", "EPSG:CODE", "name their system")
TAKE_AS_PLANE = Option("crs", PLANE, "take the numbers as plain plane units")
EARTH_RADIUS = 6_371_000
_STEP = 1e-3  # Degrees, for finding north. Less loses digits, and more feels the meridian's curve.
_network_lock = threading.RLock()


@dataclass(frozen=True)
class Projection:
    """An azimuthal equidistant map round (`longitude`, `latitude`), for a user who works in `crs`."""

    crs: str
    longitude: float
    latitude: float

    @classmethod
    def around(cls, lon_lat: Points, crs: str) -> "Projection":
        # The mean of unit vectors is not fooled by the date line.
        longitude, latitude = np.radians(lon_lat if len(lon_lat) else np.zeros((1, 2))).T
        x = (np.cos(latitude) * np.cos(longitude)).mean()
        y = (np.cos(latitude) * np.sin(longitude)).mean()
        centre = math.atan2(y, x), math.atan2(np.sin(latitude).mean(), math.hypot(x, y))
        projection = cls(crs, round(math.degrees(centre[0]), 4), round(math.degrees(centre[1]), 4))
        refuse_distortion(projection.flatten(lon_lat))
        return projection

    def flatten(self, lon_lat: Points) -> Points:
        return np.column_stack(self._map(*lon_lat.T.tolist()))

    def to_user(self, points: Points) -> Points:
        """Return the points in the user's coordinates, to a hundredth of a millimetre or better."""
        lon_lat = np.column_stack(self._map(points[:, 0].tolist(), points[:, 1].tolist(), inverse=True))
        return np.round(_transform(lon_lat, LON_LAT, self.crs), 10 if is_geographic(self.crs) else 6)

    def north_at(self, points: Points) -> Floats:
        """Return true north at each point, in degrees clockwise from the map's +y."""
        longitude, latitude = self._map(points[:, 0].tolist(), points[:, 1].tolist(), inverse=True)
        lon_lat = np.column_stack([longitude, latitude])
        to_the_south = self.flatten(np.subtract(lon_lat, [0, _STEP]).clip(min=[-180, -90]))
        to_the_north = self.flatten(np.add(lon_lat, [0, _STEP]).clip(max=[180, 90]))
        return np.degrees(np.arctan2(*(to_the_north - to_the_south).T))

    @property
    def _map(self) -> pyproj.Proj:
        return _local_map(self.longitude, self.latitude)


def to_lon_lat(points: Points, crs: str) -> Points:
    if is_geographic(crs) and (outside := np.abs(points) > [360, 90]).any():
        x, y = points[outside.any(axis=1)][0]
        swap = " The two may be swapped." if abs(x) <= 90 and abs(y) <= 180 else ""
        raise InputError(f"({x:.10g}, {y:.10g}) is not a longitude and a latitude.{swap}", NAME_THE_SYSTEM)
    lon_lat = _transform(points, crs, LON_LAT)
    if (failed := ~np.isfinite(lon_lat).all(axis=1)).any():
        x, y = points[failed][0]
        raise InputError(f"({x:g}, {y:g}) is not a place in {crs}.")
    return lon_lat


def from_lon_lat(points: Points, crs: str) -> Points:
    return _transform(points, LON_LAT, crs)


def is_geographic(crs: str) -> bool:
    return _parse(crs).is_geographic


def metres_per_unit(crs: str, like: float) -> float:
    """Return the system's unit in metres, or `like` if it is nearly that: feet have several definitions."""
    size = 1.0 if is_geographic(crs) else _parse(crs).unit_size
    return like if math.isclose(size, like, rel_tol=1e-4) else size


def unit_name(crs: str) -> str:
    return _parse(crs).unit_name


def utm_zone_of(crs: str) -> tuple[int, bool] | None:
    """Return the number of the system's UTM zone and whether it is southern, or None if it has none."""
    zone = re.fullmatch(r"(\d+)([NS])", _parse(crs).utm_zone or "")
    return (int(zone[1]), zone[2] == "S") if zone else None


def utm_on_datum(zone: str, datum: str) -> str:
    """Return the system that has the projection of `zone` on the geographic system `datum`."""
    with _offline():
        joined = pyproj.crs.ProjectedCRS(
            _parse(zone).parsed.coordinate_operation, geodetic_crs=_parse(datum).parsed
        )
        code = joined.to_epsg()
    return f"EPSG:{code}" if code else joined.to_wkt()


def degrees_outside(points: Points, crs: str) -> float:
    """Return how far the middle of the points lies outside the area that the system is meant for."""
    if (area := _parse(crs).area_of_use) is None:
        return 0.0
    longitude, latitude = _transform(np.median(points, axis=0, keepdims=True), crs, LON_LAT)[0]
    if not math.isfinite(longitude + latitude):
        return math.inf
    past_west = (longitude - area.west) % 360
    width = (area.east - area.west) % 360 or 360
    across = 0 if past_west <= width else min(past_west - width, 360 - past_west)
    return math.hypot(across, max(area.south - latitude, latitude - area.north, 0))


def _transform(points: Points, source: str, target: str) -> Points:
    if source == target:
        return points
    with _offline():
        return np.column_stack(_transformer(source, target).transform(*points.T.tolist()))


def refuse_distortion(points: Points) -> None:
    angle = float(np.hypot(*points.T).max(initial=1.0)) / EARTH_RADIUS
    distortion = angle / max(math.sin(angle), 1e-3) - 1
    if distortion > limits.LARGEST_DISTORTION:
        raise InputError(
            f"The data reaches {angle * EARTH_RADIUS / 1000:,.0f} km from its centre. A flat map would "
            f"distort distances there by {distortion:.1%}, and the limit is {limits.LARGEST_DISTORTION:.1%}.",
            TAKE_AS_PLANE,
        )


@contextmanager
def _offline() -> Iterator[None]:
    """Keep PROJ from fetching grids meanwhile, and then give the user's own setting back."""
    with _network_lock:
        if pyproj.network.is_network_enabled():
            pyproj.network.set_network_enabled(False)
            try:
                yield
            finally:
                pyproj.network.set_network_enabled(True)
            return
    yield


class _System(NamedTuple):
    """What is asked of a system. A `pyproj.CRS` would parse its text again in each thread that asks."""

    parsed: pyproj.CRS
    is_geographic: bool
    unit_name: str
    unit_size: float
    utm_zone: str | None
    area_of_use: Any


@lru_cache(maxsize=32)
@_offline()
def _parse(crs: str) -> _System:
    """Parse a system's text. Every text reaches PROJ through here."""
    if points_outside(crs):
        raise InputError(
            f"The coordinate system {crs[:60]!r} names a file or an address, which is never opened. "
            "Give a code such as EPSG:4326, or plane."
        )
    try:
        parsed = pyproj.CRS.from_user_input(crs)
    except (pyproj.exceptions.CRSError, ValueError):
        parsed = None
    if parsed is None or not (parsed.is_geographic or parsed.is_projected):
        raise InputError(f"Unknown coordinate system {crs[:60]!r}. Give a code such as EPSG:4326, or plane.")
    axis = parsed.axis_info[0]
    return _System(
        parsed,
        parsed.is_geographic,
        axis.unit_name,
        axis.unit_conversion_factor,
        parsed.utm_zone,
        parsed.area_of_use,
    )


@lru_cache(maxsize=32)
def _transformer(source: str, target: str) -> pyproj.Transformer:
    try:
        return pyproj.Transformer.from_crs(_parse(source).parsed, _parse(target).parsed, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise InputError(f"Coordinates cannot be converted from {source[:60]} to {target[:60]}.") from error


@lru_cache(maxsize=32)
def _local_map(longitude: float, latitude: float) -> pyproj.Proj:
    return pyproj.Proj(proj="aeqd", lon_0=longitude, lat_0=latitude, ellps="WGS84")
