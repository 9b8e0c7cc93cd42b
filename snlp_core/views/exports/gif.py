"""The race against all sensors always on, as a GIF for slides."""

import io
import math
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from PIL import Image, ImageChops, ImageDraw, ImageFont
from scipy.sparse import csr_array

from snlp_core.analysis.study import Study
from snlp_core.arrays import Indices, Points
from snlp_core.geometry.footprints import outlines_of
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.geometry.outline import rings_of
from snlp_core.model.backdrop import Picture, unpack
from snlp_core.model.radio import SINK
from snlp_core.model.scenario import Scenario
from snlp_core.verifier.drains import Duties
from snlp_core.views.scenes.playback import Lane, empty_label, race_lanes, states_at
from snlp_core.views.scenes.radio_layers import nearest_sinks
from snlp_core.views.scenes.sheet import MapSheet
from snlp_core.views.web.bundle import PALETTES
from snlp_core.wording.quantities import amount
from snlp_core.wording.summaries import range_assumed

_WIDTH, _HEIGHT = 1920, 1080  # Drawn at twice the final size, which smooths the edges.
_TOP, _BOTTOM, _MARGIN = 100, 150, 30
_FRAMES = 48  # More plays more smoothly, in a larger file that takes longer to draw.
_MOST_RIMS = 600  # More outlines than this blot out the map.
_BACKDROP_OPACITY = 0.7
_GROUND_OPACITY = 0.35
_TONES = PALETTES["light"]
# In the order of painting: of the sensors at one place, the busiest shows.
_STATE_TONES = {"empty": "muted", "asleep": "sensor", "relaying": "price", "watching": "awake"}


class _Map(NamedTuple):
    """The scenario in the pixels of one panel."""

    size: tuple[int, int]
    radius: float
    sensors: Points
    targets: Points
    rings: list[list[list[float]]]
    backdrop: Image.Image | None
    outlines: list[list[float]] | None
    """Of each option's footprint, unless they are all discs of `radius`."""
    buildings: list[list[list[float]]]
    walls: list[list[float]]
    watchers: int
    seeing: csr_array
    """A row for each target, and a column for each option."""
    sinks: Points
    nearest_sinks: Points


def race_gif(study: Study) -> bytes:
    lanes = race_lanes(study)
    drawn = _map(study, ((_WIDTH - _MARGIN) // len(lanes) - _MARGIN, _HEIGHT - _TOP - _BOTTOM))
    end = max(lane.lifetime for lane in lanes)
    frames = [_frame(study, lanes, drawn, time, end) for time in np.linspace(0, end, _FRAMES if end else 1)]
    # One palette for all frames keeps colours from flickering.
    both_ends = Image.fromarray(np.vstack([np.asarray(frames[0]), np.asarray(frames[-1])])).quantize(128)
    first, *rest = (frame.quantize(palette=both_ends, dither=Image.Dither.NONE) for frame in frames)
    file = io.BytesIO()
    first.save(file, "GIF", save_all=True, append_images=rest, duration=[200] * len(rest) + [2000], loop=0)
    return file.getvalue()


def _map(study: Study, size: tuple[int, int]) -> _Map:
    scenario = study.scenario
    low, high = np.reshape(MapSheet(scenario).bounds(), (2, 2))
    scale = float((np.array(size) / (high - low)).min())

    def placed(points: Points) -> Points:
        return np.clip((points - (low + high) / 2) * [scale, -scale] + np.divide(size, 2), -1e6, 1e6)

    def parts_of(ground: shapely.Geometry) -> list[list[list[float]]]:
        parts = rings_of(ground) if ground.area else []
        parts.sort(key=lambda rings: -shapely.Polygon(rings[0]).area)  # An island comes after its lake.
        return [[placed(ring).ravel().tolist() for ring in rings] for rings in parts]

    backdrop = scenario.backdrop
    stretched = scenario.by_option.stretched_to(study.result.range)
    outlines = None
    if not scenario.has_plain_sensors:
        frame, discs = MapSheet(stretched).sight
        outlines = [placed(frame.outward(outline)).ravel().tolist() for outline in outlines_of(discs)]
    return _Map(
        size=size,
        radius=study.result.range * scale,
        sensors=placed(scenario.positions),
        targets=placed(scenario.positions[:0] if scenario.targets is None else scenario.targets),
        rings=parts_of(scenario.region),
        backdrop=None
        if backdrop is None
        else _laid_on_paper(backdrop.picture, placed(backdrop.corners), size),
        outlines=outlines,
        buildings=parts_of(scenario.obstacles.solid),
        walls=[placed(shapely.get_coordinates(wall)).ravel().tolist() for wall in scenario.obstacles.walls],
        watchers=scenario.watchers,
        seeing=csr_array((0, len(stretched.ids)))
        if scenario.targets is None
        else scenario_coverage(stretched).matrix,
        sinks=placed(scenario.radio.sinks if scenario.radio else scenario.positions[:0]),
        nearest_sinks=placed(nearest_sinks(scenario)),
    )


def _laid_on_paper(picture: Picture, corners: Points, size: tuple[int, int]) -> Image.Image:
    """Draw the picture faintly between `corners`: pixels of the panel, clockwise from its top left."""
    paper = Image.new("RGB", size, _TONES["paper"])
    edges = np.column_stack([corners[1] - corners[0], corners[3] - corners[0]])
    if abs(np.linalg.det(edges)) < 1:
        return paper
    image = Image.open(io.BytesIO(unpack(picture.data_url)[0])).convert("RGB")
    # A transform alone would skip pixels, and lose thin lines.
    image = image.reduce(max(1, int(image.width / np.hypot(*edges[:, 0]))))
    to_picture = np.diag(image.size) @ np.linalg.inv(edges)
    matrix = np.column_stack([to_picture, -to_picture @ corners[0]]).ravel().tolist()
    laid = image.transform(
        size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR, fillcolor=_TONES["paper"]
    )
    return Image.blend(paper, laid, _BACKDROP_OPACITY)


def _frame(study: Study, lanes: list[Lane], drawn: _Map, time: float, end: float) -> Image.Image:
    scenario = study.scenario
    image = Image.new("RGB", (_WIDTH, _HEIGHT), "white")
    pen = ImageDraw.Draw(image)
    unit = scenario.lifetime_unit
    for number, lane in enumerate(lanes):
        left = _MARGIN + number * (drawn.size[0] + _MARGIN)
        is_over = time >= lane.lifetime
        shows_gaps = is_over or lane.shares is not None
        image.paste(_panel(drawn, lane, scenario, time, shows_gaps), (left, _TOP))
        status = (
            f"Dark after {amount(lane.lifetime, unit)}"
            if is_over
            else f"{len(lane.schedule.awake_at(time)):,} {'watching' if scenario.radio else 'awake'}"
        )
        if lane.shares is not None and not is_over:
            status += f", {math.floor(1000 * lane.shares.at(time) + 1e-3) / 10:.1f}% watched"
        pen.text((left, _TOP - 20), lane.title, _TONES["ink"], _font(40), "ls")
        tone = "trouble" if is_over else "ink"
        pen.text((left + drawn.size[0], _TOP - 20), status, _TONES[tone], _font(36), "rs")
    bar = _HEIGHT - _BOTTOM + 25
    right = _WIDTH - _MARGIN
    pen.rectangle((_MARGIN, bar, right, bar + 12), _TONES["ground"])
    pen.rectangle((_MARGIN, bar, _MARGIN + (right - _MARGIN) * time / (end or 1), bar + 12), _TONES["sensor"])
    pen.text((_MARGIN, bar + 60), f"{amount(time)} of {amount(end, unit)}", _TONES["ink"], _font(36), "ls")
    pen.text((right, bar + 60), f"At {range_assumed(scenario, study.result)}", _TONES["ink"], _font(30), "rs")
    key = {"awake": "Awake", "sensor": "Asleep", "muted": empty_label(scenario), "trouble": "Not watched"}
    if scenario.radio is not None:
        key |= {"awake": "Watching", "price": "Relay, route and sink"}
    for number, (tone, label) in enumerate(key.items()):
        pen.circle((_MARGIN + 10 + 220 * number, bar + 95), 10, _TONES[tone])
        pen.text((_MARGIN + 30 + 220 * number, bar + 95), label, _TONES["ink"], _font(28), "lm")
    return image.reduce(2)


def _panel(drawn: _Map, lane: Lane, scenario: Scenario, time: float, shows_gaps: bool) -> Image.Image:
    image = Image.new("RGB", drawn.size, _TONES["paper"])
    awake = lane.schedule.awake_at(time)
    pen = ImageDraw.Draw(image)
    ground = _mask(drawn.rings, drawn.size)
    lit, watched = _lit(drawn, awake)
    if drawn.backdrop is None:
        image.paste(_TONES["ground"], mask=ground)
    else:
        image.paste(drawn.backdrop)
        image.paste(_TONES["ground"], mask=ground.point(lambda level: round(level * _GROUND_OPACITY)))
    image.paste(_TONES["awake"], mask=lit.point(lambda it: it // 5))
    if shows_gaps:
        image.paste(_TONES["trouble"], mask=ImageChops.subtract(ground, watched).point(lambda it: it // 2))
    if len(awake) < _MOST_RIMS:
        for sensor in awake:
            _trace(pen, drawn, sensor, outline=_TONES["awake"], width=1 if len(awake) > 40 else 2)
    for ring in (ring for rings in drawn.rings for ring in rings):
        pen.line(ring, _TONES["outline"], 4, "curve")
    image.paste(_TONES["muted"], mask=_mask(drawn.buildings, drawn.size).point(lambda level: level // 2))
    for wall in drawn.walls:
        pen.line(wall, _TONES["ink"], 6, "curve")
    size = min(9, max(2, drawn.radius / 9))
    watchers = drawn.seeing @ np.bincount(awake, minlength=drawn.seeing.shape[1])
    for (x, y), own in zip(drawn.targets.tolist(), watchers.tolist(), strict=True):
        is_dark = shows_gaps and own < drawn.watchers
        pen.regular_polygon((x, y, 1.7 * size), 3, fill=_TONES["trouble" if is_dark else "outline"])
    if len(drawn.sinks) and lane.duties is not None:
        _routes(pen, drawn, lane.duties.at(time))
    states = states_at(lane, scenario, time)
    for state, tone in _STATE_TONES.items():
        for centre in drawn.sensors[states == state].tolist():
            pen.circle(centre, size * (0.6 if state == "empty" else 1), _TONES[tone])
    for x, y in drawn.sinks.tolist():
        pen.rectangle((x - 14, y - 14, x + 14, y + 14), _TONES["price"], _TONES["paper"], 3)
    return image


def _routes(pen: ImageDraw.ImageDraw, drawn: _Map, now: Duties) -> None:
    heads = np.where((now.hops == SINK)[:, None], drawn.nearest_sinks[now.sensors], drawn.sensors[now.hops])
    lines = np.hstack([drawn.sensors[now.sensors], heads]).tolist()
    for line, messages in zip(lines, now.messages, strict=True):
        pen.line(line, _TONES["price"], min(round(2.4 * math.sqrt(messages)), 14))


def _mask(parts: list[list[list[float]]], size: tuple[int, int]) -> Image.Image:
    mask = Image.new("L", size)
    for rings in parts:
        for number, ring in enumerate(rings):
            ImageDraw.Draw(mask).polygon(ring, 0 if number else 255)
    return mask


def _lit(drawn: _Map, awake: Indices) -> tuple[Image.Image, Image.Image]:
    """Return masks of where any sensor sees, and of where enough of them do."""
    lit = Image.new("L", drawn.size)
    if drawn.watchers == 1:
        for sensor in awake:
            _trace(ImageDraw.Draw(lit), drawn, sensor, fill=255)
        return lit, lit
    for sensor in awake:
        own = Image.new("L", drawn.size)
        _trace(ImageDraw.Draw(own), drawn, sensor, fill=1)
        if box := own.getbbox():
            lit.paste(ImageChops.add(lit.crop(box), own.crop(box)), box)
    watched = lit.point(lambda count: 255 * (count >= drawn.watchers))
    return lit.point(lambda count: 255 * (count > 0)), watched


def _trace(pen: ImageDraw.ImageDraw, drawn: _Map, sensor: int, **look: Any) -> None:
    if drawn.outlines is None:
        pen.circle(drawn.sensors[sensor].tolist(), drawn.radius, **look)
    elif (outline := drawn.outlines[sensor]) and "fill" in look:
        pen.polygon(outline, **look)
    elif outline:  # A polygon's wide outline is slow.
        pen.line([*outline, *outline[:2]], look["outline"], look["width"])


@cache
def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Load a common font. Pillow's own comes last, since it has few letters beyond ASCII."""
    for name in ("DejaVuSans.ttf", "Arial.ttf", "arial.ttf"):
        with suppress(OSError):
            return ImageFont.truetype(name, size)
    return ImageFont.load_default(size)
