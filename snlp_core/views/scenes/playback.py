"""Schedules as `web/player.js` plays them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from snlp_core import limits
from snlp_core.analysis.study import Study, options_on
from snlp_core.arrays import Floats, group_starts
from snlp_core.geometry.frame import scenario_coverage
from snlp_core.geometry.links import without_radio
from snlp_core.lessons.shortcuts import FullTurns
from snlp_core.methods.registry import title_of
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.paper.results import stages_of
from snlp_core.paper.stages import Stages
from snlp_core.verifier.drains import NOTHING, Duties, duties_of
from snlp_core.verifier.farthest import INSTANT
from snlp_core.verifier.moments import ShareOverTime
from snlp_core.views.scenes.messages import DutyTable, MapLayer, Phase, PlayedRun, Show
from snlp_core.views.scenes.partition_scene import cuts
from snlp_core.views.scenes.radio_layers import nearest_sinks, sink_layers, stranded_layers
from snlp_core.views.scenes.sheet import MapSheet, identity, shapes_of
from snlp_core.wording.models import ranges_of
from snlp_core.wording.quantities import spans

_MOST_RINGED = 12  # Thin spots. More rings than this overlap, so they get small marks.


def schedule_show(*studies: Study) -> Show:
    """Play one schedule with its timeline, or two side by side."""
    sheet = MapSheet(studies[0].scenario)
    runs = []
    for study in studies:
        at = ranges_of(study.scenario, study.result.range).replace("a range of", "range")
        runs.append(
            _scheduled(sheet, study, f"{title_of(study.result.method)}, {at}", phases=len(studies) == 1)
        )
    return _show(sheet, runs)


def overdrawn_show(turns: FullTurns) -> Show:
    show = schedule_show(turns.study)
    sheet = MapSheet(turns.study.scenario)
    places = sheet.scenario.positions[turns.overdrawn]
    show["marks"].append(sheet.marks("trouble", places, "Overdrawn by the end", 9.5, fill=0, stroke=0.9))
    return show


class Lane(NamedTuple):
    """A schedule as one panel plays it. It may go on after its lifetime, with part of the region dark."""

    title: str
    schedule: Schedule
    """By option."""
    lifetime: float
    shares: ShareOverTime | None
    duties: Duties | None


def lane_show(scenario: Scenario, lane: Lane, radius: float) -> Show:
    """Play one lane with its timeline."""
    return _show(MapSheet(scenario), [_run(scenario, lane, radius)])


def race_lanes(study: Study) -> list[Lane]:
    """Return all sensors always on and then the schedule; or it alone, where there is no race."""
    scenario, result, baseline = study.scenario, study.result, study.baseline
    if baseline is None or not result.lifetime or result.method == "always-on":
        return [lane_of(study, title_of(result.method))]
    duties = None if scenario.has_plain_drains else duties_of(scenario, baseline.schedule)
    all_on = options_on(scenario, baseline.schedule, duties)
    return [
        Lane(title_of("always-on"), all_on, baseline.blackout.time, baseline.shares, duties),
        lane_of(study, "Taking turns"),
    ]


def lane_of(study: Study, title: str) -> Lane:
    result, verdict = study.result, study.verdict
    watching = options_on(study.scenario, result.schedule, verdict.duties)
    if result.is_refused:
        title = f"Not valid: {title}"
    return Lane(title, watching, result.lifetime, verdict.shares, verdict.duties)


def states_at(lane: Lane, scenario: Scenario, time: float) -> np.ndarray:
    """Return each sensor's state at that time: watching, relaying, asleep, or empty but for its reserve."""
    if lane.duties is None:
        watching = awake = lane.schedule.awake_at(time)
    else:
        now = lane.duties.at(time)
        watching = now.sensors[now.levels != NOTHING]
        awake = now.sensors
    has_charge = spent_by(lane, scenario, time) < scenario.usable_batteries * (1 - 1e-6)
    states = np.where(has_charge, "asleep", "empty").astype(object)
    states[awake], states[watching] = "relaying", "watching"
    return states


def spent_by(lane: Lane, scenario: Scenario, time: float) -> Floats:
    """Return what each sensor has spent by that time. One that is done goes on draining asleep."""
    count = len(scenario.ids)
    work = lane.duties or lane.schedule
    spans = np.clip(time, work.starts, work.ends) - work.starts
    awake = np.bincount(work.sensors, spans, count).astype(float)
    spent = awake if lane.duties is None else lane.duties.spent(count, time)
    if not scenario.has_overheads:
        return spent
    is_first = np.diff(work.sensors, prepend=-1) != 0
    slept = work.starts - np.where(is_first, 0, np.roll(work.ends, 1))
    has_woken = (slept > INSTANT * lane.lifetime) & (work.starts <= time)
    wake_ups = np.bincount(work.sensors[has_woken], minlength=count)
    return spent + scenario.sleep_drains * (time - awake) + scenario.hardware.warm_up * wake_ups


def empty_label(scenario: Scenario) -> str:
    return "At reserve" if scenario.hardware.reserve else "Empty"


def race_show(study: Study, marks: Sequence[MapLayer] = ()) -> Show:
    """Play all sensors always on beside the schedule, at the same range. `marks` lie on top of both."""
    show = _race(study)
    show["marks"] += marks
    if len(show["runs"]) > 1 and any(mark.get("tone") == "trouble" for mark in marks):
        show["runs"][0]["afterwards"] = []  # The same sign must not mean two things.
    return show


def thin_spot_marks(study: Study) -> list[MapLayer]:
    thin = study.baseline and study.baseline.thin
    if not thin:
        return []
    sheet = MapSheet(study.scenario)
    if len(thin.places) > _MOST_RINGED:
        return [sheet.marks("trouble", thin.places, "Thin spot", 6, shape="diamond")]
    return sheet.trouble(thin.places, "Thin spot")


def _race(study: Study) -> Show:
    sheet = MapSheet(study.scenario)
    blackout = study.blackout
    lanes = race_lanes(study)
    if blackout is None or len(lanes) == 1:
        return schedule_show(study)
    always_on = _run(study.scenario, lanes[0], study.result.range)
    if lanes[0].shares is None:
        always_on["afterwards"] = sheet.trouble([blackout.x, blackout.y], "First to go dark")
    return _show(sheet, [always_on, _scheduled(sheet, study, lanes[1].title, phases=False)])


def _show(sheet: MapSheet, runs: Sequence[PlayedRun]) -> Show:
    scenario = sheet.scenario
    bounds = sheet.bounds()
    rough_extent = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1])
    show: Show = {
        "widget": "player",
        "identity": identity(
            scenario.fingerprint,
            [(run["title"], run["lifetime"], len(run["ends"]), run["times"][:9]) for run in runs],
        ),
        "description": "The sensors waking and sleeping",
        "bounds": bounds,
        "beneath": sheet.beneath(),
        "unit": scenario.length_unit,
        "timeUnit": scenario.lifetime_unit,
        "ids": list(scenario.ids),
        "sensors": sheet.flat(scenario.positions),
        "batteries": scenario.batteries.tolist(),
        "rings": sheet.rings(scenario.region),
        "targets": [] if scenario.targets is None else sheet.flat(scenario.targets),
        "shapes": {}
        if scenario.has_plain_sensors
        else shapes_of(MapSheet(scenario.by_option).sight[1], scenario.range / scenario.largest_range),
        "levels": scenario.any_levels.ranges.tolist(),
        "nearestSinks": sheet.flat(nearest_sinks(scenario)),
        "watchers": scenario.watchers,
        "extent": max(scenario.region.area, rough_extent / 4),
        "under": sheet.ground(),
        "over": sheet.targets(),
        "marks": [*sink_layers(sheet), *stranded_layers(sheet)],
        "runs": list(runs),
    }
    if scenario.has_hardware:
        show["hardware"] = {
            "sleep": scenario.sleep_drains.tolist(),
            "reserve": scenario.hardware.reserve,
            "warmUp": scenario.hardware.warm_up,
        }
    return show


def _scheduled(sheet: MapSheet, study: Study, title: str, *, phases: bool) -> PlayedRun:
    result = study.result
    run = _run(study.scenario, lane_of(study, title), result.range)
    if phases and (stages := stages_of(result)) is not None:
        run["phases"] = _phases(sheet, stages)
    if not result.lifetime:
        run["afterwards"] = sheet.gap(study.gap)
    # With no cover, showing all that the sensors reach is what shows the gap.
    if not result.lifetime and study.gap is not None:
        can_watch = np.flatnonzero(without_radio(study.scenario).batteries)
        run["inReach"] = ((can_watch + 1) * len(study.scenario.any_levels) - 1).tolist()
    return run


def _run(scenario: Scenario, lane: Lane, radius: float) -> PlayedRun:
    schedule, duties = lane.schedule, lane.duties
    limits.ANIMATED_INTERVALS.check(len((duties or schedule).sensors))
    switches = [schedule.starts, schedule.ends, *(duties[1:3] if duties else ())]
    times = np.unique(np.concatenate(switches))
    run: PlayedRun = {
        "title": lane.title,
        "lifetime": lane.lifetime,
        "radius": float(radius),
        "first": group_starts(schedule.sensors, len(scenario.by_option.ids)).tolist(),
        "starts": times.searchsorted(schedule.starts).tolist(),
        "ends": times.searchsorted(schedule.ends).tolist(),
        "times": times.tolist(),
        "phases": [],
        "afterwards": [],
    }
    if (shares := lane.shares) is not None:
        run["shares"] = {"times": shares.times[:-1].tolist(), "values": shares.shares.round(6).tolist()}
    if duties is not None:
        run["duties"] = _duty_table(scenario, duties, times)
    if scenario.targets is not None and not scenario.has_plain_sensors:
        seeing = scenario_coverage(scenario.by_option.stretched_to(radius)).matrix
        run["seenBy"] = [row.tolist() for row in np.split(seeing.indices, seeing.indptr[1:-1])]
    return run


def _duty_table(scenario: Scenario, duties: Duties, times: Floats) -> DutyTable:
    ranks = np.argsort(scenario.any_levels.by_rank)[np.maximum(duties.levels, 0)]
    return {
        "first": group_starts(duties.sensors, len(scenario.ids)).tolist(),
        "starts": times.searchsorted(duties.starts).tolist(),
        "ends": times.searchsorted(duties.ends).tolist(),
        "rates": duties.rates.tolist(),
        "ranks": np.where(duties.levels == NOTHING, NOTHING, ranks).tolist(),
        "hops": duties.hops.tolist(),
        "messages": duties.messages.tolist(),
    }


def _phases(sheet: MapSheet, stages: Stages) -> list[Phase]:
    phases = []
    for (shifts, squares), start in zip(stages.partitions, stages.times.tolist(), strict=False):
        numbers = spans([shift + 1 for shift in shifts])
        name = f"{'shifts' if len(shifts) > 1 else 'shift'} {numbers} of {stages.k}"
        if len(squares) == 1:
            name += ": no cut"
        layers = [cuts(sheet, stages, shifts[0])] if len(squares) > 1 else []
        phases.append(Phase(start=start, name=name, layers=layers))
    return phases
