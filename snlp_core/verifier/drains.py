"""What each sensor spends, from a result's levels and routes alone; and what is wrong with those."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy

from snlp_core.arrays import Floats, Indices, group_starts
from snlp_core.limits import TOLERANCE
from snlp_core.model.radio import SINK, Radio
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Choices, Schedule
from snlp_core.verifier.farthest import INSTANT

NOTHING = -2
"""As a level or a next hop."""


class Duties(NamedTuple):
    """What `sensors[i]` does from `starts[i]` to `ends[i]`. Sorted by sensor, then by time."""

    sensors: Indices
    starts: Floats
    ends: Floats
    levels: Indices
    """`NOTHING` while it only relays. Without levels, a watcher has level 0."""
    hops: Indices
    messages: Indices
    """The messages that it sends in a unit of time."""
    rates: Floats
    """What it drains in a unit of time."""

    def spent(self, sensor_count: int, until: float = np.inf) -> Floats:
        spans = np.clip(until, self.starts, self.ends) - self.starts
        return np.bincount(self.sensors, spans * self.rates, sensor_count).astype(float)

    def at(self, time: float) -> "Duties":
        return Duties._make(column[(self.starts <= time) & (time < self.ends)] for column in self)


class FlawError(Exception):
    """A flaw in the levels or routes, for which drains cannot be worked out."""


def duties_of(scenario: Scenario, schedule: Schedule) -> Duties:
    watching = _watching(scenario, schedule)
    drains = np.array([level.drain for level in scenario.any_levels.given])
    if scenario.radio is None:
        if schedule.routes and len(schedule.routes.sensors):
            raise FlawError("The result has routes, but the scenario has no radio.")
        count = len(watching.sensors)
        return Duties(*watching, np.full(count, NOTHING), np.zeros(count, int), drains[watching.values])
    routes = schedule.routes or Choices._make(column[:0] for column in watching)
    _refuse_overlaps(scenario, routes, "next hops", schedule.lifetime)
    return _joined(list(_moment_by_moment(scenario, scenario.radio, watching, routes, drains)), watching)


def _watching(scenario: Scenario, schedule: Schedule) -> Choices:
    on = Choices(schedule.sensors, schedule.starts, schedule.ends, np.zeros(len(schedule.sensors), int))
    levels = schedule.levels or Choices._make(column[:0] for column in on)
    if scenario.levels is None:
        if len(levels.sensors):
            raise FlawError("The result has levels, but the scenario has none.")
        _refuse_overlaps(scenario, on, "intervals", schedule.lifetime)
        return on.in_order()
    if len(unknown := np.flatnonzero(levels.values >= len(scenario.levels))):
        name = scenario.ids[levels.sensors[unknown[0]]]
        level = levels.values[unknown[0]]
        raise FlawError(
            f"Sensor {name!r} takes level {level}, but they go from 0 to {len(scenario.levels) - 1}."
        )
    _refuse_overlaps(scenario, levels, "levels", schedule.lifetime)
    either = _time_with(Choices._make(map(np.append, on, levels)), len(scenario.ids))
    for own, lacking in ((levels, "is on with no level"), (on, "has a level while it is not on")):
        is_short = either - _time_with(own, len(either)) > TOLERANCE * either + INSTANT * schedule.lifetime
        if is_short.any():
            raise FlawError(f"Sensor {scenario.ids[is_short.argmax()]!r} {lacking}.")
    return levels.in_order()


def _time_with(choices: Choices, sensor_count: int) -> Floats:
    return Schedule.merging(np.inf, choices.sensors, choices.starts, choices.ends).on_time(sensor_count)


def _refuse_overlaps(scenario: Scenario, choices: Choices, what: str, lifetime: float) -> None:
    sensors, starts, ends, _ = choices.in_order()
    twice = np.flatnonzero((sensors[1:] == sensors[:-1]) & (ends[:-1] - starts[1:] > INSTANT * lifetime))
    if len(twice):
        raise FlawError(
            f"Sensor {scenario.ids[sensors[twice[0]]]!r} has two {what} at time {starts[twice[0] + 1]:g}."
        )


def _values_over(times: Floats, choices: Choices, sensor_count: int) -> Iterator[Indices]:
    """Yield every sensor's value for each moment. It is one array, changed in place."""
    values = np.full(sensor_count, NOTHING)
    since = np.full(sensor_count, -1)
    first, last = times.searchsorted(choices.starts), times.searchsorted(choices.ends)
    beginning, ending = (
        np.split(np.argsort(own, kind="stable"), group_starts(own, len(times))[1:-1]) for own in (first, last)
    )
    for begun, ended in zip(beginning[:-1], ending, strict=False):
        values[choices.sensors[ended[since[choices.sensors[ended]] == ended]]] = NOTHING
        values[choices.sensors[begun]], since[choices.sensors[begun]] = choices.values[begun], begun
        yield values


def _moment_by_moment(
    scenario: Scenario, radio: Radio, watching: Choices, routes: Choices, drains: Floats
) -> Iterator[Duties]:
    count = len(scenario.ids)
    to_sink = scipy.spatial.cKDTree(radio.sinks).query(scenario.positions)[0]
    times = np.unique(np.concatenate([watching.starts, watching.ends, routes.starts, routes.ends]))
    moments = times, times[1:], _values_over(times, watching, count), _values_over(times, routes, count)
    for start, end, level, hop in zip(*moments, strict=False):
        awake = np.flatnonzero((hop != NOTHING) | (level != NOTHING))
        watches = level[awake] != NOTHING
        hops = hop[awake]
        apart = np.hypot(*(scenario.positions[awake] - scenario.positions[np.maximum(hops, 0)]).T)
        lengths = np.where(hops == SINK, to_sink[awake], apart)
        try:
            sent = _messages_sent(scenario, radio, awake, hops, lengths, watches)
        except FlawError as flaw:
            if end - start > INSTANT * times[-1]:
                raise FlawError(f"At time {start:g} {flaw}.") from None
            continue
        rates = np.where(watches, drains[np.maximum(level[awake], 0)], radio.relay)
        rates += sent * (radio.send + radio.amplifier * (lengths / radio.range) ** 2)
        rates += (sent - watches) * radio.receive
        yield Duties(
            awake, np.full(len(awake), start), np.full(len(awake), end), level[awake], hops, sent, rates
        )


def _messages_sent(
    scenario: Scenario, radio: Radio, awake: Indices, hops: Indices, lengths: Floats, watches: np.ndarray
) -> Indices:
    """Return how many messages each sensor in `awake` sends. Raise `FlawError` if one cannot arrive."""

    def name(sensor: int) -> str:
        return "the nearest sink" if sensor == SINK else repr(scenario.ids[sensor])

    if (is_mute := hops == NOTHING).any():
        raise FlawError(f"sensor {name(awake[is_mute][0])} watches, but has no route")
    if (is_far := lengths > radio.range * (1 + TOLERANCE)).any():
        raise FlawError(
            f"the hop from {name(awake[is_far][0])} to {name(hops[is_far][0])} is too long: "
            f"{lengths[is_far][0]:.7g}, and the radio's range is {radio.range:.7g}"
        )
    if (is_lost := (hops != SINK) & ~np.isin(hops, awake)).any():
        raise FlawError(
            f"sensor {name(awake[is_lost][0])} sends to {name(hops[is_lost][0])}, which is asleep"
        )
    following = np.append(np.where(hops == SINK, len(awake), awake.searchsorted(hops)), len(awake))
    # Each round doubles the hops that messages have been followed for.
    sent = np.append(watches, 0).astype(float)
    for _ in range(len(awake).bit_length()):
        sent += np.bincount(following, sent, len(sent))
        following = following[following]
    if (following != len(awake)).any():
        raise FlawError(f"the routes run in a loop through {name(awake[following.min()])}")
    return sent[:-1].astype(int)


def _joined(moments: list[Duties], watching: Choices) -> Duties:
    """Join the moments' duties into one table, with one row while a sensor goes on doing the same."""
    none = Duties._make(
        column[:0] for column in (*watching, watching.values, watching.values, watching.starts)
    )
    whole = Duties._make(map(np.concatenate, zip(none, *moments, strict=True)))
    order = np.argsort(whole.sensors, kind="stable")
    whole = Duties._make(column[order] for column in whole)
    is_new = np.ones(len(order), bool)
    is_new[1:] = whole.starts[1:] != whole.ends[:-1]
    for column in (whole.sensors, whole.levels, whole.hops, whole.messages):
        is_new[1:] |= column[1:] != column[:-1]
    return Duties._make(column[is_new] for column in whole)._replace(ends=whole.ends[np.roll(is_new, -1)])
