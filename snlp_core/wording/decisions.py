"""Why a site lasts no longer, what could be done about it, and what a timetable costs. All plain text."""

import math

from snlp_core.analysis.coverage_holes import CoverageHoles
from snlp_core.analysis.decisions.ways_out import Way
from snlp_core.analysis.reach import round_up
from snlp_core.analysis.study import Study
from snlp_core.analysis.thin_spot import ThinSpot
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.runtime.stop import Stop
from snlp_core.verifier.batteries import energy_used
from snlp_core.wording.models import ranges_of
from snlp_core.wording.quantities import amount, count, duration, exact_percent, percent

_WORTH_TELLING = 1.2  # Times what is never watched. Less would say nearly the same thing twice.


def thin_spot_note(study: Study, thin: ThinSpot) -> str:
    """Say why taking turns gains little, beside a map that marks the places."""
    where = "the marked place" if len(thin.places) == 1 else f"each of the {len(thin.places):,} marked places"
    used = energy_used(study.scenario, study.result.schedule, study.verdict.duties)
    unused = 1 - used.sum() / study.scenario.usable_batteries.sum()
    battery = "all battery beyond the reserve" if study.scenario.hardware.reserve else "all battery"
    # A battery that the schedule does not need still drains in sleep.
    fate = "is not needed" if "sleep" in study.scenario.features else "goes unused"
    waste = f", while {percent(unused)} of {battery} {fate}" if unused >= 0.01 else ""
    at = ranges_of(study.scenario, study.result.range)
    return f"Taking turns gains little here: {_reached_by(study.scenario, thin, where)} at {at}{waste}."


def ways_out_lines(scenario: Scenario, thin: ThinSpot) -> dict[str, str]:
    """Name the thin spot and the ways out for the command line, which solves none of them."""
    where = scenario.name_place(*thin.places[0])
    reason = _reached_by(scenario, thin, where)
    wanted = thin.supply + scenario.typical_battery
    wider = f"Raise the range: --range {round_up(1.25 * scenario.range, 3):.12g}, for example"
    planning = f"Add sensors: snlp plan with --lifetime {wanted:.6g}, or with --count N\n"
    return {
        "Thin spot": f"Taking turns gains little at the stated range: {reason}.",
        "Ways out": (
            "Watch 99% or 95% of it: --share 0.99, or --share 0.95\n"
            + (planning if scenario.has_plain_drains else "")
            + ("Raise the sensors' own ranges" if "ranges" in scenario.features else wider)
        ),
    }


def _reached_by(scenario: Scenario, thin: ThinSpot, where: str) -> str:
    who = "one sensor reaches" if thin.watchers == 1 else f"{thin.watchers:,} sensors reach"
    return f"only {who} {where}, so no schedule outlasts {duration(thin.supply, scenario.lifetime_unit)}"


def action_label(way: Way) -> str:
    """Say what to do, as a button does."""
    if way.idea.kind == "share":
        return f"Watch {exact_percent(way.idea.share)}"
    if way.idea.kind == "sensors":
        return f"Add {count(way.proposal.added, 'sensor')}" if way.proposal else "Add sensors"
    if way.study is None:
        return "Raise the radio's range" if way.idea.kind == "radio" else "Raise the range"
    if way.idea.kind == "radio":
        return connecting(way.study.scenario)
    return raising(way.study.scenario)


def connecting(connected: Scenario) -> str:
    assert connected.radio is not None
    return f"Raise radio range to {amount(connected.radio.range, connected.length_unit, 4)}"


def raising(wider: Scenario) -> str:
    if "ranges" in wider.features:
        return f"Raise to {ranges_of(wider, wider.range, 3)}"
    return f"Raise range to {amount(wider.range, wider.length_unit, 4)}"


def outcome(way: Way) -> str:
    if way.study is None:
        return "not worked out"
    return duration(way.study.result.lifetime, way.study.scenario.lifetime_unit)


def how_good(study: Study) -> str:
    """Say how near the optimum the best known schedule is."""
    if study.result.is_refused:
        return ""
    in_slots = "" if study.result.slot is None else " in such slots"
    if study.result.stop == Stop.OPTIMAL:
        return (
            f"No schedule{in_slots} lasts longer{' on these terms' if study.scenario.has_hardware else ''}."
        )
    bound = duration(study.result.upper_bound, study.scenario.lifetime_unit)
    return f"It is the best found; none{in_slots} outlasts {bound}."


def coverage_holes_note(scenario: Scenario, coverage_holes: CoverageHoles) -> str:
    """Say how much is never or seldom watched, or nothing if no such place is known."""
    sentences = []
    if coverage_holes.never:
        sentences.append(f"{_part_is(scenario, coverage_holes.never)} never watched.")
    if coverage_holes.seldom > _WORTH_TELLING * coverage_holes.never:
        sentences.append(
            f"At least {_part_is(scenario, coverage_holes.seldom).lower()} unwatched most of the time."
        )
    return " ".join(sentences)


def _part_is(scenario: Scenario, share: float) -> str:
    """Word a part of the region as a sentence's subject, rounded down."""
    if scenario.targets is not None:
        return count(round(share * len(scenario.targets)), "target is", "targets are")
    tenths = math.floor(1000 * share)
    return f"{tenths / 10:g}% of the area is" if tenths else "A sliver of the area is"


def slot_note(scenario: Scenario, slotted: Result, free: Result) -> str:
    """Say what keeping slots costs, against the best schedule known without them."""
    loss = 1 - slotted.lifetime / free.lifetime if free.lifetime else 0.0
    if loss > 1e-6:
        lost = duration(free.lifetime - slotted.lifetime, scenario.lifetime_unit)
        hedge = "" if slotted.stop == Stop.OPTIMAL else "at most "
        if scenario.has_overheads and free.stop != Stop.OPTIMAL:
            hedge = "about "  # A longer schedule without slots may exist.
        cost = f"The slots cost {hedge}{lost}, or {amount(100 * loss, digits=2)}%."
    elif free.stop == Stop.OPTIMAL:
        cost = "The slots cost no lifetime."
    else:
        cost = "No longer schedule was found without slots."
    return f"{cost} {count(wake_ups(slotted), 'wake-up')}, against {wake_ups(free):,} without them."


def wake_ups(result: Result) -> int:
    routes = result.schedule.routes
    return len((Schedule.merging(result.lifetime, *routes[:3]) if routes else result.schedule).sensors)
