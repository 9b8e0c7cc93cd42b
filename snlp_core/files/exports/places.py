"""Where sensors stand, as a table that the readers take back."""

from collections.abc import Mapping

from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.model.projection import is_geographic
from snlp_core.model.scenario import Scenario


def places_table(scenario: Scenario, chosen: Mapping[str, str]) -> tuple[list[str], list[list]]:
    """Return the header, and a row for each chosen sensor in the user's own coordinates.

    `chosen` gives each one's id the name of its candidate place. If any has a name, they get a column.
    """
    in_degrees = scenario.projection is not None and is_geographic(scenario.projection.crs)
    sensors = scenario.sensors.take([row for row, name in enumerate(scenario.ids) if name in chosen])
    numbers = sensors.given()
    places = scenario.user_coordinates(sensors.positions).tolist()
    header = ["id", *(("longitude", "latitude") if in_degrees else ("x", "y")), *numbers]
    rows = [
        [row["id"], *place, *(row.get(name, "") for name in numbers)]
        for row, place in zip(sensors.rows(), places, strict=True)
    ]
    if any(chosen.values()):
        return [*header, "candidate"], [[*row, chosen[row[0]]] for row in rows]
    return header, rows


def places_csv(scenario: Scenario, chosen: Mapping[str, str]) -> str:
    return csv_text(*places_table(scenario, chosen))
