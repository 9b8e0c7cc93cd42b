"""Giving a scenario a radio, from sinks in the user's own coordinates."""

from dataclasses import replace

from snlp_core.model.projection import PLANE, Projection, to_lon_lat
from snlp_core.model.radio import Radio
from snlp_core.model.scenario import Scenario

FLAT_SINKS = "The sinks' heights were left out: hops are measured on the flat map."


def with_radio(scenario: Scenario, radio: Radio, crs: str) -> Scenario:
    if scenario.projection is None and crs.strip().lower() != PLANE:
        # With nothing else on the map, the sinks decide its centre.
        projection = Projection.around(to_lon_lat(radio.sinks, crs), crs)
        scenario = replace(scenario, projection=projection, length_unit="m")
    if (own := scenario.projection) is not None:
        radio = replace(radio, sinks=own.flatten(to_lon_lat(radio.sinks, own.crs)))
    return replace(scenario, radio=radio)
