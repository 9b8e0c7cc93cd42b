"""Design: scatter sensors by a pattern and a seed."""

from dataclasses import replace

import numpy as np
import shapely
import streamlit as st

from pages.ui.session.controls import guarded, widget_value
from pages.ui.session.state import Visit
from snlp_core import limits
from snlp_core.geometry.scatter import PATTERNS, scatter
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import NO_SENSORS, Sensors, unused_ids
from snlp_core.views.scenes.draft import drawing_bounds

_OVERSHOOT = 0.4  # in ranges; without it the area's corners would be its bottlenecks


def scatter_controls(visit: Visit) -> None:
    st.segmented_control(
        "Pattern",
        PATTERNS,
        default="random",
        required=True,
        format_func=str.title,
        key="pattern",
        persist_state="session",
    )
    left, right = st.columns(2)
    left.number_input(
        "Sensors", 1, int(limits.APP_SENSORS.most), 150, 10, key="count", persist_state="session"
    )
    right.number_input("Seed", 0, 10**9, 1, key="seed", persist_state="session")
    typical = visit.scenario.typical_battery
    st.slider(
        f"Batteries: {typical:g}, give or take", 0, 90, 20, 10, "%d%%", key="spread", persist_state="session"
    )

    def place(*, keep: bool) -> None:
        pattern, count, seed, spread = map(widget_value, ("pattern", "count", "seed", "spread"))
        visit.edit("Scatter", _scattered(visit.scenario, pattern, count, seed, typical, spread / 100, keep))

    left, right = st.columns(2)
    left.button(
        "Scatter",
        on_click=guarded(lambda: place(keep=False)),
        type="primary",
        width="stretch",
        help="Replace the sensors.",
    )
    right.button("Add more", on_click=guarded(lambda: place(keep=True)), width="stretch")


def _scattered(
    scenario: Scenario, pattern: str, count: int, seed: int, battery: float, spread: float, keep: bool
) -> Scenario:
    if scenario.watches_hull:
        ground = scenario.region if scenario.has_region else shapely.box(*drawing_bounds(scenario))
    else:
        watched = scenario.region if scenario.targets is None else scenario.region.convex_hull
        ground = watched.buffer(_OVERSHOOT * scenario.range)
    if scenario.obstacles.buildings and (outdoors := ground.difference(scenario.obstacles.solid)).area:
        ground = outdoors
    kept = scenario.sensors if keep else NO_SENSORS
    decimals = 3 - int(np.floor(np.log10(scenario.range)))
    positions = np.round(scatter(pattern, ground, count, seed + len(kept)), decimals)
    shares = np.random.default_rng([seed, len(kept)]).uniform(1 - spread, 1 + spread, len(positions))
    batteries = [float(f"{battery * share:.4g}") for share in np.round(shares, 1)]
    new = Sensors.of(positions, unused_ids(kept.ids, len(positions)), battery=batteries)
    return replace(scenario, sensors=kept.concat(new))
