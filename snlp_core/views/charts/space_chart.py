"""A schedule in three dimensions: who is awake, and who watches which target."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
import shapely
from scipy.sparse import csr_array

from snlp_core.analysis.study import Study
from snlp_core.arrays import Floats, Indices, Points
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.views.charts.style import Palette, as_text
from snlp_core.views.scenes.playback import empty_label, lane_of, states_at
from snlp_core.wording.quantities import amount, with_unit

_MOST_MOMENTS = 60  # More shows more of the covers, in a larger figure.
_MOST_POINTS_SENT = 150_000  # Over all moments, so that a large scenario gets fewer of them.
_MILLISECONDS_A_MOMENT = 700
_MOST_FLOORS = 12  # More planes than this hide the depth that they are meant to show.


def moments_shown(scenario: Scenario, schedule: Schedule) -> tuple[Floats, int]:
    """Return when the covers begin, or an even choice of those times; and how many covers there are."""
    starts = np.unique(np.concatenate([[0], schedule.starts, schedule.ends]))
    starts = starts[: max(len(starts) - 1, 1)]
    points = len(scenario.ids) + 4 * scenario.watchers * len(scenario.region.geoms)
    most = int(np.clip(_MOST_POINTS_SENT / points, 2, _MOST_MOMENTS))
    return starts[np.unique(np.linspace(0, len(starts) - 1, most).round().astype(int))], len(starts)


def space_chart(study: Study, palette: Palette) -> go.Figure:
    scenario = study.scenario
    lane = lane_of(study, "")
    assert scenario.targets is not None
    assert scenario.target_heights is not None
    sensors = np.column_stack([scenario.positions, scenario.heights])
    targets = np.column_stack([scenario.targets, scenario.target_heights])
    seeing = scenario_coverage(scenario.by_option.stretched_to(study.result.range)).matrix
    names = np.array([as_text(name) for name in scenario.ids])
    options = np.repeat(sensors, len(scenario.any_levels), axis=0)

    def traces_at(time: float) -> list[go.Scatter3d]:
        is_on = np.isin(np.arange(len(options)), lane.schedule.awake_at(time))
        states = states_at(lane, scenario, time)
        is_awake, is_relay, is_asleep, is_empty = (
            states == it for it in ("watching", "relaying", "asleep", "empty")
        )
        is_watched = seeing @ is_on.astype(int) >= scenario.watchers
        sight_lines = _sight_lines(seeing, is_on, options, targets, scenario.watchers)
        relays = _marks("Relaying", sensors[is_relay], palette["price"], "circle", 5, names[is_relay])
        return [
            _marks("Target", targets[is_watched], palette["outline"], "diamond", 3.5),
            _marks("Not watched", targets[~is_watched], palette["trouble"], "diamond", 4.5),
            _marks("Awake", sensors[is_awake], palette["awake"], "circle", 7, names[is_awake]),
            *([relays] if scenario.radio else []),
            _marks("Asleep", sensors[is_asleep], palette["sensor"], "circle", 3.5, names[is_asleep]),
            _marks(
                empty_label(scenario), sensors[is_empty], palette["muted"], "circle-open", 3, names[is_empty]
            ),
            _lines("Watches", sight_lines, palette["awake"]),
        ]

    times = moments_shown(scenario, lane.schedule)[0].tolist()
    frames = [go.Frame(data=traces_at(time), name=str(number)) for number, time in enumerate(times)]
    everything = np.concatenate([sensors, targets])
    setting = [*_floors(everything, targets[:, 2], palette), *_walls(scenario, everything[:, 2], palette)]
    figure = go.Figure([*frames[0].data, *setting], frames=frames)
    return figure.update_layout(
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "top", "itemsizing": "constant"},
        scene=_scene(np.concatenate([everything, _wall_corners(scenario, everything)]), scenario.length_unit),
        **_controls([as_text(amount(time, scenario.lifetime_unit, 4)) for time in times]),
    )


def _marks(
    name: str, points: Points, colour: str, symbol: str, size: float, texts: Any = None
) -> go.Scatter3d:
    x, y, z = points.T.tolist()
    marker = {"color": colour, "symbol": symbol, "size": size}
    hover = "x+y+z+name" if texts is None else "text+name"
    return go.Scatter3d(x=x, y=y, z=z, name=name, mode="markers", marker=marker, text=texts, hoverinfo=hover)


def _lines(name: str, ends: np.ndarray, colour: str) -> go.Scatter3d:
    """Draw a line between each pair of points in `ends`."""
    x, y, z = ([value for pair in ends[:, :, axis].tolist() for value in (*pair, None)] for axis in range(3))
    return go.Scatter3d(
        x=x, y=y, z=z, name=name, mode="lines", line={"color": colour, "width": 2.5}, hoverinfo="skip"
    )


def _sight_lines(
    seeing: csr_array, is_awake: np.ndarray, sensors: Points, targets: Points, most: int
) -> np.ndarray:
    """Return the ends of a line from each target to each of its `most` nearest watchers."""
    target, sensor = seeing.nonzero()
    target, sensor = target[is_awake[sensor]], sensor[is_awake[sensor]]
    order: Indices = np.lexsort((np.linalg.norm(targets[target] - sensors[sensor], axis=1), target))
    target, sensor = target[order], sensor[order]
    is_near = np.arange(len(target)) - target.searchsorted(target) < most
    return np.stack([targets[target[is_near]], sensors[sensor[is_near]]], axis=1)


def _floors(everything: Points, heights: Floats, palette: Palette) -> list[go.Mesh3d]:
    """Draw a faint plane through each of the targets' heights, if they are few, to show depth."""
    west, south, _ = everything.min(axis=0)
    east, north, _ = everything.max(axis=0)
    levels = np.unique(heights)
    triangles = {"i": [0, 0], "j": [1, 2], "k": [2, 3]}
    look = {**triangles, "color": palette["outline"], "opacity": 0.12, "hoverinfo": "skip"}
    return [
        go.Mesh3d(x=[west, east, east, west], y=[south, south, north, north], z=[level] * 4, **look)
        for level in (levels.tolist() if len(levels) <= _MOST_FLOORS else [])
    ]


def _wall_corners(scenario: Scenario, everything: Points) -> Points:
    corners = shapely.get_coordinates(scenario.obstacles.collection)
    return np.column_stack([corners, np.full(len(corners), everything[0, 2])])


def _walls(scenario: Scenario, heights: Floats, palette: Palette) -> list[go.Mesh3d]:
    if not (obstacles := scenario.obstacles):
        return []
    corners, line = shapely.get_coordinates(
        [*shapely.get_rings(obstacles.buildings), *obstacles.walls], return_index=True
    )
    low = np.flatnonzero(line[1:] == line[:-1])
    high = low + len(corners)
    x, y = np.tile(corners.T, 2)
    return [
        go.Mesh3d(
            x=x,
            y=y,
            z=np.repeat([heights.min(), heights.max()], len(corners)),
            i=np.concatenate([low, high]),
            j=np.concatenate([low + 1, high + 1]),
            k=np.concatenate([high, low + 1]),
            color=palette["muted"],
            opacity=0.35,
            name="Obstacle",
            showlegend=True,
            hoverinfo="skip",
        )
    ]


def _scene(points: Points, unit: str) -> dict[str, Any]:
    """Return Plotly's axes and camera: true to scale, and the same in every frame."""
    margin = 0.04 * (np.ptp(points, axis=0).max() or 1)
    low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
    axes = {
        f"{axis}axis": {
            "range": [low[at], high[at]],
            "title": {"text": as_text(with_unit(axis, unit))},
            "nticks": 5,
        }
        for at, axis in enumerate("xyz")
    }
    ratio = dict(zip("xyz", (1.5 * (high - low) / (high - low).max()).tolist(), strict=True))
    return {
        **axes,
        "domain": {"y": [0.13, 1]},  # The controls lie below.
        "aspectmode": "manual",
        "aspectratio": ratio,
        "camera": {"eye": {"x": -0.85, "y": -1.85, "z": 0.34}},
    }


def _controls(times: list[str]) -> dict[str, Any]:
    def animate(label: str, frames: Any, milliseconds: int) -> dict[str, Any]:
        how = {"frame": {"duration": milliseconds, "redraw": True}, "mode": "immediate", "fromcurrent": True}
        return {"label": label, "method": "animate", "args": [frames, how]}

    buttons = [animate("Play", None, _MILLISECONDS_A_MOMENT), animate("Pause", [None], 0)]
    steps = [animate(time, [str(number)], 0) for number, time in enumerate(times)]
    now = {"prefix": "From ", "xanchor": "right"}
    menu = {"type": "buttons", "buttons": buttons, "direction": "right", "showactive": False}
    slider = {"steps": steps, "currentvalue": now, "ticklen": 0, "minorticklen": 0}
    return {
        "updatemenus": [{**menu, "x": 0, "y": 0.06, "xanchor": "left"}],
        "sliders": [{**slider, "x": 0.22, "y": 0.1, "len": 0.76}],
    }
