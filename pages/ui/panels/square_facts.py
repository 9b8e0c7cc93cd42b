"""Covers: the figures for one square."""

import streamlit as st

from pages.ui.text import aside, figures
from snlp_core.methods.registry import title_of
from snlp_core.model.scenario import Scenario
from snlp_core.paper.stages import Stages
from snlp_core.runtime.stop import Stop
from snlp_core.wording.quantities import amount, count


def describe_square(scenario: Scenario, stages: Stages, shift: int, square: int, inner: str) -> None:
    solved = stages.solved[square]
    unit = scenario.lifetime_unit
    cell = stages.tiling.name
    if solved is None:
        st.info(f"Time ran out before this {cell} was solved.")
        return
    partition = stages.partition_of(shift)
    solution = solved.solution
    figures(
        **{f"This_{cell}": amount(solution.lifetime, unit)},
        Its_partition=(
            amount(stages.loads.lifetimes[partition], unit),
            f"A partition lasts as long as its weakest {cell}.",
        ),
    )
    watchers = (
        f"{count(len(solved.bottleneck_grid_points), 'sensor')} "
        f"with {amount(solved.bottleneck_supply, unit)} in all"
    )
    if scenario.watchers > 1:
        sensors = count(len(solved.bottleneck_grid_points), "sensor")
        watchers = (
            f"{sensors}, enough for {amount(solved.bottleneck_supply, unit)}"
            if solved.bottleneck_supply
            else "too few sensors"
        )
    ending = {
        Stop.OPTIMAL: "Its schedule is proven optimal.",
        Stop.GOAL_REACHED: f"It was solved only as far as the weakest {cell} can last.",
        Stop.NO_COVER: "So it has no cover.",
    }.get(solution.stop, f"No schedule for it outlasts {amount(solution.upper_bound, unit)}.")
    aside(
        f"Served by {count(len(stages.squares[square].grid_points), 'sensor')}. "
        f"Its bottleneck has {watchers}. {ending}"
    )
    if inner != "exact":
        covers = count(len(solution.covers), "cover")
        aside(f"Its {covers} came from 𝒜: {title_of(inner)}. Over all {cell}s, f = {stages.f:.3f}.")
