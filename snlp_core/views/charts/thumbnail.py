"""A small picture of a scenario."""

import base64

import numpy as np
import shapely

from snlp_core.arrays import Points
from snlp_core.geometry.outline import rings_of
from snlp_core.model.scenario import Scenario
from snlp_core.views.charts.style import Palette
from snlp_core.views.scenes.sheet import MapSheet

_SIZE = np.array([200, 100])


def thumbnail(scenario: Scenario, palette: Palette) -> str:
    """Draw the scenario as an SVG, and return it as a data address."""
    low, high = np.reshape(MapSheet(scenario).bounds(), (2, 2))
    scale = (_SIZE / (high - low)).min()

    def placed(points: Points) -> list[str]:
        return [f"{x:.1f} {y:.1f}" for x, y in (points - (low + high) / 2) * [scale, -scale] + _SIZE / 2]

    def dots(points: Points, tone: str, width: float) -> str:
        path = "".join(f"M{place}h0" for place in placed(points))
        return f'<path d="{path}" stroke="{palette[tone]}" stroke-width="{width}" stroke-linecap="round"/>'

    if scenario.targets is None:
        path = "".join(f"M{'L'.join(placed(ring))}z" for rings in rings_of(scenario.region) for ring in rings)
        watched = (
            f'<path d="{path}" fill="{palette["ground"]}" stroke="{palette["outline"]}" fill-rule="evenodd"/>'
        )
    else:
        watched = dots(scenario.targets, "outline", 6)
    for part in scenario.obstacles.collection.geoms:
        fill = palette["muted"] if part.area else "none"
        path = "L".join(placed(shapely.get_coordinates(part)))
        look = f'fill="{fill}" fill-opacity="0.5" stroke="{palette["muted"]}" stroke-width="1.5"'
        watched += f'<path d="M{path}" {look}/>'
    sensors = dots(scenario.positions, "sensor", round(min(7, 28 / len(scenario.ids) ** 0.5), 2))
    if scenario.radio is not None:
        sensors += dots(scenario.radio.sinks, "price", 10).replace("round", "square")
    box = f"0 0 {_SIZE[0]} {_SIZE[1]}"
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}">{watched}{sensors}</svg>'
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
