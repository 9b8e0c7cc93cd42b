"""What blocks sight: buildings, which also need no watching, and thin walls."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from snlp_core import limits
from snlp_core.errors import InputError


@dataclass(frozen=True, eq=False)
class Obstacles:
    """Buildings and walls as the user gave them. They may touch, cross and overlap."""

    buildings: tuple[shapely.Polygon, ...] = ()
    walls: tuple[shapely.LineString, ...] = ()

    def __post_init__(self) -> None:
        corners = shapely.get_coordinates(self.collection)
        limits.WALL_CORNERS.check(len(corners))
        if not (np.abs(corners) <= limits.LARGEST_NUMBER).all():
            raise InputError("Every corner of an obstacle must be a pair of finite coordinates.")
        for building in self.buildings:
            if not building.is_valid:
                raise InputError(f"A building is not a valid polygon: {shapely.is_valid_reason(building)}.")

    def __bool__(self) -> bool:
        return bool(self.buildings or self.walls)

    @cached_property
    def collection(self) -> shapely.GeometryCollection:
        return shapely.GeometryCollection([*self.buildings, *self.walls])

    @cached_property
    def solid(self) -> shapely.Geometry:
        """The ground under the buildings as they were given, for pictures."""
        return shapely.union_all(self.buildings) if self.buildings else shapely.Polygon()


NO_OBSTACLES = Obstacles()
