"""What ε and δ buy and cost, and how Theorem 1 stands to what was measured, in plain words."""

from collections.abc import Sequence

from snlp_core.analysis.bargains import Bargain
from snlp_core.analysis.sweep import Cell, Optimum, RunTime
from snlp_core.limits import TOLERANCE
from snlp_core.model.scenario import Scenario
from snlp_core.paper.snap import snap, usable_delta
from snlp_core.runtime.stop import Stop
from snlp_core.wording.models import NO_SNAPPING
from snlp_core.wording.quantities import amount, count, duration, of_cells

AXIS_TITLES = {"epsilon": "Lifetime that may be lost, ε", "delta": "Extra range allowed, δ"}
_VERDICT_NEEDS = "It takes two or more values to compare, all solved, and a schedule."


def no_cover_note(scenario: Scenario, cells: Sequence[Cell]) -> str:
    """Say at which δ the algorithm finds no cover, or nothing if it always finds one."""
    deltas = sorted({it.delta for it in cells if it.stop == Stop.NO_COVER.value})
    if not deltas:
        return ""
    note = (
        f"At δ = {', '.join(f'{it:g}' for it in deltas)} the algorithm finds no cover, so its lifetime is 0."
    )
    if usable_delta(scenario, deltas[-1]):
        note += " It solves at 1 + δ/2 times the range, so a cover may still exist at 1 + δ."
    return note


def starred_note(seconds: float) -> str:
    return f"Some cells, starred on the heat maps, stopped at {seconds:g} s."


def cell_summary(scenario: Scenario, cell: Cell, cell_name: str) -> str:
    outcome = "no schedule"
    if cell.lifetime:
        lasts = duration(cell.lifetime, scenario.lifetime_unit)
        outcome = f"{lasts}; {_ranges(scenario, cell)}"
    work = f"{count(cell.squares, cell_name)} of up to {count(cell.places, 'place')}"
    return f"{outcome}; {work}; {cell.seconds:.2f} s"


def _ranges(scenario: Scenario, cell: Cell) -> str:
    needed, allowed = (amount(it, scenario.length_unit) for it in (cell.range_needed, cell.range))
    return f"range {needed} needed, {allowed} allowed"


def epsilon_bargain(scenario: Scenario, found: Bargain | None, cell_name: str) -> tuple[str, str]:
    """Say what a larger ε does, as a headline and its evidence."""
    if found is None:
        return "No verdict on ε yet.", _VERDICT_NEEDS
    headline = f"This site is too small for ε to shrink the largest {cell_name}."
    if found.saves_places:
        headline = f"A larger ε shrinks the largest {cell_name}, and costs lifetime."
    return headline, (
        f"At δ = {found.high.delta:g}, it {_places(found)}, and the lifetime {_lifetimes(scenario, found)}."
        + _seconds(found, "the machine's load varies")
    )


def delta_bargain(scenario: Scenario, found: Bargain | None, cell_name: str) -> tuple[str, str]:
    """Say what a larger δ does, as a headline and its evidence."""
    if scenario.has_blind_sides:
        return "Here only ε matters.", NO_SNAPPING
    if found is None:
        return "No verdict on δ yet.", _VERDICT_NEEDS
    low, high = found
    places = f"At ε = {high.epsilon:g}, the largest {cell_name} {_places(found)}"
    needed = amount(high.range_needed, scenario.length_unit)
    if not low.lifetime:
        return "A larger δ makes a cover possible, and costs range.", (
            f"The algorithm finds none at δ = {low.delta:g}, and at δ = {high.delta:g} one that needs "
            f"{needed}." + (f" {places}." if low.places else "")
        )
    if not found.saves_places:
        cause = "This site is too sparse" if _merges_all(scenario) else "These sensors merge too rarely"
        seconds = _seconds(found, "more range can make covers easier to find")
        return f"{cause} for δ to save many places.", f"{places}.{seconds}"
    gain = "places, adds lifetime" if high.lifetime > low.lifetime * (1 + TOLERANCE) else "places"
    return f"A larger δ saves {gain}, and costs range.", (
        f"{places}, the range needed from {amount(low.range_needed)} to {needed}, "
        f"and the lifetime {_lifetimes(scenario, found)}." + _seconds(found, "the machine's load varies")
    )


def _places(found: Bargain) -> str:
    before = found.low.places
    after = count(found.high.places, "place")
    return f"keeps its {after}" if before == found.high.places else f"goes from {before:,} to {after}"


def _seconds(found: Bargain, cause: str) -> str:
    if not found.seconds_disagree:
        return ""
    change = "rise" if found.saves_places else "fall"
    return f" Yet the seconds {change} from {found.low.seconds:.2f} to {found.high.seconds:.2f}: {cause}."


def _lifetimes(scenario: Scenario, found: Bargain) -> str:
    before, after = (amount(it.lifetime) for it in found)
    ending = duration(found.high.lifetime, scenario.lifetime_unit)
    return f"stays {ending}" if before == after else f"goes from {before} to {ending}"


def _merges_all(scenario: Scenario) -> bool:
    return snap(scenario, 0).merges_all


def slack_note(scenario: Scenario, cell: Cell, stated: Optimum) -> str:
    """Say how far one cell lies above its floor, and what the other scalings add."""
    unit = scenario.lifetime_unit
    needed = f" and {amount(cell.range_needed, scenario.length_unit)} needed" if cell.lifetime else ""
    return (
        f"At ε = {cell.epsilon:g} and δ = {cell.delta:g} the floor is "
        f"{duration(cell.guarantee * stated.lifetime, unit)}. "
        f"The paper's scaling gives {amount(cell.paper)}, "
        f"the tight one {amount(cell.tight)} and the optimal one {amount(cell.optimal)}, "
        f"with {amount(cell.range, scenario.length_unit)} of range allowed{needed}."
    )


def growth_note(timings: Sequence[RunTime]) -> str:
    """Compare the smallest run of the paper's algorithm with its largest, or say nothing without two."""
    runs = sorted(it for it in timings if it.method == "paper" and it.seconds)
    if len(runs) < 2:
        return ""
    first, last = runs[0], runs[-1]
    return (
        f"Measured: {last.sensors / first.sensors:g} times the sensors took the paper's algorithm "
        f"{last.seconds / first.seconds:.1f} times as long."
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
