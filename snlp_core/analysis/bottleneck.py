"""The bottleneck bound of the sensors where they stand, which the paper's algorithm only estimates."""

import math

from snlp_core import limits
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.model.scenario import Scenario
from snlp_core.paper.snapped_instance import snapped_instance
from snlp_core.runtime.budget import Budget

_MOST_SENSORS = 5000  # More gives larger sites the bound, and delays their page.


def bottleneck_bound(scenario: Scenario, budget: Budget) -> float:
    """Return a proven limit on any schedule at range 1, or infinity for a large or dense site.

    A run with δ > 0 looks only at the places that its snapped discs single out, and may miss the bottleneck.
    """
    if len(scenario.ids) > _MOST_SENSORS:
        return math.inf
    try:
        unsnapped, _ = snapped_instance(scenario, 0, budget.renewed(limits.APP_FIRST_SOLVE))
    except (InputError, OutOfTimeError):
        return math.inf
    return unsnapped.goal.enough
