"""Levels and radio in plain words. All of it is plain text."""

from snlp_core.analysis.decisions.drain_limits import Cause, DrainLimits
from snlp_core.analysis.reach import round_up
from snlp_core.analysis.study import Study
from snlp_core.geometry.links import stranded
from snlp_core.model.levels import Levels
from snlp_core.model.scenario import Scenario
from snlp_core.wording.models import sleep_drain
from snlp_core.wording.quantities import amount, count, duration, fine_percent, short_duration


def levels_text(levels: Levels) -> str:
    """Write the levels as `--levels` takes them."""
    return ", ".join(f"{level.range:.12g}:{level.drain:.12g}" for level in levels.given)


def drain_assumptions(scenario: Scenario) -> list[str]:
    sleep = f"{sleep_drain(scenario)} of the plain drain" if "sleep" in scenario.features else ""
    if scenario.levels is not None:
        each = (
            f"{amount(level.range)} × its range drains {amount(level.drain)} (level {index})"
            for index, level in enumerate(scenario.levels.given)
        )
        drain = f"A watching sensor picks a level: {'; '.join(each)}. Asleep, it drains {sleep or 'nothing'}."
    elif scenario.radio is not None:
        drain = f"A watching sensor drains 1 in a unit of time, and one that is asleep {sleep or 'nothing'}."
    else:
        asleep = f"at {sleep_drain(scenario)} of that" if sleep else "not at all"
        drain = f"A sensor drains its battery at a steady rate while awake and {asleep} while asleep."
    sentences = [f"{drain} After its last spell awake it may run flat." if sleep else drain]
    if (radio := scenario.radio) is not None:
        sentences.append(
            "Each watcher sends one message in a unit of time to a sink, in hops of at most "
            f"{amount(radio.range, scenario.length_unit, 4)}. A hop costs its sender {amount(radio.send)}, "
            f"and up to {amount(radio.amplifier)} more by the square of its length. It costs its receiver "
            f"{amount(radio.receive)}. Staying awake only to relay drains {amount(radio.relay)}."
        )
    hardware = scenario.hardware
    if hardware.reserve:
        sentences.append(
            f"The schedule leaves {fine_percent(hardware.reserve, 4)} of each battery in reserve."
        )
    if not hardware.warm_up:
        return [*sentences, "Switching costs nothing."]
    warm_up = short_duration(hardware.warm_up, scenario.lifetime_unit)
    return [*sentences, f"Each wake-up after the start costs {warm_up} of battery, to warm up."]


def stranded_note(scenario: Scenario) -> str:
    """Say how many charged sensors can reach no sink, and what would connect them. Empty for none."""
    if not len(ranges := stranded(scenario).ranges):
        return ""
    least, most = (amount(round_up(it), scenario.length_unit, 4) for it in (ranges.min(), ranges.max()))
    whom = "it" if len(ranges) == 1 else "them" if least == most else f"some, and {most} all"
    return f"{count(len(ranges), 'sensor')} can reach no sink. A radio range of {least} would connect {whom}."


def levels_gain(chosen: Study, fixed: Study) -> str:
    """Say what the levels gain over `fixed`, the same scenario with only its widest level."""
    if not (chosen.result.lifetime and fixed.result.lifetime):
        return ""
    lasts = duration(fixed.result.lifetime, fixed.scenario.lifetime_unit)
    held = "At the widest range alone, the same method gives"
    gain = chosen.result.lifetime / fixed.result.lifetime - 1
    if gain < 0.005:
        return f"{held} {lasts}, so the levels gain nothing."
    return f"{held} {lasts}, so the levels gain {100 * gain:.0f}%."


def limit_note(today: Study, found: DrainLimits) -> str:
    """Say whether coverage or radio limits the lifetime, beside a map of the bottleneck and the prices."""
    unit = today.scenario.lifetime_unit
    if found.unrelayed is not None and found.cause != Cause.COVERAGE:
        lasts = f"With a sink beside every sensor it would last {duration(found.unrelayed.lifetime, unit)}."
        if found.cause == Cause.UNSURE:
            return f"The solves are too far from their bounds to tell coverage from radio. {lasts}"
        if not today.result.lifetime:
            return f"Radio is the bottleneck: sensors that are needed can reach no sink. {lasts}"
        return f"Radio is the bottleneck: the ringed sensors run out, carrying messages to a sink. {lasts}"
    if not found.supply:
        who = "no sensor" if today.scenario.watchers == 1 else "too few sensors"
        return f"Coverage is the bottleneck: the marked place is watched by {who}."
    held = (
        f"The marked place has {count(found.watchers, 'sensor')}, which at their narrowest could watch it "
        f"for {'at most ' if today.scenario.has_overheads else ''}{duration(found.supply, unit)}."
    )
    if found.unrelayed is None:
        return f"{held} The ringed batteries hold the lifetime back most."
    most = duration(found.unrelayed.upper_bound, unit)
    return f"Coverage is the bottleneck: even with a sink beside every sensor it lasts at most {most}. {held}"
