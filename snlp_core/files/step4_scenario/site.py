"""From the user's own files, and what the user says about them, to one scenario."""

from dataclasses import dataclass, field, replace
from typing import Any

from snlp_core.errors import InputError, Note, Option
from snlp_core.files.step1_source.columns import NO_COLUMN
from snlp_core.files.step1_source.source import naming, no_garbage_collection
from snlp_core.files.step2_formats.registry import Opened
from snlp_core.files.step3_schema.interpret import interpret
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step3_schema.options import Diagnostics, ReadOptions, Role
from snlp_core.files.step3_schema.own_site import site_among
from snlp_core.files.step4_scenario.assemble import Reading, assemble, range_of, with_sleep_drains
from snlp_core.files.step4_scenario.systems import coordinates_of, settle_systems
from snlp_core.model.projection import PLANE, to_lon_lat
from snlp_core.model.scenario import Assumed, check_dimensions


@dataclass
class Given:
    """One file in one role. Reading it leaves its `diagnostics`, even if that ends in a question."""

    file: Opened
    role: Role
    options: ReadOptions = field(default_factory=ReadOptions)
    diagnostics: Diagnostics = field(default_factory=Diagnostics)

    def layer(self, **options: Any) -> Layer:
        self.diagnostics = Diagnostics(notes=list(self.file.notes))
        with naming(self.file.name, self.role.value):
            layer = interpret(self.file.sheets, self.role, replace(self.options, **options), self.diagnostics)
            if not (layer.points or layer.runs):
                raise InputError(self._why_empty())
        layer.name = self.file.name
        return layer

    def _why_empty(self) -> str:
        shapes = [shape for sheet in self.file.sheets for shape in sheet.shapes or ()]
        if self.role == Role.OBSTACLES:
            return "It holds no polygon and no line."
        if self.role == Role.AREA:
            hint = " Are its points the sensors or targets?" if any(it.points for it in shapes) else ""
            return f"It holds no polygon.{hint}"
        hint = " Is it the area?" if any(it.parts or it.lines for it in shapes) else ""
        return f"It holds no points.{hint}"


@no_garbage_collection()
def read_site(
    sensors: Given | None,
    watched: Given | None,
    sensing_range: float | None,
    crs: str | None = None,
    *,
    obstacles: Given | None = None,
    dimensions: int = 2,
    takes_hull: bool = False,
    **words: Any,
) -> Reading:
    """Read the files. With no `watched`, any outline or targets in `sensors` serve, unless `takes_hull`.

    With no `sensing_range`, the sensors must have their own.
    """
    check_dimensions(dimensions)
    crs = PLANE if crs is not None and crs.strip().lower() == PLANE else crs
    said = {"crs": crs, "dimensions": dimensions, "has_range": sensing_range is not None}
    files = [it for it in (sensors, watched, obstacles) if it]
    layers = [file.layer(**said) for file in files]
    if sensors and watched and "radius" not in watched.options.columns and _circles_are_ranges(*layers[:2]):
        layers[1] = watched.layer(**said, columns={**watched.options.columns, "radius": NO_COLUMN})
    if any(file.diagnostics.zeros or file.diagnostics.guessed_hemisphere for file in files):
        rough_range = range_of(layers[0]) if sensing_range is None else sensing_range
        layers = _read_again(files, layers, rough_range, said)
    in_turn = iter(layers)
    points, ground, blockers = (next(in_turn) if file else None for file in (sensors, watched, obstacles))
    points = points or Layer()
    if sensors and not watched:
        ground = _own_site(sensors, points, said, takes_hull=takes_hull)
    words = {"time_unit": points.time_unit, "assumed": _assumed(sensors, watched, points)} | words
    scenario, notes = assemble(points, ground, sensing_range, crs, blockers, dimensions, **words)
    return Reading(with_sleep_drains(scenario, scenario.sensors.columns["sleep"]), notes)


def _circles_are_ranges(sensors: Layer, area: Layer) -> bool:
    """Whether the area's circles all stand on sensors, as when one file is given for both."""
    centres = {tuple(area.parts[part][0][0]) for part in area.radii}
    return bool(centres) and centres <= set(sensors.points)


def _read_again(
    files: list[Given], layers: list[Layer], sensing_range: float, said: dict[str, Any]
) -> list[Layer]:
    """Read again with what only all files can tell: whether 0, 0 is a place, and the hemisphere."""
    systems = settle_systems(layers, said["crs"], sensing_range)
    if not any(systems):
        layers = [file.layer(**said, keeps_zero=True) for file in files]
        for file in files:
            file.diagnostics.zeros = 0
        return layers
    for file, layer, system in zip(files, layers, systems, strict=True):
        if system and not file.diagnostics.guessed_hemisphere:
            with naming(layer.name):
                is_south = bool(to_lon_lat(coordinates_of(layer)[:1], system)[0, 1] < 0)
            return [
                it.layer(**said, is_south=is_south) if it.diagnostics.guessed_hemisphere else own
                for it, own in zip(files, layers, strict=True)
            ]
    return layers


def _own_site(sensors: Given, points: Layer, said: dict[str, Any], *, takes_hull: bool) -> Layer | None:
    with naming(points.name):
        ground = site_among(sensors.file.sheets, replace(sensors.options, **said), points)
    sensors.diagnostics.holds_site = ground is not None
    if ground is None or takes_hull:
        return None
    what = "outline was taken as the area" if ground.parts else "targets were taken as what must be watched"
    ground.name = points.name
    hull = Option("hull", "", "watch the sensors' convex hull instead")
    ground.notes.insert(0, Note(f"Its own {what}.", hull))
    return ground


def _assumed(sensors: Given | None, watched: Given | None, points: Layer) -> Assumed:
    """Return what the lifetime rests on, beyond what the files say."""
    lacking = points.numbers["battery"].count(None)
    batteries = ""
    if lacking:
        some = f"no battery for {lacking:,} of {len(points.points):,} sensors, so each of those was"
        which = "no batteries, so each was" if lacking == len(points.points) else some
        batteries = f"{points.name} gives {which} taken as 1."
    sentences = []
    for given in filter(None, (sensors, watched)):
        account = given.diagnostics.account
        if reasons := "; ".join(f"{len(account.left_out[it]):,} {it}" for it in account.judged):
            sentences.append(
                f"Of {account.rows:,} rows in {given.file.name}, {account.used:,} count ({reasons})."
            )
        sentences += given.diagnostics.assumed
    return Assumed(batteries, " ".join(sentences))
