"""Builds the plain JSON that the map widgets draw. `web/layers.js` lists the kinds of layer."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Unpack, cast

import numpy as np
import scipy
import shapely

from snlp_core.analysis.reach import round_up
from snlp_core.arrays import Indices, Points
from snlp_core.geometry.footprints import Discs
from snlp_core.geometry.frame import Frame
from snlp_core.geometry.links import stranded
from snlp_core.geometry.outline import rings_of
from snlp_core.model.backdrop import Backdrop
from snlp_core.model.scenario import Scenario
from snlp_core.verifier.farthest import Gap
from snlp_core.views.scenes.messages import (
    Beneath,
    Bounds,
    Look,
    MapLayer,
    Placement,
    Scene,
    SceneFrame,
    SceneOptions,
    Shapes,
    Tips,
)
from snlp_core.wording.models import sensor_note
from snlp_core.wording.quantities import amount

_FEW_SENSORS = 12  # Up to so many, the margin shows their whole discs, and the region gets smaller.
_MARGIN_OF_A_YARD = 0.17
_ON_THE_CIRCLE = -1


class Slide(NamedTuple):
    """One frame of a scene. A presentation stops at the notable ones."""

    name: str
    caption: str
    layers: list[MapLayer]
    notable: bool = False
    spoken: str = ""
    """What a screen reader says beyond the caption."""


@dataclass(frozen=True)
class MapSheet:
    """A builder of layers and scenes in a scenario's plane."""

    scenario: Scenario

    def flat(self, points: Points | Sequence[float]) -> list[float]:
        decimals = 4 - math.floor(math.log10(self.scenario.range))
        return np.round(np.asarray(points, float), decimals).ravel().tolist()

    def rings(self, area: shapely.Geometry) -> list[list[float]]:
        if shapely.get_dimensions(area) < 2:
            return []
        return [self.flat(ring) for rings in rings_of(area) for ring in rings]

    def layer(
        self, kind: str, tone: str, points: Points | Sequence[float], label: str = "", **look: Unpack[Look]
    ) -> MapLayer:
        xy = self.flat(points)
        return {"kind": kind, "tone": tone, "xy": xy, "label": label if xy else "", **look}

    def marks(
        self,
        tone: str,
        points: Points | Sequence[float],
        label: str = "",
        size: float = 4.5,
        /,
        **look: Unpack[Look],
    ) -> MapLayer:
        """Draw marks that shrink with the map."""
        layer = self.layer("marks", tone, points, label, **look)
        layer["size"] = size
        layer["radius"] = float(self.scenario.range)
        return layer

    def shape(self, tone: str, area: shapely.Geometry, label: str = "", **look: Unpack[Look]) -> MapLayer:
        return {"kind": "shape", "tone": tone, "rings": self.rings(area), "label": label, **look}

    def chosen(self, points: Points | Sequence[float], label: str = "Chosen") -> MapLayer:
        return self.layer("marks", "ink", points, label, size=10, fill=0, stroke=1)

    def trouble(self, place: Points | Sequence[float], label: str) -> list[MapLayer]:
        """Draw the mark for a gap or a bottleneck."""
        return [
            self.layer("marks", "paper", place, shape="diamond", size=8, fill=0.9),
            self.layer("marks", "trouble", place, label, shape="diamond", size=6),
            self.layer("marks", "trouble", place, size=15, fill=0, stroke=0.9),
        ]

    def ground(self) -> list[MapLayer]:
        if self.scenario.targets is not None:
            return self.obstacles()
        hull = self.scenario.watches_hull
        label = "Sensors' hull" if hull else "Area"
        rings = self.rings(self.scenario.region)
        return [{"kind": "ground", "rings": rings, "dashed": hull, "label": label}, *self.obstacles()]

    def obstacles(self) -> list[MapLayer]:
        obstacles = self.scenario.obstacles
        layers: list[MapLayer] = []
        if obstacles.buildings:
            layers.append({"kind": "buildings", "rings": self.rings(obstacles.solid), "label": "Building"})
        if obstacles.walls:
            lines = map(shapely.get_coordinates, obstacles.walls)
            edges = np.concatenate([np.hstack([line[:-1], line[1:]]) for line in lines])
            layers.append(self.layer("segments", "ink", edges, "Wall", size=3, stroke=0.8))
        return layers

    @cached_property
    def sight(self) -> tuple[Frame, Discs]:
        frame = Frame.of(self.scenario)
        return frame, frame.discs_of(self.scenario)

    def footprints(
        self, tone: str, sensors: Indices | Sequence[int], label: str = "", **look: Unpack[Look]
    ) -> MapLayer:
        """Draw what these sensors see."""
        frame, discs = self.sight
        return self.discs(tone, frame, discs.take(np.asarray(sensors, int)), label, **look)

    def discs(self, tone: str, frame: Frame, discs: Discs, label: str = "", **look: Unpack[Look]) -> MapLayer:
        layer = self.layer("discs", tone, frame.outward(discs.centres), label, **look)
        layer["radius"] = float(discs.radius * frame.unit)
        return {**layer, **shapes_of(discs, discs.radius)}

    def targets(self) -> list[MapLayer]:
        targets = self.scenario.targets
        return [] if targets is None else [self.marks("outline", targets, "Target", 5.5, shape="triangle")]

    def unseen(self, footprints: MapLayer) -> list[MapLayer]:
        """Draw the area, hatched where too few of the footprints lie."""
        if not (rings := self.rings(self.scenario.region)):
            return []
        watchers = self.scenario.watchers
        lacking = "Unseen" if watchers == 1 else "Too few watchers"
        label = "Out of reach" if self.scenario.has_plain_sensors else lacking
        hatching: MapLayer = {"kind": "gaps", "tone": "trouble", "rings": rings, "label": label}
        return [{**footprints, **hatching, "watchers": watchers}]

    def gap(self, gap: Gap | None) -> list[MapLayer]:
        label = "Widest gap" if self.scenario.has_plain_sensors else "A gap"
        return [] if gap is None else self.trouble([gap.x, gap.y], label)

    def bounds(self) -> Bounds:
        """Return the box round the region and the sensors that can matter to it."""
        scenario = self.scenario
        corners = np.reshape(scenario.region.bounds, (2, 2))
        beyond = np.abs(scenario.positions - np.clip(scenario.positions, *corners)).max(axis=1, initial=0)
        margin = 1.15 if len(scenario.ids) <= _FEW_SENSORS else 0.3
        # A camera's range may dwarf the yard that it watches.
        widest = _MARGIN_OF_A_YARD * np.ptp(corners, axis=0).max() if scenario.has_blind_sides else math.inf
        is_near = beyond < scenario.reaches * (1 if scenario.has_blind_sides else 1.5)
        points = [corners, scenario.positions[is_near], radio_places(scenario)]
        return bounds_round(np.concatenate(points), min(margin * scenario.range, widest or math.inf))

    def beneath(self) -> Beneath:
        """Return the backdrop, and where on Earth the plane lies."""
        projection, backdrop = self.scenario.projection, self.scenario.backdrop
        beneath: Beneath = {}
        if projection is not None:
            beneath["centre"] = [projection.longitude, projection.latitude]
        if backdrop is not None:
            beneath["backdrop"] = placement(backdrop)
            beneath["source"] = backdrop.picture.data_url
        return beneath

    def sensor_tips(self) -> Tips:
        scenario = self.scenario
        texts = [
            f"{name}: battery {amount(battery, scenario.time_unit)}"
            for name, battery in zip(scenario.ids, scenario.batteries.tolist(), strict=True)
        ]
        if not scenario.has_plain_sensors:
            texts = [text + sensor_note(scenario, sensor) for sensor, text in enumerate(texts)]
        for sensor, needed in zip(*stranded(scenario), strict=True):
            texts[sensor] += f"; needs a radio range of {amount(round_up(needed), scenario.length_unit, 4)}"
        return {"xy": self.flat(scenario.positions), "texts": texts}

    def scene(
        self,
        description: str,
        under: list[MapLayer],
        over: Sequence[MapLayer] = (),
        slides: Sequence[Slide] = (),
        **options: Unpack[SceneOptions],
    ) -> Scene:
        """Assemble the message for `web/stage.js`, whose Scene type explains the options."""
        return {
            "widget": "stage",
            "description": description,
            "bounds": self.bounds(),
            "beneath": self.beneath(),
            "unit": self.scenario.length_unit,
            "under": under,
            "over": list(over),
            "frames": [cast(SceneFrame, slide._asdict()) for slide in slides],
            "frame": 0,
            "identity": identity(self.scenario.fingerprint, description, [slide.caption for slide in slides]),
            "tips": self.sensor_tips(),
            **options,
        }


def radio_places(scenario: Scenario) -> Points:
    """Return what radio adds to a map: every sensor, since any may relay, and the sinks in use."""
    if (radio := scenario.radio) is None or not scenario.ids:
        return scenario.positions[:0] if radio is None else radio.sinks
    distances, sinks = scipy.spatial.cKDTree(radio.sinks).query(scenario.positions)
    return np.concatenate(
        [scenario.positions, radio.sinks[sinks[distances <= max(radio.range, distances.min())]]]
    )


def placement(backdrop: Backdrop) -> Placement:
    picture = backdrop.picture
    return {
        "picture": picture.digest,
        "topLeft": list(backdrop.top_left),
        "topRight": list(backdrop.top_right),
        "aspect": picture.height / picture.width,
    }


def bounds_round(points: Points, margin: float) -> Bounds:
    return np.concatenate([points.min(axis=0) - margin, points.max(axis=0) + margin]).tolist()


def identity(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:16]


def shapes_of(discs: Discs, radius: float) -> Shapes:
    """Describe how the footprints depart from plain discs of that radius, for `web/footprints.js`."""
    shapes: Shapes = {}
    if not np.allclose(discs.radii, radius, rtol=1e-9):
        shapes["radii"] = np.round(discs.radii / radius, 5).tolist()
    if (visibility := discs.visibility) is not None:
        ends = np.column_stack([np.hypot(*visibility.tail.T), np.hypot(*visibility.head.T)])
        ends /= discs.radii[visibility.owner, None]
        ends[visibility.is_arc] = _ON_THE_CIRCLE
        wedges = np.round(np.column_stack([visibility.start, visibility.end, ends]), 4)
        shapes["fans"] = [own.ravel().tolist() for own in np.split(wedges, visibility.first[1:])[:-1]]
    return shapes
