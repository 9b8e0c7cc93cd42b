"""Many runs of one fixed timetable, by Monte Carlo. Only the draws are random: each run's gaps are exact."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from snlp_core import limits
from snlp_core.analysis.risk.discharge import Discharge
from snlp_core.analysis.risk.gaps import GapFinder, Gaps
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.watches import Watches
from snlp_core.arrays import Flags, Floats, Points
from snlp_core.errors import InputError
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.verifier.drains import FlawError, duties_of

RUNS = 200
"""More runs give a surer figure, and take longer. At 95% whole, these are off by about 1.5 points."""
SAFE = 0.95
"""The part of the runs that must be whole for a timetable to count as safe."""


class Run(NamedTuple):
    batteries: Floats
    """As they were drawn."""
    deaths: Floats
    """When each sensor runs flat or fails, or infinity."""
    has_failed: Flags
    """For each sensor, whether it died of a failure, and not of its battery."""
    gaps: Gaps


@dataclass(frozen=True, eq=False)
class Risk:
    """What the runs of a replay showed."""

    hazards: Hazards
    seed: int
    lifetime: float
    first_gaps: Floats
    """For each run, when its first gap opens, or the lifetime."""
    places: Points
    """For each run, where its first gap opens, or NaN."""
    watched: float
    """The mean part of the time in which the demand is met."""

    @property
    def runs(self) -> int:
        return len(self.first_gaps)

    @property
    def has_gap(self) -> Flags:
        return self.first_gaps < self.lifetime

    @property
    def whole(self) -> float:
        """The part of the runs that have no gap."""
        return float(np.mean(~self.has_gap))

    @property
    def is_safe(self) -> bool:
        return self.whole >= SAFE

    @property
    def safe_time(self) -> float:
        """The time up to which enough runs have no gap for it to count as safe."""
        return self.lifetime if self.is_safe else self.first_gap(100 * (1 - SAFE))

    @property
    def worst_run(self) -> int:
        """The number of the run whose first gap is the earliest."""
        return int(self.first_gaps.argmin())

    def first_gap(self, percentile: float) -> float:
        return float(np.percentile(self.first_gaps, percentile))

    @property
    def figures(self) -> dict[str, Any]:
        """What `snlp replay` writes."""
        first_gap = {f"p{percentile:02}": self.first_gap(percentile) for percentile in (5, 50, 95)}
        return {"runs": self.runs, "first_gap": first_gap, "whole": self.whole, "watched": self.watched}


class Replayer:
    """Plays one result's timetable on a scenario, whose hardware need not be the one that it was made for."""

    def __init__(self, scenario: Scenario, result: Result, budget: Budget = UNLIMITED) -> None:
        schedule = result.for_sensors(scenario.ids).schedule
        if not (schedule.lifetime and len(schedule.sensors)):
            raise InputError("The schedule is empty, so there is nothing to replay.")
        try:
            duties = duties_of(scenario, schedule)
        except FlawError as flaw:
            raise InputError(f"The schedule does not fit the scenario. {flaw}") from None
        self.scenario = scenario
        self.lifetime = schedule.lifetime
        self._watches = Watches.of(scenario, duties)
        self._discharge = Discharge(scenario, duties, schedule.lifetime)
        self._finder = GapFinder(scenario, result, self._watches, budget)
        self._refuse_gaps_of_its_own()

    def run(self, hazards: Hazards, seed: int, number: int) -> Run:
        """Play one run. Its draws depend on the seed and its number alone, so timetables compare fairly."""
        size, luck, moment = np.random.default_rng([seed, number]).random((3, len(self.scenario.ids)))
        batteries = self.scenario.batteries * (1 + hazards.spread * (2 * size - 1))
        flat = self._discharge.flat_at(batteries)
        failed = np.where(luck < hazards.failures, moment * self.lifetime, np.inf)
        deaths = np.minimum(flat, failed)
        gaps = self._finder.gaps(self._watches.ends_after(deaths), hazards.watchers_needed(self.scenario))
        return Run(batteries, deaths, failed < flat, gaps)

    def risk(self, hazards: Hazards, runs: int = RUNS, seed: int = 0, budget: Budget = UNLIMITED) -> Risk:
        check_runs(runs, seed)
        first_gaps = np.full(runs, self.lifetime)
        places = np.full((runs, 2), np.nan)
        unwatched = 0.0
        for number in range(runs):
            budget.check()
            budget.report("Replaying the timetable", number / runs)
            gaps = self.run(hazards, seed, number).gaps
            if len(gaps.starts):
                first_gaps[number] = gaps.starts[0]
                places[number] = gaps.places[0]
                unwatched += float((gaps.ends - gaps.starts).sum()) / self.lifetime
        return Risk(hazards, seed, self.lifetime, first_gaps, places, max(1 - unwatched / runs, 0.0))

    def _refuse_gaps_of_its_own(self) -> None:
        gaps = self._finder.gaps(self._watches.ends, self.scenario.watchers)
        if len(gaps.starts):
            raise InputError(
                f"The schedule does not fit the scenario: even if no sensor dies, it leaves a gap at time "
                f"{gaps.starts[0]:g}, at {self.scenario.name_place(*gaps.places[0])}. "
                "Was it made for another scenario?"
            )


def replay(
    scenario: Scenario,
    result: Result,
    hazards: Hazards,
    runs: int = RUNS,
    seed: int = 0,
    budget: Budget = UNLIMITED,
) -> Risk:
    """Replay the result's timetable. The reserve may be spent, and every drain stays as planned."""
    check_runs(runs, seed)
    return Replayer(scenario, result, budget).risk(hazards, runs, seed, budget)


def check_runs(runs: int, seed: int) -> None:
    if runs < 1:
        raise InputError(f"The runs must be 1 or more, not {runs}.")
    limits.RUNS.check(runs)
    if seed < 0:
        raise InputError(f"The seed must be 0 or more, not {seed}.")
