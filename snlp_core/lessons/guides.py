"""What the stages of Algorithm 4.3 say beside their pictures, in the app and in the offline lesson."""

import math
from typing import NamedTuple

from snlp_core.analysis.study import Study
from snlp_core.lessons.lemmas import Escape, lemma_1, lemma_2, theorem_1
from snlp_core.lessons.shortcuts import FullTurns
from snlp_core.methods.registry import title_of
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.results import stages_of
from snlp_core.paper.snap import Snapping
from snlp_core.paper.stages import Stages
from snlp_core.paper.tilings import tiling_of
from snlp_core.runtime.stop import Stop
from snlp_core.verifier.batteries import energy_used
from snlp_core.wording import summaries
from snlp_core.wording.quantities import amount, count, of_cells, percent

Figures = dict[str, str | tuple[str, str]]
"""By name: each figure, alone or with its explanation."""


class Guide(NamedTuple):
    """What to notice, what to try, and why it works. Only `why` is Markdown."""

    notice: str
    attempt: str = ""
    why: str = ""


HEADINGS = {
    "overview": "Which sensors should sleep, and when?",
    "snap": "Snap every sensor to a grid",
    "partitions": "Cut the plane into squares, k ways",
    "covers": "Solve each square on its own",
    "schedule": "Play the schedule",
    "tradeoffs": "What ε and δ buy and cost",
}
ALGORITHM = (
    ("snap", "Lay a grid, δ/2 wide"),
    ("snap", "Move each sensor onto it"),
    ("partitions", "Cut into squares, k ways"),
    ("covers", "Solve every square"),
    ("schedule", "Shorten, and run in turn"),
)
"""Each step of Algorithm 4.3, after the page that shows it."""

SQUARE_GUIDES = {
    "covers": Guide(
        "Each square takes turns among its own covers. A partition lasts as long as its weakest square.",
        "Point at a cover in the strip under the map. Its sensors light up.",
    ),
    "faces": Guide(
        "An area has endless points, but few kinds of point. A face that has all the watchers of another "
        "is watched whenever that one is, so it needs no row in the matrix.",
        "Step to the last frame. A face that matters has fewer watchers than any next to it.",
    ),
    "rounds": Guide(
        "There are too many covers to list. So an LP prices the sensors, a search finds a cover that costs "
        "less than 1, and the LP takes it in. When there is none, the schedule is optimal.",
        "Play the rounds, and watch the prices gather on the scarcest sensors.",
    ),
}
ROUNDS_NOTE = "This is the solver's own column generation, run alone on this square, one cover a round."
TOO_FULL_NOTE = "This square has too many sensors to look into. Make the squares small, or raise δ."
LABELS_NOTE = (
    "A square's label is a proven limit on what it could last alone. "
    "None is solved beyond the whole scenario's bottleneck, since more would go unused."
)
REAL_SENSORS_NOTE = (
    "Lemma 2 survives real sensors. Whatever a sensor sees lies within the dashed circle of the "
    "largest range, so it meets no more cuts than that disc would."
)
SMALLER_SQUARES = "Make the squares small enough to see"
NO_SCHEDULE = "There is no schedule to play."
NOT_THE_WORST_CASE = "The factor is for the worst case, and this is not one."
_MOST_TERMS = 6


def snap_guide(study: Study, stages: Stages, escape: Escape) -> Guide:
    scenario = study.scenario
    notice = "With δ = 0 there is no grid. Nothing moves, and the three discs are one."
    attempt = "Drag δ under the map, and watch the grid grow coarse."
    if scenario.has_blind_sides:
        notice = "Among walls and camera views there is no grid, and nothing moves."
        attempt = "See why, under Beside a wall."
    elif stages.snapping.grid:
        alike = "Sensors" if scenario.has_plain_sensors else "Alike sensors"
        merging = f"{alike} that land on one grid point merge, and add up their batteries."
        if scenario.watchers > 1:
            merging = "Sensors move onto the grid. None merge, since as one they could not watch twice."
        notice = f"{merging} That costs a little range, and no lifetime."
    return Guide(notice, attempt, lemma_1(study, stages, escape))


def grid_notes(scenario: Scenario, snapping: Snapping) -> list[str]:
    """Say what makes the grid finer than δ/2."""
    notes = []
    if snapping.grid and scenario.targets is not None:
        notes.append("Targets snap too, so the grid is half as wide: δ/4.")
    if snapping.grid and scenario.levels is not None:
        notes.append("The grid goes by the narrowest level. The discs show the widest.")
    elif snapping.grid and "ranges" in scenario.features:
        notes.append("The grid goes by the shortest range.")
    return notes


def grid_figures(scenario: Scenario, snapping: Snapping) -> Figures:
    width = amount(snapping.grid * snapping.frame.unit, scenario.length_unit)
    places = f"{len(snapping.grid_points):,} of {len(scenario.ids):,}"
    return {
        "Grid width": width if snapping.grid else "none",
        "Distinct places": (places, "Sensors on one grid point merge."),
    }


def move_notes(scenario: Scenario, snapping: Snapping, sensor: int) -> list[str]:
    """Say how far one sensor moves, and what it merges with."""
    unit = scenario.length_unit
    grid_point = snapping.grid_point_of[sensor]
    notes = []
    if snapping.grid:
        move = amount(math.dist(scenario.positions[sensor], snapping.places[sensor]), unit)
        room = amount((snapping.radius - 1) * scenario.reaches[sensor], unit)
        notes.append(f"It moves {move}. Each disc is {room} wider than the last, so the three nest.")
    if others := int((snapping.grid_point_of == grid_point).sum()) - 1:
        pooled = amount(snapping.batteries[grid_point], scenario.time_unit)
        notes.append(f"It merges with {count(others, 'other')}. They take turns, and last {pooled} in all.")
    return notes


def shifts_guide(study: Study, stages: Stages) -> Guide:
    most = stages.tiling.most_uses
    return Guide(
        f"A sensor near a cut serves several {stages.tiling.name}s. Its pie counts them, shift by shift, "
        f"and never overflows: full is k + {most - stages.k} = {most}.",
        why=lemma_2(study, stages),
    )


def cuts_note(scenario: Scenario, stages: Stages) -> str:
    k = stages.k
    cutting = sum(len(shifts) for shifts, squares in stages.partitions if len(squares) > 1)
    width = amount(k * scenario.largest_range, scenario.length_unit)
    return (
        f"{stages.tiling.name.capitalize()}s are k = {k} ranges wide ({width}). "
        f"{cutting} of the {k} shifts make a cut here."
    )


def theorems_k_note(stages: Stages, epsilon: float) -> str:
    """Say how wide the theorem's squares are, or nothing if these are no smaller."""
    theorems_k = stages.tiling.k_for(epsilon)
    if stages.k >= theorems_k:
        return ""
    return (
        f"At ε = {epsilon:g} the theorem takes k = {theorems_k}, as in the corner. "
        "A sensor is then near a cut far less often."
    )


def load_note(stages: Stages, grid_point: int) -> str:
    """Add up the squares that one grid point serves, as Markdown."""
    uses = stages.uses_of(grid_point)
    terms = f"{' + '.join(map(str, uses))} = " if stages.k <= _MOST_TERMS else ""
    tiling = stages.tiling
    return f"It serves {terms}**{uses.sum()}** {tiling.name}s in all. The bound is {tiling.most_uses}."


def squares_guide(stages: Stages) -> Guide:
    cell = stages.tiling.name
    return Guide(
        f"All {cell}s work at once, each with its own covers. The weakest ends the partition.",
        f"Click a {cell} to see its covers.",
    )


def partition_figures(scenario: Scenario, stages: Stages, shift: int) -> Figures:
    partition = stages.partition_of(shift)
    return {
        f"{stages.tiling.name.capitalize()}s": f"{len(stages.partitions[partition].squares):,}",
        "The partition": amount(stages.loads.lifetimes[partition], scenario.lifetime_unit),
    }


def square_names(stages: Stages, shift: int) -> dict[int, str]:
    partition = stages.partition_of(shift)
    squares = stages.partitions[partition].squares
    weakest = stages.weakest_square(partition)
    return {
        square: f"{number} of {len(squares)}{', weakest' if square == weakest else ''}"
        for number, square in enumerate(squares, 1)
    }


def square_facts(study: Study, stages: Stages, shift: int, square: int) -> tuple[Figures, list[str]]:
    """Return one square's figures, and notes on them. One that was not solved has only a note."""
    scenario = study.scenario
    solved = stages.solved[square]
    unit = scenario.lifetime_unit
    cell = stages.tiling.name
    if solved is None:
        return {}, [f"Time ran out before this {cell} was solved."]
    solution = solved.solution
    figures: Figures = {
        f"This {cell}": amount(solution.lifetime, unit),
        "Its partition": (
            amount(stages.loads.lifetimes[stages.partition_of(shift)], unit),
            f"A partition lasts as long as its weakest {cell}.",
        ),
    }
    sensors = count(len(solved.bottleneck_grid_points), "sensor")
    supply = amount(solved.bottleneck_supply, unit)
    watchers = f"{sensors} with {supply} in all"
    if scenario.watchers > 1:
        watchers = f"{sensors}, enough for {supply}" if solved.bottleneck_supply else "too few sensors"
    ending = {
        Stop.OPTIMAL: "Its schedule is proven optimal.",
        Stop.GOAL_REACHED: f"It was solved only as far as the weakest {cell} can last.",
        Stop.NO_COVER: "So it has no cover.",
    }.get(solution.stop, f"No schedule for it outlasts {amount(solution.upper_bound, unit)}.")
    notes = [
        f"Served by {count(len(stages.squares[square].grid_points), 'sensor')}. "
        f"Its bottleneck has {watchers}. {ending}"
    ]
    if (inner := study.settings.inner) != "exact":
        covers = count(len(solution.covers), "cover")
        notes.append(f"Its {covers} came from 𝒜: {title_of(inner)}. Over all {cell}s, f = {stages.f:.3f}.")
    return figures, notes


def schedule_guide(study: Study, stages: Stages, bottleneck: float, escape: Escape) -> Guide:
    lifetime = amount(study.result.lifetime, study.scenario.lifetime_unit)
    return Guide(
        f"The {stages.k} partitions run in turn, each shortened to fit the batteries. "
        f"Together they last {lifetime}.",
        why=theorem_1(study, stages, bottleneck, escape),
    )


def schedule_figures(study: Study) -> Figures:
    unit = study.scenario.lifetime_unit
    bound = amount(study.result.upper_bound, unit)
    return {
        "Lifetime": amount(study.result.lifetime, unit),
        "Upper bound": (bound, "Proven: no schedule at this range lasts longer."),
    }


def both_at_note(study: Study) -> str:
    return f"Both at {summaries.range_assumed(study.scenario, study.result)}."


def guarantee_note(study: Study) -> str:
    stages = stages_of(study.result)
    factor = f" The {stages.tiling.name}s prove f = {stages.f:.3g}." if stages and stages.f < 0.9995 else ""
    return summaries.guarantee(study.scenario, study.result) + factor


def has_factor(study: Study) -> bool:
    """Whether the run uses the paper's factor. The other scalings fit the batteries in their own ways."""
    is_the_papers = stages_of(study.result) is not None and study.settings.scaling == "paper"
    return is_the_papers and study.result.lifetime > 0


def factor_switch(settings: Settings) -> tuple[str, str]:
    """Return the label of the switch that leaves the factor out, and its explanation."""
    name = "1 − ε"
    explanation = "Each partition then runs for a full 1/k of its lifetime."
    if k := settings.k:
        most = tiling_of(settings).most_uses
        name = f"{k}/{most}"
        explanation += f" With k set by hand, k/(k + {most - k}) stands for 1 − ε."
    return f"Leave out the factor {name}", explanation


def full_turns_notice(turns: FullTurns) -> str:
    lifetime = amount(turns.study.result.lifetime, turns.study.scenario.lifetime_unit)
    outcome = "and here it would overdraw no battery"
    if overdrawn := len(turns.overdrawn):
        outcome = f"but it would overdraw {count(overdrawn, 'battery', 'batteries')}"
    return f"Without the factor it would last {lifetime}, {outcome}."


def full_turns_figures(turns: FullTurns) -> Figures:
    scenario = turns.study.scenario
    spent = energy_used(scenario, turns.study.result.schedule, turns.study.verdict.duties)
    charged = scenario.batteries > 0
    heaviest = (spent[charged] / scenario.usable_batteries[charged]).max()
    less_reserve = ", less its reserve" if scenario.hardware.reserve else ""
    return {
        "Overdrawn": f"{len(turns.overdrawn):,} of {len(scenario.ids):,}",
        "Heaviest use": (percent(heaviest), f"Of a sensor's own battery{less_reserve}."),
    }


def overdrawn_note(turns: FullTurns) -> str:
    """Say which sensors can be overdrawn, or nothing if none is."""
    if not len(turns.overdrawn):
        return ""
    if turns.study.scenario.has_overheads:
        return "A longer schedule also sleeps for longer, so any sensor may be overdrawn."
    shared = int(turns.is_shared.sum())
    cause = "Only a sensor that reaches across a cut can be overdrawn, since several squares draw on it."
    which = f"Here {count(shared, 'sensor')} can, in one shift or another."
    if shared == len(turns.is_shared):
        which = "The cuts shift, so here every sensor is near one in some shift."
    return of_cells(f"{cause} {which}", turns.study.settings.tiling)


def with_factor_note(study: Study) -> str:
    return f"With the factor it lasts {amount(study.result.lifetime, study.scenario.lifetime_unit)}."


def set_aside_note(scenario: Scenario) -> str:
    """Say what the stages' batteries lack, or nothing if they are whole."""
    parts = {"reserve": "the reserve", "sleep": "what sleep may drain"}
    set_aside = " and ".join(words for name, words in parts.items() if name in scenario.features)
    return set_aside and f"The algorithm's steps work on smaller batteries, with {set_aside} set aside."
