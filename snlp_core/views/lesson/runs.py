"""The settings that a lesson offers, each solved and verified in advance."""

from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from snlp_core import limits
from snlp_core.analysis.study import Study, cache_of, solve_and_study
from snlp_core.analysis.sweep import DELTAS, EPSILONS, parse_values
from snlp_core.errors import InputError
from snlp_core.lessons.tour import SMALL_K
from snlp_core.methods.registry import checked, refusal
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.snap import usable_delta
from snlp_core.paper.tilings import tiling_of
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.notes import note
from snlp_core.runtime.workers import Workers
from snlp_core.verifier.verdict import refusal_note

PROGRESS_SOLVED = 0.3
_FEW_POINTS = 500  # Sensors and targets. More gives larger sites every setting, in a slower and larger file.
_FEWER_EPSILONS = [0.2, 0.5, 0.75]
_FEWER_DELTAS = [0.0, 0.5, 1.0]


class Offer(NamedTuple):
    """The settings to choose from. Each δ goes with each ε, and with one k set by hand."""

    first: Settings
    epsilons: list[float]
    deltas: list[float]

    @property
    def hand_k(self) -> int:
        return self.first.k or SMALL_K

    @property
    def settings(self) -> list[Settings]:
        """By δ, and then from the widest squares to the narrowest."""
        sizes = [replace(self.first, epsilon=epsilon, k=None) for epsilon in self.epsilons]
        sizes.append(replace(self.first, k=self.hand_k))
        sizes.sort(key=lambda size: -tiling_of(size).k)
        return [replace(size, delta=delta) for delta in self.deltas for size in sizes]


def check_lesson(scenario: Scenario, settings: Settings) -> None:
    """Raise `InputError` if there can be no lesson on this scenario. It solves nothing."""
    if reason := refusal(scenario, checked(replace(settings, method="paper"))):
        raise InputError(f"{reason} A lesson shows only that algorithm.")
    if not scenario.ids:
        raise InputError("There are no sensors, so there is nothing for a lesson to show.")
    limits.OFFLINE_POINTS.check(_points(scenario))


def _points(scenario: Scenario) -> int:
    return len(scenario.ids) + (0 if scenario.targets is None else len(scenario.targets))


def first_run(scenario: Scenario, settings: Settings, budget: Budget, workers: Workers) -> Study:
    first = replace(settings, method="paper", delta=usable_delta(scenario, settings.delta))
    return verified_study(scenario, first, budget, workers)


def offer_for(first: Study) -> Offer:
    """Offer the values of the app's sweep beside the first run's. A large or slow site gets fewer."""
    scenario, settings = first.scenario, first.settings
    epsilons = parse_values(EPSILONS, "ε")
    deltas = parse_values(DELTAS, "δ")
    if _points(scenario) > _FEW_POINTS or first.result.stop.is_cut_short:
        epsilons = _FEWER_EPSILONS
        deltas = _FEWER_DELTAS
    usable = {usable_delta(scenario, delta) for delta in [*deltas, settings.delta]}
    return Offer(settings, sorted({*epsilons, settings.epsilon}), sorted(usable))


def runs_of(first: Study, offer: Offer, budget: Budget, workers: Workers) -> list[Study]:
    """Return the study of each setting on offer. Another δ at which the site is refused is left out."""
    wanted = offer.settings
    studies: list[Study] = []
    for delta, row in groupby(wanted, lambda settings: settings.delta):
        own: list[Study] = []
        try:
            for settings in row:
                done = len(studies) + len(own)
                budget.report(f"Solving at δ = {delta:g}", PROGRESS_SOLVED * done / len(wanted))
                if settings == first.settings:
                    own.append(first)
                else:
                    earlier = own[-1] if own else None
                    own.append(verified_study(first.scenario, settings, budget, workers, earlier))
        except InputError as error:
            if delta == first.settings.delta:
                raise
            note(f"The lesson leaves out δ = {delta:g}. {error}")
        else:
            studies += own
    if late := sum(study.result.stop.is_cut_short for study in studies):
        note(f"Settings that stopped at the time limit: {late} of {len(studies)}. The lesson says which.")
    return studies


def verified_study(
    scenario: Scenario, settings: Settings, budget: Budget, workers: Workers, earlier: Study | None = None
) -> Study:
    """Solve within the settings' own time limit. A schedule that the verifier refuses raises `InputError`."""
    squares = None if earlier is None else cache_of(earlier, scenario, settings)
    study = solve_and_study(scenario, settings, budget.renewed(settings.time_limit), workers, squares)
    if study.result.is_refused:
        raise InputError(refusal_note(study.verdict))
    return study
