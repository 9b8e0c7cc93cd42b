"""Steps 4 and 5: squares run side by side, partitions one after another, merged sensors in turn.

Until that last step a schedule is by option, which without levels means by grid point.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from snlp_core.arrays import Floats, Ints, group_starts
from snlp_core.model.levels import ONE_LEVEL
from snlp_core.model.schedule import Schedule
from snlp_core.paper.partition import Partition, Square
from snlp_core.paper.snap import Snapping
from snlp_core.paper.squares import SolvedSquare
from snlp_core.runtime.kernels import Kernel


def side_by_side(
    partition: Partition, squares: Sequence[Square], solved: Sequence[SolvedSquare | None], snapping: Snapping
) -> Schedule:
    """Merge the schedules of a partition's squares. It lasts as long as the weakest.

    A grid point is on when any square needs it, at the widest level that any asks for.
    """
    parts, options = [], []
    levels = snapping.levels or ONE_LEVEL
    for index in partition.squares:
        if (found := solved[index]) is None:
            return Schedule.empty()
        parts.append(Schedule.from_covers(found.solution.covers, found.solution.durations))
        options.append(levels.options_of(squares[index].grid_points)[parts[-1].sensors])
    if not parts:
        return Schedule.empty()
    asked = Schedule.merging(
        min(part.lifetime for part in parts),
        np.concatenate(options),
        np.concatenate([part.starts for part in parts]),
        np.concatenate([part.ends for part in parts]),
    )
    return asked if snapping.levels is None else levels.only_widest(asked)


def in_sequence(schedules: Sequence[Schedule], factors: Floats) -> Schedule:
    """Join the schedules end to end, each scaled by its factor."""
    times = start_times(np.array([schedule.lifetime for schedule in schedules]), factors)
    placed = list(zip(schedules, times, factors, strict=False))
    return Schedule.merging(
        times[-1],
        np.concatenate([schedule.sensors for schedule in schedules]),
        np.concatenate([begin + factor * schedule.starts for schedule, begin, factor in placed]),
        np.concatenate([begin + factor * schedule.ends for schedule, begin, factor in placed]),
    )


def start_times(lifetimes: Floats, factors: Floats) -> Floats:
    """Return when each scaled schedule begins, and when the last one ends."""
    return np.concatenate([[0.0], np.cumsum(factors * lifetimes)])


def energy_spent(by_option: Schedule, snapping: Snapping) -> Floats:
    """Return the energy that each grid point spends."""
    times = by_option.on_time(len(snapping.options.radii))
    return (
        times if snapping.levels is None else times.reshape(-1, len(snapping.levels)) @ snapping.levels.drains
    )


def take_turns(by_option: Schedule, snapping: Snapping, batteries: Floats) -> Schedule:
    """Hand each grid point's energy to its sensors, one after another, in proportion to their batteries."""
    grid_point_of = snapping.grid_point_of
    levels = snapping.levels or ONE_LEVEL
    order = np.lexsort((batteries, grid_point_of))  # The largest battery goes last, and takes the rounding.
    members = order[batteries[order] > 0].astype(np.int32)
    home = grid_point_of[members]
    quotas = batteries[members] / snapping.batteries[home] * energy_spent(by_option, snapping)[home]
    owners, ranks = np.divmod(by_option.sensors.astype(np.int32), np.int32(len(levels)))
    in_time = slice(None) if snapping.levels is None else np.lexsort((by_option.starts, owners))
    given = _Intervals(owners[in_time], by_option.starts[in_time], by_option.ends[in_time], ranks[in_time])
    room = len(owners) + len(members)
    dealt = _Intervals(np.empty(room, np.int32), np.empty(room), np.empty(room), np.empty(room, np.int32))
    first_member = group_starts(home, len(snapping.grid_points))
    count = _deal_out(given, levels.drains, first_member, members, quotas, dealt)
    options = (dealt.owners * len(levels) + dealt.ranks)[:count]
    schedule = Schedule.merging(by_option.lifetime, options, dealt.starts[:count], dealt.ends[:count])
    return schedule if snapping.levels is None else levels.by_sensor(schedule)


class _Intervals(NamedTuple):
    owners: Ints
    starts: Floats
    ends: Floats
    ranks: Ints


@Kernel
def _deal_out(
    given: _Intervals, drains: Floats, first_member: Ints, members: Ints, quotas: Floats, dealt: _Intervals
) -> int:
    """Cut the given intervals where a member's quota runs out. Return how many were dealt."""
    count = member = 0
    for interval in range(len(given.owners)):
        grid_point, time, end = given.owners[interval], given.starts[interval], given.ends[interval]
        member = max(member, first_member[grid_point])
        rank = given.ranks[interval]
        while time < end:
            lasts = quotas[member] / drains[rank]
            runs_out = member < first_member[grid_point + 1] - 1 and time + lasts < end
            until = time + max(lasts, 0.0) if runs_out else end
            dealt.owners[count], dealt.ranks[count] = members[member], rank
            dealt.starts[count], dealt.ends[count] = time, until
            quotas[member] -= (until - time) * drains[rank]
            count = count + 1
            member = member + int(runs_out)
            time = until
    return count
