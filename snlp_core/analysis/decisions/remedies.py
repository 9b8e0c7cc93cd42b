"""What would make a timetable safe: a reserve, or a spare watcher. Each is solved alike, and replayed."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Literal, NamedTuple

from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.replay import Risk, replay
from snlp_core.analysis.study import Study, solve_and_study
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget

Kind = Literal["reserve", "watcher"]


class Remedy(NamedTuple):
    kind: Kind
    study: Study | None = None
    """The study of the changed scenario, or None where it could not be worked out."""
    risk: Risk | None = None
    """None where there is no schedule to replay."""

    @property
    def is_safe(self) -> bool:
        return self.risk is not None and self.risk.is_safe


def remedies(today: Study, risk: Risk, budget: Budget) -> list[Remedy]:
    """Work out every remedy that is worth trying. A safe timetable needs none."""
    return [try_remedy(today, risk, kind, budget) for kind in kinds_to_try(today, risk, budget)]


def kinds_to_try(today: Study, risk: Risk, budget: Budget) -> list[Kind]:
    """Name a reserve if batteries can run flat, and a watcher if the failures alone are too many."""
    if risk.is_safe:
        return []
    kinds: list[Kind] = ["reserve"] if today.scenario.hardware.reserve < _ample(risk.hazards) / 100 else []
    if risk.hazards.failures:
        alone = replace(risk.hazards, spread=0)
        if not replay(today.scenario, today.result, alone, risk.runs, risk.seed, budget).is_safe:
            kinds.append("watcher")
    return kinds


def try_remedy(today: Study, risk: Risk, kind: Kind, budget: Budget) -> Remedy:
    """Find the least reserve, in whole percent, that makes the remedy safe; or else one that is ample.

    With a reserve as large as the spread no battery runs flat, so more cannot help. The least is mostly
    just that, so the search tries the next below before it bisects.
    """
    scenario = today.scenario
    settings = replace(today.settings, is_quick=True, time_limit=FIRST_ANSWER.time_limit)
    hazards = risk.hazards
    if kind == "watcher":
        scenario = replace(scenario, watchers=scenario.watchers + 1)
        hazards = replace(hazards, spare_watchers=hazards.spare_watchers + 1)

    def with_reserve(percent: int) -> Remedy:
        hardware = replace(scenario.hardware, reserve=max(percent / 100, scenario.hardware.reserve))
        return _tried(kind, replace(scenario, hardware=hardware), settings, hazards, risk, budget)

    given = math.floor(round(100 * scenario.hardware.reserve, 6))
    too_little = given if kind == "reserve" else given - 1
    enough = _ample(hazards)
    best = with_reserve(enough)
    percent = enough - 1
    while best.is_safe and percent > too_little:
        if (found := with_reserve(percent)).is_safe:
            best = found
            enough = percent
        else:
            too_little = percent
        percent = (too_little + enough) // 2
    return best


def _ample(hazards: Hazards) -> int:
    """Return the reserve, in whole percent, that outweighs the spread."""
    return min(math.ceil(round(100 * hazards.spread, 6)), 99)


def _tried(
    kind: Kind, scenario: Scenario, settings: Settings, hazards: Hazards, like: Risk, budget: Budget
) -> Remedy:
    with suppress(InputError, OutOfTimeError):
        study = solve_and_study(scenario, settings, budget.renewed(settings.time_limit))
        result = study.result
        if result.lifetime and not result.is_refused:
            return Remedy(kind, study, replay(scenario, result, hazards, like.runs, like.seed, budget.part()))
        if not result.upper_bound:
            return Remedy(kind, study)
    return Remedy(kind)
