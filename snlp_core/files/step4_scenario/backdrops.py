"""Laying a picture under a scenario, by corners in the user's own coordinates."""

from dataclasses import replace

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.files.step4_scenario.joining import moved_backdrop
from snlp_core.model.backdrop import Backdrop, Picture
from snlp_core.model.projection import PLANE, Projection, to_lon_lat
from snlp_core.model.scenario import Scenario


def with_backdrop(scenario: Scenario, picture: Picture, top_corners: Points, crs: str) -> Scenario:
    if scenario.projection is None and crs.strip().lower() != PLANE:
        # With nothing else on the map, the picture decides its centre.
        projection = Projection.around(to_lon_lat(top_corners, crs), crs)
        scenario = replace(scenario, projection=projection, length_unit="m")
    if scenario.projection is not None:
        top_corners = scenario.projection.flatten(to_lon_lat(top_corners, scenario.projection.crs))
    return replace(scenario, backdrop=Backdrop(picture, *top_corners))


def carried_over(old: Scenario, new: Scenario) -> Backdrop | None:
    """The old scenario's backdrop at the same place in the new one, if that is where the new one lies."""
    if (backdrop := moved_backdrop(old, new)) is None:
        return None
    watched = shapely.get_coordinates(new.region if new.has_region else None)
    site = shapely.multipoints(np.concatenate([new.positions, watched])).envelope
    return backdrop if site.intersects(shapely.Polygon(backdrop.corners)) else None
