"""What a scenario asks beyond the paper's model, in plain words. All of it is plain text."""

import math

from snlp_core.analysis.reach import round_up
from snlp_core.analysis.unseen import GapOfUnknownRange, most_watchers, why_no_range_helps
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import ALL_ROUND
from snlp_core.verifier.farthest import Gap
from snlp_core.wording.quantities import amount, count, fine_percent, short_duration, span_of

NO_SNAPPING = "δ is taken as 0: behind a wall or at the edge of a view, no extra range makes up for a move."


def model_note(scenario: Scenario) -> str:
    """List what the scenario has beyond the paper's model. Empty for plain discs."""
    obstacles, features = scenario.obstacles, scenario.features
    cameras = int((scenario.views < ALL_ROUND).sum())
    parts = [
        ranges_of(scenario, scenario.range) if "ranges" in features else "",
        f"{count(cameras, 'camera')} with a view" if cameras else "",
        count(len(obstacles.buildings), "building") if obstacles.buildings else "",
        count(len(obstacles.walls), "wall") if obstacles.walls else "",
        f"{scenario.watchers:,} watchers for each place" if "watchers" in features else "",
        "distances in three dimensions" if "heights" in features else "",
        count(len(scenario.levels), "level") + " of range" if scenario.levels else "",
        f"radio to {count(len(scenario.radio.sinks), 'sink')}" if scenario.radio else "",
        *hardware_parts(scenario),
    ]
    return ", ".join(part for part in parts if part)


def hardware_parts(scenario: Scenario) -> list[str]:
    """Name the sleep drain, the reserve and the warm-up, as far as there are any."""
    hardware = scenario.hardware
    parts = [
        f"a sleep drain of {sleep_drain(scenario)}" if "sleep" in scenario.features else "",
        f"a reserve of {fine_percent(hardware.reserve, 4)}" if hardware.reserve else "",
        f"a warm-up of {short_duration(hardware.warm_up, scenario.lifetime_unit)}"
        if hardware.warm_up
        else "",
    ]
    return [part for part in parts if part]


def sleep_drain(scenario: Scenario) -> str:
    """Word the drain asleep as a percentage of the drain awake, or the span of the sensors' own."""
    drains = scenario.sleep_drains if scenario.ids else [scenario.hardware.sleep]
    return span_of(drains, lambda it: fine_percent(it, 3))


def assumptions(scenario: Scenario) -> list[str]:
    """Return what is assumed about what a sensor sees, as sentences."""
    cameras = int((scenario.views < ALL_ROUND).sum())
    if not scenario.has_blind_sides and scenario.dimensions == 2:
        sentences = ["A sensor watches a disc, and nothing blocks its view."]
    elif cameras:
        others = "" if cameras == len(scenario.ids) else " The others see all round."
        sentences = [f"Sensors that see only within their view, and never turn: {cameras:,}.{others}"]
    else:
        sentences = ["Every sensor sees all round."]
    if scenario.obstacles:
        sentences.append(
            "Obstacles block sight at every height, and the ground inside one needs no watching."
        )
    if walled_in := int(scenario.viewpoints.is_indoors.sum()):
        sentences.append(f"Sensors inside an obstacle see nothing: {walled_in:,}.")
    if scenario.watchers > 1:
        sentences.append(f"A place counts as watched while {scenario.watchers:,} sensors see it.")
    if scenario.dimensions == 3:
        sentences.append("Distances are measured in space. The map shows the site from above.")
    return sentences


def ranges_of(scenario: Scenario, reach: float, digits: int = 4) -> str:
    """Word the sensors' ranges, each stretched as the scenario's is to `reach`."""
    ranges = scenario.ranges * (reach / scenario.range) if "ranges" in scenario.features else [reach]
    least, most = amount(min(ranges), digits=digits), amount(max(ranges), scenario.length_unit, digits)
    return f"a range of {most}" if min(ranges) == max(ranges) else f"ranges from {least} to {most}"


def sensor_note(scenario: Scenario, sensor: int) -> str:
    """Word a sensor's own range, view and height, to follow its battery. It may be empty."""
    own = {name: values[sensor] for name, values in scenario.sensors.columns.items()}
    note = "" if math.isnan(own["range"]) else f", range {amount(own['range'], scenario.length_unit)}"
    if own["view"] < ALL_ROUND:
        heading = 0 if math.isnan(own["heading"]) else own["heading"] % ALL_ROUND
        note += f", {amount(own['view'])}° towards {amount(heading)}°"
    if scenario.dimensions == 3:
        note += f", height {amount(scenario.heights[sensor], scenario.length_unit)}"
    return note


def unseen_note(scenario: Scenario, gap: Gap, subject: str) -> str:
    """Say why no cover exists, where the sensors are not plain discs."""
    if scenario.watchers > 1 and (most := most_watchers(scenario)) is not None and most < scenario.watchers:
        cause = f"{scenario.watchers:,} watchers are asked for, and no place is seen by more than {most:,}"
    elif scenario.share < 1:
        cause = f"the sensors see less than {subject}"
    elif scenario.watchers > 1:
        cause = f"{scenario.name_place(gap.x, gap.y)} has fewer than {scenario.watchers:,} watchers"
    else:
        cause = f"no sensor sees {scenario.name_place(gap.x, gap.y)}"
    if isinstance(gap, GapOfUnknownRange):
        return f"No cover exists: {cause}. Time ran out before it was known whether more range would help."
    if gap.distance == math.inf:
        return f"No cover exists: {cause}. More range is no way out: {why_no_range_helps(scenario)}."
    return f"No cover exists: {cause}. With {ranges_of(scenario, round_up(gap.distance))} one would."
