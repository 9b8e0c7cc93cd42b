"""What the views of Trade-offs share: the grid, and the sweep that fills it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import streamlit as st

from pages.ui.session.current_study import say_what_is_left_out
from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.text import aside, refuse, warn
from pages.ui.widgets.downloads import download
from snlp_core import limits
from snlp_core.analysis.sweep import (
    DELTAS,
    EPSILONS,
    Cell,
    Optimum,
    Outcome,
    grid,
    optimum,
    parse_values,
    sleep_caveat,
    sweep_outcomes,
)
from snlp_core.errors import InputError
from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.runtime.workers import open_workers
from snlp_core.wording.tradeoffs import no_cover_note, starred_note


class Sweep:
    """The results so far. An item is a cell's settings, or a bare δ for the exact optimum at 1 + δ."""

    def __init__(self, visit: Visit, scenario: Scenario, items: Sequence[Settings | float]) -> None:
        key = scenario.fingerprint, visit.settings.scaling, visit.settings.tiling, visit.settings.inner
        self.series = Series("sweep", key, items, lambda missing, budget: _solve(scenario, missing, budget))
        self._scenario = scenario
        self.is_over = len(self.series.values) == len(items)
        self.outcomes = [it for it in self.series.values if isinstance(it, Outcome)]
        self.cells = sorted((it.cell for it in self.outcomes), key=lambda it: (it.delta, it.epsilon))
        self.optima = sorted(it for it in self.series.values if isinstance(it, Optimum))

    def show_progress(self) -> None:
        """Draw the progress bar, and say which cells were refused, cut short or have no cover."""
        self.series.controls("solves")
        warn([it for it in self.series.values if isinstance(it, str)][:1])
        if any(it.stop == Stop.TIME_LIMIT.value for it in self.cells):
            aside(starred_note(limits.APP_FIRST_SOLVE))
        if note := no_cover_note(self._scenario, self.cells):
            aside(note)

    def offer_csv(self) -> None:
        download("Sweep CSV", "sweep.csv", lambda: csv_text(Cell._fields, self.cells))


def say_what_is_assumed(visit: Visit, scenario: Scenario) -> None:
    say_what_is_left_out(visit)
    if caveat := sleep_caveat(scenario, visit.settings.scaling):
        aside(caveat)


def ask_for_grid(settings: Settings) -> tuple[list[float], list[float], list[Settings]]:
    """Return the values of ε and of δ, and each cell's settings, the cheap ones first."""
    with st.expander("The grid"):
        texts = [
            st.text_input(f"Values of {name}", default, key=key, persist_state="session")
            for name, key, default in (("ε", "sweep_epsilons", EPSILONS), ("δ", "sweep_deltas", DELTAS))
        ]
    try:
        epsilons, deltas = (sorted(parse_values(text, name)) for text, name in zip(texts, "εδ", strict=True))
        limits.APP_SWEEP_CELLS.check(len(epsilons) * len(deltas))
        base = replace(settings, time_limit=limits.APP_FIRST_SOLVE)
        return epsilons, deltas, grid(base, epsilons[::-1], deltas[::-1])
    except InputError as error:
        refuse(str(error))


def _solve(
    scenario: Scenario, items: Sequence[Settings | float], budget: Budget
) -> Iterator[Outcome | Optimum | str]:
    """Yield each item's outcome. A δ at which the scenario is refused yields the reason for each."""
    with open_workers(len(scenario.ids)) as workers:
        for delta, group in groupby(items, lambda it: it.delta if isinstance(it, Settings) else it):
            own = list(group)
            done = 0
            cells = sweep_outcomes(scenario, [it for it in own if isinstance(it, Settings)], budget, workers)
            try:
                for item in own:
                    budget.check()
                    limit = budget.renewed(limits.APP_FIRST_SOLVE)
                    yield (
                        _if_verified(next(cells, ""))
                        if isinstance(item, Settings)
                        else optimum(scenario, item, limit)
                    )
                    done += 1
            except InputError as error:
                yield from [f"At δ = {delta:g}: {error}"] * (len(own) - done)


def _if_verified(outcome: Outcome | str) -> Outcome | str:
    if isinstance(outcome, str) or outcome.cell.verified:
        return outcome
    return (
        f"The verifier refuses the schedule at ε = {outcome.cell.epsilon:g} and δ = {outcome.cell.delta:g}."
    )
