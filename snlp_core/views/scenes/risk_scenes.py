"""A replay on the map: where gaps open first, and one run played."""

from dataclasses import replace

import numpy as np

from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.replay import Risk, Run
from snlp_core.analysis.study import Study, options_on
from snlp_core.arrays import distinct_points
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.verifier.drains import Duties
from snlp_core.views.scenes.messages import Scene, Show
from snlp_core.views.scenes.playback import Lane, lane_show
from snlp_core.views.scenes.radio_layers import sink_layers
from snlp_core.views.scenes.sheet import MapSheet, identity

_RARE = 5  # Only a place with the first gap of one run in so many can get the largest mark.


def first_gaps_scene(scenario: Scenario, risk: Risk) -> Scene:
    """Mark where the runs' first gaps open. A mark's area grows with the number of runs."""
    sheet = MapSheet(scenario)
    places, place_of = distinct_points(risk.places[risk.has_gap])
    runs = np.bincount(place_of, minlength=len(places))
    sizes = np.round(0.25 + 0.75 * np.sqrt(runs / runs.max(initial=risk.runs // _RARE)), 2).tolist()
    under = [*sheet.ground(), *sheet.targets(), sheet.marks("sensor", scenario.positions, "Sensor")]
    label = "A first gap opens here (larger is more often)"
    gaps = sheet.layer(
        "marks", "trouble", places, label, size=17, sizes=sizes, shape="diamond", fill=0.45, stroke=1
    )
    return sheet.scene("Where gaps open first", under, [*sink_layers(sheet), gaps])


def run_show(study: Study, hazards: Hazards, run: Run, title: str) -> Show:
    """Play a run that has a gap, with the batteries that it drew. It waits where that gap opens."""
    planned = study.scenario
    scenario = replace(
        planned,
        sensors=planned.sensors.with_columns(battery=run.batteries),
        hardware=replace(planned.hardware, reserve=0),
        watchers=hazards.watchers_needed(planned),
    )
    duties = study.verdict.duties
    options = options_on(planned, study.result.schedule, duties)
    ends = np.minimum(options.ends, run.deaths[options.sensors // len(planned.any_levels)])
    watching = Schedule.merging(options.lifetime, options.sensors, options.starts, ends)
    if duties is not None:
        duties = duties._replace(ends=np.minimum(duties.ends, run.deaths[duties.sensors]))
        duties = Duties._make(column[duties.starts < duties.ends] for column in duties)
    show = lane_show(scenario, Lane(title, watching, options.lifetime, None, duties), study.result.range)
    show["runs"][0]["mishaps"] = {
        "deaths": [time if time < np.inf else None for time in run.deaths.tolist()],
        "hasFailed": run.has_failed.tolist(),
        "gaps": np.column_stack([run.gaps.starts, run.gaps.ends, run.gaps.places]).tolist(),
    }
    show["identity"] = identity(show["identity"], hazards)
    show["startAt"] = float(run.gaps.starts[0])
    return show
