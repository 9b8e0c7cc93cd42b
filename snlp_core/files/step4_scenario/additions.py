"""A radio or a backdrop for a scenario, placed in the user's own coordinates."""

from dataclasses import replace

from snlp_core.arrays import Points
from snlp_core.model.backdrop import Backdrop, Picture
from snlp_core.model.projection import PLANE, Projection, to_lon_lat
from snlp_core.model.radio import Radio
from snlp_core.model.scenario import Scenario

FLAT_SINKS = "The sinks' heights were left out: hops are measured on the flat map."


def with_radio(scenario: Scenario, radio: Radio, crs: str) -> Scenario:
    scenario, sinks = _on_its_map(scenario, radio.sinks, crs)
    return replace(scenario, radio=replace(radio, sinks=sinks))


def with_backdrop(scenario: Scenario, picture: Picture, top_corners: Points, crs: str) -> Scenario:
    scenario, corners = _on_its_map(scenario, top_corners, crs)
    return replace(scenario, backdrop=Backdrop(picture, *corners))


def _on_its_map(scenario: Scenario, points: Points, crs: str) -> tuple[Scenario, Points]:
    """Return the points on the scenario's flat map. With nothing else on that map, they decide its centre."""
    if scenario.projection is None and crs.strip().lower() != PLANE:
        scenario = replace(
            scenario, projection=Projection.around(to_lon_lat(points, crs), crs), length_unit="m"
        )
    own = scenario.projection
    return scenario, points if own is None else own.flatten(to_lon_lat(points, own.crs))
