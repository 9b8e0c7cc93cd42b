"""A replay and its remedies in plain words. A run of a replay is a "trial" here."""

import math
from collections.abc import Sequence

import numpy as np

from snlp_core import limits
from snlp_core.analysis.decisions.remedies import Remedy
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.replay import SAFE, Risk, Run
from snlp_core.model.scenario import Scenario
from snlp_core.wording.quantities import count, duration, exact_percent, percent


def of_100(part: float) -> str:
    """Write a part of the trials, never rounded up."""
    hundredths = math.floor(round(100 * part, 6))
    return f"{'fewer than 1' if part and not hundredths else hundredths} of 100 trials"


def deadline(scenario: Scenario, time: float) -> str:
    """Write a time rounded down to three digits, so that whoever keeps to it is never late."""
    step = min(1.0, 10.0 ** (math.floor(math.log10(time or 1)) - 2))
    return duration(math.floor(time / step * (1 + limits.TOLERANCE)) * step, scenario.lifetime_unit)


def holds_note(risk: Risk) -> str:
    return f"It holds in {of_100(risk.whole)}."


def hazards_note(scenario: Scenario, hazards: Hazards) -> str:
    """Say what the trials assume, as in "batteries within ±10%, and no failures"."""
    batteries = f"batteries within ±{exact_percent(hazards.spread)}" if hazards.spread else "exact batteries"
    failures = f"a chance of {exact_percent(hazards.failures)} that a sensor fails"
    note = f"{batteries}, and {failures if hazards.failures else 'no failures'}"
    if (needed := hazards.watchers_needed(scenario)) < scenario.watchers:
        note += f"; a place needs only {needed} of its {scenario.watchers} watchers"
    return note


def gaps_note(scenario: Scenario, risk: Risk) -> str:
    """Say for how long the timetable can be relied on, and how much the gaps take."""
    lifetime = duration(risk.lifetime, scenario.lifetime_unit)
    if risk.whole == 1:
        return f"No trial has a gap in all {lifetime}."
    if risk.is_safe:
        earliest = duration(risk.first_gap(0), scenario.lifetime_unit)
        return f"Those have no gap in all {lifetime}. The earliest gap of any opens after {earliest}."
    sure = deadline(scenario, risk.safe_time)
    return (
        f"Of its {lifetime}, the first {sure} pass without a gap in {of_100(SAFE)}. "
        f"On average there is no gap for {percent(risk.watched)} of the time."
    )


def cause_note(scenario: Scenario, risk: Risk) -> str:
    """Say why a timetable that keeps nothing back seldom holds, or nothing."""
    if risk.is_safe or not risk.hazards.spread or scenario.hardware.reserve:
        return ""
    return "It keeps no reserve, so one weak battery can leave a gap."


def worst_run_note(scenario: Scenario, run: Run) -> str:
    """Describe a run that has a gap."""
    gaps = run.gaps
    unit = scenario.lifetime_unit
    failed = int(run.has_failed.sum())
    flat = int(np.isfinite(run.deaths).sum()) - failed
    deaths = [f"{count(flat, 'battery runs', 'batteries run')} flat too soon"] if flat else []
    deaths += [count(failed, "sensor fails", "sensors fail")] if failed else []
    return (
        f"Its first gap is the earliest of any trial: after {duration(gaps.starts[0], unit)}, at "
        f"{scenario.name_place(*gaps.places[0])}. In all, {' and '.join(deaths)}, which leaves "
        f"{count(len(gaps.starts), 'gap')}, of {duration((gaps.ends - gaps.starts).sum(), unit)}"
        f"{' together' if len(gaps.starts) > 1 else ''}."
    )


def remedy_label(today: Scenario, remedy: Remedy) -> str:
    reserve = (remedy.study.scenario if remedy.study else today).hardware.reserve
    kept = f"a reserve of {exact_percent(reserve)}" if reserve != today.hardware.reserve else ""
    if remedy.kind == "reserve":
        return f"Keep {kept or 'a reserve'}"
    return f"Add {_next_watcher(today)}" + (f" and {kept}" if kept else "")


def remedy_outcome(scenario: Scenario, risk: Risk) -> str:
    return f"{duration(risk.lifetime, scenario.lifetime_unit)}, holds in {of_100(risk.whole)}"


def remedies_note(today: Scenario, risk: Risk, remedies: Sequence[Remedy]) -> str:
    """Name each remedy that gains anything, with its figures, and say what none of them can do."""
    offers = [
        f"{remedy_label(today, remedy)}: {remedy_outcome(today, remedy.risk)}."
        for remedy in remedies
        if remedy.risk is not None and remedy.risk.whole > risk.whole
    ]
    return " ".join([*offers, shortfall_note(today, remedies)]).strip()


def shortfall_note(today: Scenario, remedies: Sequence[Remedy]) -> str:
    """Say what the remedies for an unsafe timetable cannot do, or nothing if one of them makes it safe."""
    if any(remedy.is_safe for remedy in remedies):
        return ""
    names = {"reserve": "a reserve", "watcher": _next_watcher(today)}
    notes = []
    for remedy in remedies:
        name = names[remedy.kind]
        if remedy.study is None:
            notes.append(f"The schedule with {name} could not be worked out.")
        elif remedy.risk is None:
            notes.append(f"With {name} no cover exists: that takes more sensors.")
    tried = [names[remedy.kind] for remedy in remedies if remedy.risk is not None]
    if len(tried) > 1:
        notes.append(f"Neither {' nor '.join(tried)} makes it hold in {of_100(SAFE)}.")
    elif tried:
        notes.append(f"Even with {tried[0]} it does not hold in {of_100(SAFE)}.")
    return " ".join(notes)


def _next_watcher(today: Scenario) -> str:
    return "a second watcher" if today.watchers == 1 else "one more watcher"
