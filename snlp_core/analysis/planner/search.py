"""The interface of a search, and the record of its best plans."""

import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum, auto

from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.trials import Trial, try_sensors
from snlp_core.errors import OutOfTimeError
from snlp_core.limits import PLANNED_SENSORS, TOLERANCE
from snlp_core.model.sensors import Sensors
from snlp_core.runtime.budget import Budget
from snlp_core.verifier.farthest import Gap

PRECISION = 1.01  # Lifetimes within this factor count as equal. A smaller one costs more trials.


class NoPlanReason(Enum):
    NO_PLACE = auto()  # No allowed place reaches anything that must be watched.
    OUT_OF_REACH = auto()  # Too much is beyond all the allowed places.
    TOO_MANY = auto()  # It takes more sensors than a plan may add.
    TOO_FEW = auto()  # The count is too small for any cover.
    FLAT_TOO_SOON = auto()  # Sleep or a warm-up leaves too few sensors able to be awake so late.
    NOT_FOUND = auto()  # More sensors stopped helping, though nothing proves that they must.
    OUT_OF_TIME = auto()
    REFUSED = auto()  # The verifier refuses the plan's schedule.


class NoPlanError(Exception):
    """It ends a search that cannot succeed. Its arguments are the `NoPlanReason`, and a `Gap` or None."""


@dataclass(eq=False)
class Search(ABC):
    """One search. `run` fills `plans`, best last, and the fields below it, which `Proposal` explains."""

    given: Trial
    options: PlacementOptions
    budget: Budget
    _: KW_ONLY
    plans: list[Trial] = field(default_factory=list)
    least: int = 0
    is_longest: bool = False
    is_cut_short: bool = False
    reason: NoPlanReason | None = None
    gap: Gap | None = None

    def run(self) -> None:
        try:
            self._search()
            self.budget.check()  # A trial or a bound that runs out of time returns without raising.
        except NoPlanError as error:
            self.reason, self.gap = error.args
        except OutOfTimeError:
            self.is_cut_short = True
        if not self.plans and self.reason is None:
            self.reason = NoPlanReason.OUT_OF_TIME if self.is_cut_short else NoPlanReason.NOT_FOUND

    @abstractmethod
    def _search(self) -> None:
        """Look for plans and bounds. `NoPlanError` or `OutOfTimeError` may end it anywhere."""


@dataclass(eq=False)
class FewestSearch(Search):
    """A search for ever smaller plans that last for `lifetime`."""

    lifetime: float

    @property
    def best_count(self) -> float:
        return len(self.plans[-1].places) if self.plans else math.inf

    def _needs_at_least(self, count: int) -> None:
        """Record the first lower bound, and end the search if no plan may be that large."""
        self.least = count
        if count > PLANNED_SENSORS.most:
            raise NoPlanError(NoPlanReason.TOO_MANY, None)

    def _try(self, new: Sensors) -> Trial:
        """Solve with these sensors added, and keep the trial if it is the smallest plan so far."""
        self._report()
        trial = try_sensors(self.given, new, self.budget, self.lifetime)
        if trial.reaches(self.lifetime) and len(trial.places) < self.best_count:
            self.plans.append(trial)
        return trial

    def _report(self) -> None:
        best = f"A plan with {self.best_count:,} so far, of at least {self.least:,}"
        self.budget.report(best if self.plans else "Looking for a first plan", self.least / self.best_count)


@dataclass(eq=False)
class LongestSearch(Search):
    """A search for ever longer plans of exactly `count` sensors."""

    count: int

    @property
    def best_lifetime(self) -> float:
        return self.plans[-1].lifetime

    def _try(self, new: Sensors) -> Trial:
        """Solve with these sensors added, and keep the trial if it is the longest plan so far."""
        trial = try_sensors(self.given, new, self.budget)
        if not self.plans or trial.lifetime > self.best_lifetime * (1 + TOLERANCE):
            self.plans.append(trial)
        return trial

    def _next_lifetime(self, too_long: float, battery: float) -> float:
        """Return the lifetime halfway from the best to `too_long`, or a nearer one if that is a long way."""
        best = self.best_lifetime
        return min((best + too_long) / 2, best + max(battery, best / 2))

    def _report(self, progress: float) -> None:
        self.budget.report(f"Lifetime {self.best_lifetime:.4g} so far", progress)
