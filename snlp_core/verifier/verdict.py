"""Does a schedule keep its promises? And where no schedule can, where is the gap?"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from snlp_core.errors import InputError
from snlp_core.limits import TOLERANCE
from snlp_core.model.demand import targets_needed
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.runtime.stop import Stop
from snlp_core.verifier.batteries import battery_problems
from snlp_core.verifier.drains import Duties, FlawError, duties_of
from snlp_core.verifier.farthest import Gap, discs_cover, farthest_point
from snlp_core.verifier.moments import ShareOverTime
from snlp_core.verifier.rims import LEAST_WIDENING
from snlp_core.verifier.watched_share import watched_shares
from snlp_core.verifier.watchers import count_watchers

_SHARE_ROUNDING = 1e-8  # of the whole area


@dataclass(frozen=True)
class Verdict:
    """The verifier's findings: the `problems`, the least range that covers, and the worst `gap`.

    Under a share, or beyond plain discs, `range_needed` is just the result's range if that is enough.
    """

    problems: tuple[str, ...]
    range_needed: float
    gap: Gap | None
    shares: ShareOverTime | None = field(default=None, repr=False)
    """Under a share: what is watched when."""
    duties: Duties | None = field(default=None, repr=False)
    """With levels or radio, unless those are flawed: what each sensor does when."""

    @property
    def valid(self) -> bool:
        return not self.problems


def verify(scenario: Scenario, result: Result, *, max_stretch: float | None = None) -> Verdict:
    """Check a schedule with geometry that shares nothing with the solver's.

    Parameters
    ----------
    scenario
        The sensors, and what they must watch.
    result
        No battery may be overdrawn, and enough must be watched at every moment, at `result.range`.
    max_stretch
        A result declares its own range. Refuse one above so many times the scenario's.

    Returns
    -------
    Verdict
        Whether it is `valid`, and otherwise its `problems` in words.

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0]], range=2, batteries=5, targets=[[1, 0]])
    >>> result = snlp.solve(site, "exact")
    >>> weaker = snlp.make_scenario([[0, 0]], range=2, batteries=4, targets=[[1, 0]])
    >>> snlp.verify(site, result).valid, snlp.verify(weaker, result).valid
    (True, False)
    """
    check_stretch(max_stretch)
    if max_stretch is not None and result.range > max_stretch * scenario.range * (1 + TOLERANCE):
        problem = (
            f"Its range of {result.range:.7g} is {result.range / scenario.range:.7g} times the scenario's, "
            f"and the most allowed is {max_stretch:g} times."
        )
        return Verdict((problem,), math.inf, None)
    try:
        schedule = result.for_sensors(scenario.ids).schedule
    except InputError as error:
        return Verdict((str(error),), math.inf, None)
    duties = None
    if not scenario.has_plain_drains or schedule.levels or schedule.routes:
        try:
            duties = duties_of(scenario, schedule)
        except FlawError as flaw:
            return Verdict((str(flaw),), math.inf, None)
    problems = battery_problems(scenario, schedule, duties)
    if result.slot is not None:
        problems += _off_the_slots(scenario, duties or schedule, result.slot)
    if schedule.lifetime > result.upper_bound * (1 + TOLERANCE):
        problems.append(
            f"The lifetime {schedule.lifetime:g} is above its own upper bound {result.upper_bound:g}."
        )
    if (levels := scenario.levels) is not None:
        scenario = scenario.by_option
        schedule = levels.by_option(schedule)
    return replace(_verdict_on_coverage(scenario, schedule, result.range, problems), duties=duties)


def check_stretch(max_stretch: float | None) -> None:
    if max_stretch is not None and not max_stretch > 0:
        raise InputError(f"The stretch is a multiple of the range, such as 1 or 1.2, not {max_stretch:g}.")


def _verdict_on_coverage(
    scenario: Scenario, schedule: Schedule, reach: float, problems: list[str]
) -> Verdict:
    if not schedule.lifetime:
        return Verdict(tuple(problems), 0.0, None)
    if scenario.share < 1:
        return _verdict_on_share(scenario, schedule, reach, problems)
    if not scenario.has_plain_sensors:
        return _verdict_on_watchers(scenario, schedule, reach, problems)
    worst = farthest_point(scenario.region, scenario.positions, schedule, min(reach, 2 * scenario.range))
    if worst.distance <= reach * (1 + TOLERANCE):
        return Verdict(tuple(problems), worst.distance, None)
    why = f"the nearest sensor awake is {worst.distance:.7g} away, and the range is {reach:.7g}"
    problems.append(
        f"At time {worst.time:g} the point {scenario.name_place(worst.x, worst.y)} is not watched: "
        f"{why if worst.distance < math.inf else 'no sensor is awake'}."
    )
    return Verdict(tuple(problems), worst.distance, worst)


def is_enough(scenario: Scenario, watched: float) -> bool:
    if scenario.targets is None:
        return watched > 0 and watched >= scenario.share - _SHARE_ROUNDING
    return round(watched * len(scenario.targets)) >= targets_needed(len(scenario.targets), scenario.share)


def _verdict_on_share(scenario: Scenario, schedule: Schedule, reach: float, problems: list[str]) -> Verdict:
    shares = watched_shares(scenario, schedule, reach)
    moment = shares.lowest()
    time = float(shares.times[moment])
    least = float(shares.shares[moment])
    if is_enough(scenario, least):
        return Verdict(tuple(problems), reach, None, shares)
    at_that_time = Schedule.all_on(np.unique(schedule.awake_at(time)))
    if scenario.has_plain_sensors:
        gap = farthest_point(scenario.region, scenario.positions, at_that_time, reach)._replace(time=time)
        where = "The gap is widest at"
    else:
        lack = count_watchers(scenario, at_that_time, reach).lack
        assert lack is not None
        gap = Gap(math.inf, time, *lack.place.tolist())
        where = "One place that is not watched is"
    problems.append(
        f"At time {time:g} only {100 * least:.8g}% is watched, and the share is {100 * scenario.share:.8g}%. "
        f"{where} {scenario.name_place(gap.x, gap.y)}."
    )
    return Verdict(tuple(problems), math.inf, gap, shares)


def _verdict_on_watchers(
    scenario: Scenario, schedule: Schedule, reach: float, problems: list[str]
) -> Verdict:
    is_covered = _is_plainly_covered(scenario, schedule, reach)
    if is_covered or (lack := count_watchers(scenario, schedule, reach).lack) is None:
        return Verdict(tuple(problems), reach, None)
    place = scenario.name_place(*lack.place)
    too_few = f"it needs {scenario.watchers} watchers, and has {lack.watchers}"
    why = "no sensor that is awake sees it" if scenario.watchers == 1 else too_few
    problems.append(f"At time {lack.time:g} the point {place} is not watched: {why}.")
    return Verdict(tuple(problems), math.inf, Gap(math.inf, lack.time, *lack.place.tolist()))


def _is_plainly_covered(scenario: Scenario, schedule: Schedule, reach: float) -> bool:
    """Return whether the sensors are discs that cover the area, far quicker than a count would."""
    if scenario.targets is not None or scenario.has_blind_sides or scenario.watchers > 1:
        return False
    radii = scenario.ranges * (reach / scenario.range) + LEAST_WIDENING * scenario.largest_range
    return discs_cover(scenario.region, scenario.positions, radii, schedule)


def hardest_place(scenario: Scenario) -> Gap:
    """Find the place farthest from any charged sensor. Its distance is the smallest range that covers."""
    assert scenario.has_plain_sensors
    all_on = Schedule.all_on(np.flatnonzero(scenario.batteries > 0))
    return farthest_point(scenario.region, scenario.positions, all_on, scenario.range)


def _off_the_slots(scenario: Scenario, schedule: Schedule | Duties, slot: float) -> list[str]:
    times = np.column_stack([schedule.starts, schedule.ends])
    off = np.argwhere(np.abs(times / slot - np.round(times / slot)) > TOLERANCE)
    if not len(off):
        return []
    name = scenario.ids[schedule.sensors[off[0, 0]]]
    time = times[tuple(off[0])]
    return [f"Sensor {name!r} switches at {time:.7g}, which is no multiple of the slot, {slot:g}."]


def verified(scenario: Scenario, result: Result) -> tuple[Result, Verdict]:
    """Return the result with its verdict. If that refuses it, its proof and its bound are withdrawn.

    Both came from the same geometry as the schedule. What is left is the bound that needs none: all
    batteries, spent one after another at the lowest drain.
    """
    verdict = verify(scenario, result)
    if verdict.valid or result.is_refused:
        return result, verdict
    all_batteries = float(scenario.batteries.sum() / scenario.any_levels.drains.min())
    withdrawn = replace(
        result,
        upper_bound=max(all_batteries, result.lifetime),
        stop=Stop.FINISHED,
        notes=(refusal_note(verdict), *result.notes),
        is_refused=True,
    )
    return withdrawn, verdict


def refusal_note(verdict: Verdict) -> str:
    return f"The verifier refuses this schedule, so nothing is claimed for it. {' '.join(verdict.problems)}"
