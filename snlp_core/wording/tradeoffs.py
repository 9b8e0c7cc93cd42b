"""What ε and δ buy and cost, and how Theorem 1 stands to what was measured, in plain words."""

from collections.abc import Sequence

from snlp_core.analysis.bargains import Bargain
from snlp_core.analysis.sweep import Cell, Optimum
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.paper.snap import snap
from snlp_core.wording.models import NO_SNAPPING
from snlp_core.wording.quantities import amount, count, duration, of_cells

AXIS_TITLES = {"epsilon": "Lifetime that may be lost, ε", "delta": "Extra range allowed, δ"}
NO_COVER_NOTE = "No cover exists at the smaller values of δ, so the lifetime there is 0."


def starred_note(seconds: float) -> str:
    return f"Some cells, starred on the heat maps, stopped at {seconds:g} s."


def cell_summary(scenario: Scenario, cell: Cell, cell_name: str) -> str:
    outcome = "no schedule"
    if cell.lifetime:
        lasts = duration(cell.lifetime, scenario.lifetime_unit)
        outcome = f"{lasts} at a range of {amount(cell.range_needed, scenario.length_unit)}"
    work = f"{count(cell.squares, cell_name)} of up to {count(cell.places, 'place')}"
    return f"{outcome}; {work}; {cell.seconds:.2f} s"


def epsilon_bargain(scenario: Scenario, found: Bargain | None, cell_name: str) -> tuple[str, str]:
    """Say what a larger ε does, as a headline and its evidence."""
    headline = "A larger ε saves work, and costs lifetime."
    if found is None:
        return headline, f"It cuts the site into smaller {cell_name}s."
    low, high = found
    if not found.saves_work:
        return (
            "This site is too small for ε to save work:",
            f"at ε = {high.epsilon:g} one {cell_name} still holds {_kept(found)}, so ε only costs lifetime.",
        )
    return headline, (
        f"At δ = {high.delta:g}, the largest {cell_name} shrinks from {low.places:,} to "
        f"{count(high.places, 'place')}, and the lifetime {_lifetimes(scenario, found)}."
    )


def delta_bargain(scenario: Scenario, found: Bargain | None, cell_name: str) -> tuple[str, str]:
    """Say what a larger δ does, as a headline and its evidence."""
    if scenario.has_blind_sides:
        return "Here only ε matters.", NO_SNAPPING
    headline = "A larger δ saves work, and costs range."
    if found is None:
        return headline, "It merges sensors that stand close together."
    low, high = found
    if not found.saves_work:
        cause = "This site is too sparse" if _merges_all(scenario) else "These sensors merge too rarely"
        return (
            f"{cause} for δ to save work:",
            f"at δ = {high.delta:g} one {cell_name} still holds {_kept(found)}.",
        )
    if high.lifetime > low.lifetime * (1 + TOLERANCE):
        headline = "A larger δ saves work, adds lifetime, and costs range."
    return headline, (
        f"At ε = {high.epsilon:g}, sensors merge from {low.places:,} to {count(high.places, 'place')}, "
        f"the range goes from {amount(low.range_needed)} to "
        f"{amount(high.range_needed, scenario.length_unit)}, "
        f"and the lifetime {_lifetimes(scenario, found)}."
    )


def _kept(found: Bargain) -> str:
    low, high = found
    if high.places >= low.places:
        return count(high.places, "place")
    return f"{high.places:,} of {count(low.places, 'place')}"


def _lifetimes(scenario: Scenario, found: Bargain) -> str:
    before, after = (amount(it.lifetime) for it in found)
    ending = duration(found.high.lifetime, scenario.lifetime_unit)
    return f"stays {ending}" if before == after else f"goes from {before} to {ending}"


def _merges_all(scenario: Scenario) -> bool:
    return snap(scenario, 0).merges_all


def slack_note(scenario: Scenario, cell: Cell, stated: Optimum) -> str:
    """Say how far one cell lies above its floor, and what the other scalings add."""
    unit = scenario.lifetime_unit
    return (
        f"At ε = {cell.epsilon:g} and δ = {cell.delta:g} the floor is "
        f"{duration(cell.guarantee * stated.lifetime, unit)}. "
        f"The paper's scaling gives {amount(cell.paper)}, "
        f"the tight one {amount(cell.tight)} and the optimal one {amount(cell.optimal)}, "
        f"at a range of {amount(cell.range, scenario.length_unit)}."
    )


def cap_note(scenario: Scenario, cells: Sequence[Cell], tiling: str) -> str:
    """Give the formula of the cap on a square's places, and say where there is none."""
    if scenario.has_blind_sides:
        return "There is no cap on the places: among walls and views there is no grid."
    if not _merges_all(scenario):
        return (
            "There is no cap on the places: with unequal ranges, heights or several watchers, "
            "sensors on one point of the grid need not merge."
        )
    at_zero = "At δ = 0 there is no grid, and so no cap."
    if cells and not any(it.delta for it in cells):
        return at_zero
    across = "(⌊(k + 2 + δ)/g⌋ + 1)"
    formula = f"{across}²" if tiling == "square" else f"{across} · (⌊(2k/√3 + 2 + δ)/g⌋ + 1)"
    grid = f"δ/{2 if scenario.targets is None else 4}"
    if scenario.levels:
        grid += " of the narrowest level"
    cap = f"However many sensors there are, a square has at most {formula} places, on a grid of g = {grid}."
    return of_cells(cap, tiling) + (f" {at_zero}" if any(not it.delta for it in cells) else "")
