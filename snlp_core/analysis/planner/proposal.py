"""What the planner returns."""

from dataclasses import dataclass

from snlp_core.analysis.planner.options import PlacementOptions
from snlp_core.analysis.planner.search import NoPlanReason
from snlp_core.arrays import Points
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.verifier.farthest import Gap


@dataclass(frozen=True, eq=False, kw_only=True)
class Proposal:
    """The planner's answer: a plan with what is proven about it, or the reason why there is none."""

    given: Scenario
    scenario: Scenario
    """The given sensors, first and unchanged, and then the new ones. It watches the same region."""
    options: PlacementOptions
    result: Result
    """The exact solver's result for `scenario`."""
    given_lifetime: float
    wanted: float | None
    """The lifetime that was asked for, or None for a count."""
    added: int = 0
    least: int = 0
    """A lower bound: no fewer sensors at allowed places reach `wanted` or, for a count, this lifetime."""
    is_longest: bool = False
    """For a count: whether it is proven that no other places do better."""
    is_cut_short: bool = False
    """Whether time ran out, so that more of it may give a better answer."""
    reason: NoPlanReason | None = None
    """Why there is no plan, if there is none."""
    gap: Gap | None = None
    """A point that no allowed place reaches, if that is the `reason`."""
    ceiling: float | None = None
    """A lifetime that no number of sensors with this hardware outlasts, if that is the `reason`."""

    @property
    def reached(self) -> bool:
        """Whether it lasts as long as wanted or, for a count, at all."""
        return self.reason is None

    @property
    def is_fewest(self) -> bool:
        return self.reached and self.added == self.least

    @property
    def new_ids(self) -> tuple[str, ...]:
        return self.scenario.ids[len(self.given.ids) :]

    @property
    def places(self) -> Points:
        return self.scenario.positions[len(self.given.ids) :]
