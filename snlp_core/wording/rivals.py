"""Why settings and methods come out as they do, in plain words."""

from collections.abc import Iterable

from snlp_core import limits
from snlp_core.analysis.idle_delta import IdleRows
from snlp_core.methods.registry import title_of
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.tilings import tiling_of
from snlp_core.wording.models import NO_SNAPPING
from snlp_core.wording.quantities import amount, duration

_FOR_EQUAL_BATTERIES = ("greedy", "cardei-lp", "disjoint")


def why_idle(scenario: Scenario, rows: IdleRows) -> str:
    first, last = rows.deltas[0], rows.deltas[-1]
    if scenario.has_blind_sides:
        return NO_SNAPPING
    extra = amount(scenario.largest_range * last / 2, scenario.length_unit)
    lasts = duration(rows.unscaled, scenario.lifetime_unit)
    outcome = (
        f"the thinnest spot still has {lasts} of battery{' to spend' if scenario.has_hardware else ''}"
        if rows.is_at_bottleneck
        else f"the partitions still average at most {lasts} before they are shortened"
    )
    return (
        f"δ from {first:g} to {last:g} adds no lifetime: the algorithm solves with only δ/2 more range, "
        f"here up to {extra}, and {outcome}."
    )


def k_by_hand_note(settings: Settings) -> str:
    """Say what follows from setting k by hand, or nothing if it is not."""
    if settings.k is None:
        return ""
    if settings.scaling != "paper":
        return f"k = {settings.k} is set by hand, and is not the theorem's."
    return (
        f"With k = {settings.k} set by hand, the paper's scaling keeps only "
        f"{settings.k}/{tiling_of(settings).most_uses} of what the {settings.tiling}s achieve."
    )


def equal_batteries_note(scenario: Scenario, methods: Iterable[str]) -> str:
    """Name the methods that assume equal batteries, if the charged ones differ. Otherwise say nothing."""
    titles = [title_of(key) for key in dict.fromkeys(methods) if key in _FOR_EQUAL_BATTERIES]
    charged = scenario.batteries[scenario.batteries > 0]
    if not titles or not len(charged) or charged.max() <= charged.min() * (1 + limits.TOLERANCE):
        return ""
    least, most = charged.min(), charged.max()
    digits = next(it for it in range(3, 10) if amount(least, digits=it) != amount(most, digits=it))
    span = f"from {amount(least, digits=digits)} to {amount(most, scenario.lifetime_unit, digits)}"
    if len(titles) == 1:
        return f"{titles[0]}: the method assumes equal batteries, but these run {span}."
    return f"{', '.join(titles[:-1])} and {titles[-1]} assume equal batteries, but these run {span}."
