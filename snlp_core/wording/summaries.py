"""Results in plain words, shared by the command line, the app and the report. All of it is plain text."""

import math

from snlp_core.analysis.reach import round_up
from snlp_core.analysis.study import Study
from snlp_core.geometry.links import without_radio
from snlp_core.methods.registry import method_of, title_of
from snlp_core.model.demand import targets_needed
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.results import stages_of
from snlp_core.runtime.stop import Stop
from snlp_core.self_organising.method import OrganisedResult
from snlp_core.verifier.farthest import Gap
from snlp_core.verifier.verdict import Verdict
from snlp_core.wording.accounts import reading_note
from snlp_core.wording.drains import stranded_note
from snlp_core.wording.models import NO_SNAPPING, hardware_parts, ranges_of, unseen_note
from snlp_core.wording.quantities import amount, count, duration, exact_percent, fine_percent, listed
from snlp_core.wording.rivals import equal_batteries_note

HULL_NOTE = "No area or targets were given, so the area is the sensors' convex hull."


def subject(scenario: Scenario) -> str:
    """Name what must be watched."""
    if scenario.targets is None:
        return "the area" if scenario.share == 1 else f"{exact_percent(scenario.share)} of the area"
    needed = targets_needed(len(scenario.targets), scenario.share)
    all_targets = len(scenario.targets)
    return "every target" if needed == all_targets else f"{needed:,} of the {all_targets:,} targets"


def headline(study: Study) -> str:
    """State the lifetime against that of all sensors always on, both at the same range."""
    scenario, result = study.scenario, study.result
    what = subject(scenario)
    lifetime = duration(result.lifetime, scenario.lifetime_unit)
    watched = "watched" if scenario.watchers == 1 else f"watched by {scenario.watchers:,} sensors"
    if result.is_refused:
        return "This schedule is not valid."
    if result.stop == Stop.NO_COVER:
        part = "some of it" if scenario.share == 1 else "too much"
        return f"No schedule can watch {what}: {part} is out of reach."
    if not result.lifetime:
        return f"With these settings, no schedule watches {what} at all."
    if result.method == "always-on":
        return f"Leaving all sensors always on keeps {what} {watched} for {lifetime}."
    if study.blackout is None or not study.blackout.time:
        return f"Taking turns keeps {what} {watched} for {lifetime}."
    baseline = amount(study.blackout.time, scenario.lifetime_unit)
    gain = result.lifetime / study.blackout.time
    if abs(gain - 1) < 1e-6:
        return (
            f"Taking turns keeps {what} {watched} for {lifetime}, no longer than with all sensors always on."
        )
    times = f": {gain:.1f} times as long" if gain >= 1.05 else ""
    return (
        f"Taking turns keeps {what} {watched} for {lifetime}, "
        f"against {baseline} with all sensors always on{times}."
    )


def range_assumed(scenario: Scenario, result: Result) -> str:
    return stretched_range(scenario, result.range)


def all_assumed(scenario: Scenario, result: Result) -> str:
    """Return the range and the hardware that a lifetime assumes."""
    hardware = listed(hardware_parts(scenario))
    return range_assumed(scenario, result) + (f", with {hardware}" if hardware else "")


def stretched_range(scenario: Scenario, reach: float) -> str:
    """Return that range in words, with how much it is beyond the stated one."""
    extra = reach / scenario.range - 1
    used = ranges_of(scenario, reach)
    if extra <= 0:
        return used
    length = amount(scenario.range, scenario.length_unit, 4)
    stated = "stated" if "ranges" in scenario.features else f"the stated {length}"
    return f"{used}, {fine_percent(extra, 3)} more than {stated}"


def basis(study: Study) -> str:
    """Return what the headline rests on: its range and hardware, and what was assumed in reading."""
    result = study.result
    both = result.lifetime and not result.is_refused and result.method != "always-on" and study.blackout
    assumed = f"{all_assumed(study.scenario, result)}. {reading_note(study.scenario)}".strip()
    return f"{'Both assume' if both else 'This assumes'} {assumed}"


def method_note(settings: Settings) -> str:
    method = method_of(settings.method)
    if "slice" in method.reads:
        return f"{method.title}, with w = {settings.slice:g}"
    if "k" not in method.reads:
        return f"{method.title}, with ε = {settings.epsilon:g}" if "epsilon" in method.reads else method.title
    size = f"k = {settings.k}" if settings.k else f"ε = {settings.epsilon:g}"
    title = method.title if settings.tiling == "square" else f"{method.title} on {settings.tiling}s"
    note = f"{title}, with {size}, δ = {settings.delta:g}"
    if "scaling" not in method.reads:
        return note
    note += f", the {settings.scaling} scaling"
    if settings.inner == "exact":
        return note
    return f"{note} and {title_of(settings.inner)} in each {settings.tiling}"


def guarantee(scenario: Scenario, result: Result) -> str:
    if result.is_refused:
        return "None, since the verifier refuses the schedule."
    if (stages := stages_of(result)) is not None:
        fraction, at = stages.guarantee, scenario.range
    elif isinstance(result, OrganisedResult):
        fraction, at = result.guarantee, scenario.range
    elif result.stop == Stop.OPTIMAL:
        return "Proven optimal." if result.slot is None else "Proven optimal for these slots."
    else:
        fraction, at = result.lifetime / (result.upper_bound or 1), result.range
    floored = math.floor(fraction * 1000 + 1e-4) / 10
    best = "the best possible" if result.slot is None else "the best possible in these slots"
    return f"At least {floored:g}% of {best} at {ranges_of(scenario, at)}."


def gap_note(scenario: Scenario, gap: Gap) -> str:
    if scenario.radio is not None and (cut_off := stranded_note(scenario)):
        rest = without_radio(scenario)
        return f"{gap_note(rest, gap) if rest.batteries.any() else 'No cover exists.'} {cut_off}"
    if not scenario.has_plain_sensors and scenario.batteries.any():
        return unseen_note(scenario, gap, subject(scenario))
    if gap.distance == math.inf:
        return "No cover exists: " + ("every battery is empty." if scenario.ids else "there are no sensors.")
    unit = scenario.length_unit
    if scenario.share < 1:
        return (
            f"No cover exists: at a range of {amount(scenario.range, unit, 6)} the sensors reach less than "
            f"{subject(scenario)}. A range of {amount(round_up(gap.distance), unit, 4)} would do."
        )
    return (
        f"No cover exists at a range of {amount(scenario.range, unit, 6)}. The gap is widest at "
        f"{scenario.name_place(gap.x, gap.y)}; the smallest range that closes it is "
        f"{amount(round_up(gap.distance), unit, 4)}."
    )


def verdict_note(scenario: Scenario, verdict: Verdict) -> str:
    if not verdict.valid:
        return " ".join(verdict.problems)
    sound = "Every message arrives, no battery is overdrawn" if scenario.radio else "No battery is overdrawn"
    sound += " or touches its reserve" if scenario.hardware.reserve else ""
    if verdict.shares is not None:
        least = math.floor(verdict.shares.shares[verdict.shares.lowest()] * 1e4 + 1e-3) / 1e4
        watched = exact_percent(max(least, scenario.share))
        return f"{sound}, and at least {watched} is watched at every moment."
    if not verdict.range_needed:
        return f"{sound}, and nothing is ever out of reach."
    if not scenario.has_plain_sensors:
        by = "watched" if scenario.watchers == 1 else f"seen by {scenario.watchers:,} sensors"
        return f"{sound}, and {subject(scenario)} is {by} at every moment."
    needed = amount(verdict.range_needed, scenario.length_unit, 4)
    return f"{sound}, and a range of {needed} is enough at every moment."


def caveats(scenario: Scenario, result: Result, gap: Gap | None) -> list[str]:
    """List what would surprise a reader of the bare figures."""
    notes = [HULL_NOTE] if scenario.watches_hull else []
    if gap is not None:
        rescued = " This schedule exists only because δ allows extra range." if result.lifetime else ""
        notes.append(gap_note(scenario, gap) + rescued)
    elif cut_off := stranded_note(scenario):
        notes.append(cut_off)
    if result.method == "paper" and scenario.has_blind_sides:
        notes.append(NO_SNAPPING)
    if unequal := equal_batteries_note(scenario, [result.method]):
        notes.append(unequal)
    return notes + method_caveats(result)


def mild_caveats(scenario: Scenario, result: Result) -> list[str]:
    """List the caveats that only explain. Any other is a warning."""
    return [HULL_NOTE, NO_SNAPPING, equal_batteries_note(scenario, [result.method])]


def method_caveats(result: Result) -> list[str]:
    notes = list(result.notes)
    stages = stages_of(result)
    if stages is not None and stages.goal and not stages.paper_factor and not stages.scaling.factors.any():
        notes.append("ε = 1 scales every duration by 1 − ε, to zero. Lower ε, or choose the tight scaling.")
    if result.stop.is_cut_short:
        notes.append(cut_short_note(result))
    return notes


def cut_short_note(result: Result) -> str:
    start = "Stopped at the time limit" if result.stop == Stop.TIME_LIMIT else "Cancelled"
    if (stages := stages_of(result)) is not None:
        squares = f"{stages.unsettled_squares:,} of {count(len(stages.squares), stages.tiling.name)}"
        proven = math.floor(stages.f * 1000) / 1000
        note = f"{start} with {squares} unproven. Their bounds prove f = {proven:g}."
        if result.lifetime and not stages.loads.lifetimes.all():
            note += " The finished partitions run longer, to stand in for the rest."
        return note
    if not result.lifetime:
        return f"{start} before any schedule was found."
    return (
        f"{start}. The schedule is valid, "
        f"and within {1 - result.lifetime / result.upper_bound:.1%} of the bound."
    )
