"""The paper's lemmas in our own words, as Markdown, with one run's numbers filled in."""

from collections.abc import Callable

import numpy as np

from snlp_core.analysis.study import Study
from snlp_core.paper.stages import Stages
from snlp_core.wording.quantities import amount, of_cells, percent

Escape = Callable[[str], str]
"""Makes a text safe in Markdown. Units are the user's own words."""

LEMMA_1_FAILS = """**Lemma 1 fails behind a wall, and at the edge of a view.**

1. It needs three footprints that nest: the true one, the solved one and the promised one.
2. Discs nest, because extra range makes up for a move in every direction.
3. A move also swings each shadow and shifts each edge of a view, and no range reaches round a corner.

So with obstacles or views nothing moves: δ is 0. Lemma 2 still holds, and with it the guarantee of 1 − ε.
What is lost is the bound on a square's size, which the linear running time rests on."""


def lemma_1(study: Study, stages: Stages, escape: Escape) -> str:
    scenario = study.scenario
    snapping = stages.snapping
    shortest = float(scenario.ranges.min() * scenario.any_levels.ranges[0])
    grid = snapping.grid * snapping.frame.unit / shortest

    def length(ranges: float) -> str:
        return escape(amount(ranges * shortest, scenario.length_unit, 4))

    if scenario.has_blind_sides:
        return LEMMA_1_FAILS
    if not snapping.grid:
        return "**Lemma 1** has nothing to prove at δ = 0: no sensor moves, and no disc grows."
    moves = np.hypot(
        *(snapping.frame.inward(scenario.positions) - snapping.grid_points[snapping.grid_point_of]).T
    )
    both = (
        "" if scenario.targets is None else " A target moves no further, so the two together stay under δ/2."
    )
    if scenario.features & {"ranges", "levels"}:
        both += " These figures are for the shortest range. A longer one has more room still."
    return f"""**Lemma 1.** Snapping loses no lifetime, if the range may grow to 1 + δ.

1. The grid is {length(grid)} wide, so a sensor moves at most {length(grid / 2**0.5)}.
   The longest move here is {length(moves.max() * snapping.frame.unit / shortest)}.
   That is less than δ/2, which is {length(snapping.radius - 1)}.{both}
2. So a disc of {length(snapping.radius)} round the grid point holds the true disc of {length(1)}.
   Every cover stays a cover, and **the optimum cannot fall**.
3. In the same way, a disc of {length(2 * snapping.radius - 1)} round the true sensor holds the snapped disc.
   So **whatever is found on the grid works on the ground**, at that range.

What it buys: a square holds only so many grid points, however many sensors there are."""


def lemma_2(study: Study, stages: Stages) -> str:
    k = stages.k
    most, extra = stages.tiling.most_uses, stages.tiling.extra_uses
    survives = ""
    if not study.scenario.has_plain_sensors:
        survives = (
            "\n\nNo step asks what a footprint looks like, only how far it reaches. So it holds here too."
        )
    factor = f"1/(k + {extra})" if study.settings.k else "(1 − ε)/k"
    count = "The paper counts k + 6 in step 2. That is a harmless slip: see the app's *Test the proof*."
    if study.settings.tiling != "square":
        count = "The paper has only one tiling. The count in step 2 is ours: see the app's *Beyond*."
    text = f"""**Lemma 2.** Solving the squares apart costs only a small share of the lifetime.

1. A square is easier to watch than the whole, so each of the {k} partitions lasts at least as long as
   the optimum. But a sensor that serves two squares may be asked for its battery twice.
2. The cuts move with each shift, so they rarely hit the same sensor. Over all shifts a sensor serves at
   most k + {extra} = {most} squares. The busiest one here serves **{stages.uses.max()}**.
3. Run all {k} schedules, each shortened by {factor} = {stages.paper_factor:.3g}. A sensor then spends at most
   {most} × {stages.paper_factor:.3g} = **{percent(most * stages.paper_factor)}** of its battery, and
   **{percent(k * stages.paper_factor)}** of the lifetime is left.

{count}{survives}"""
    return of_cells(text, stages.tiling.name)


def duality(supply: str, escape: Escape) -> str:
    return f"""**The LP of §6, and its dual.** Give each cover a duration, overdraw no battery, and make
the total as long as possible.

1. Put a price on each sensor's time, so that every cover costs at least 1.
2. Then each unit of lifetime spends at least 1, and no schedule outlasts the worth of all the batteries.
3. The simplest such prices are 1 for the bottleneck's watchers and 0 for the rest. Here they
   give a bound of **{escape(supply)}**.
4. A cover that costs less than 1 spoils the prices, and may lengthen the schedule. When none is left,
   the lifetime equals the bound. That is the proof of optimality."""


def theorem_1(study: Study, stages: Stages, bottleneck: float, escape: Escape) -> str:
    """Return the theorem with this run's numbers. `bottleneck` is the site's `bottleneck_bound`."""
    scenario = study.scenario
    promised = stages.k * stages.paper_factor
    limit = min(stages.bound_at_range_1, bottleneck)
    cell = stages.tiling.name
    best, mean, lifetime = (
        escape(amount(it, scenario.lifetime_unit))
        for it in (limit, stages.mean_lifetime, study.result.lifetime)
    )
    stated, used = (
        escape(amount(it, scenario.length_unit, 4)) for it in (scenario.range, study.result.range)
    )
    with_sleep = ""
    if "sleep" in scenario.features:
        with_sleep = "\nAll this is about the smaller batteries. The page's guarantee is for the real ones."
    return f"""**Theorem 1.** At range 1 + δ, the schedule lasts at least (1 − ε) · f times as long
as the best one at range 1. Here f is how near the {cell}s were solved to their optimum.{with_sleep}

1. No schedule at the stated {stated} lasts more than **{best}**.
2. After snapping, the {stages.k} partitions last {mean} on average. Their bounds prove f = {stages.f:.3g}.
3. Shortening keeps at least {percent(promised)} of that.
   The {study.settings.scaling} scaling gives **{lifetime}**, at a range of {used}.

For fixed ε and δ a {cell} is of bounded size, so the time grows in proportion to the number of sensors.
(The paper's count of squares has its fraction upside down. It is √27 · n / 2k², which is
linear all the same.)"""
