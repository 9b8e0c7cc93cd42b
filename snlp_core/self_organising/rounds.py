"""From each sensor's assignments to one schedule. This is the observer's bookkeeping; no sensor needs it.

A round has k equal phases. In its shift's phase, a cell resumes its own schedule where it left off.
"""

from collections.abc import Mapping

import numpy as np

from snlp_core import limits
from snlp_core.arrays import spans
from snlp_core.model.schedule import Schedule
from snlp_core.self_organising.node import NodeLog, with_ends
from snlp_core.self_organising.parameters import ProtocolParameters


def runs_out_at(protocol: ProtocolParameters, cell: int, first_round: int, lifetime: float) -> float:
    """Return the time at which a cell's schedule of that length has been played."""
    rounds, part = divmod(lifetime / protocol.turn, 1)
    phase = (first_round + rounds) * protocol.tiling.k + protocol.cells[cell].shifts[0]
    return (phase + part) * (protocol.round_length / protocol.tiling.k) if protocol.factor else 0.0


def played(
    protocol: ProtocolParameters, nodes: Mapping[int, NodeLog], deaths: Mapping[int, float], end: float
) -> Schedule:
    """Return the schedule that the sensors play until `end`. `nodes` and `deaths` go by sensor."""
    rows = [
        (sensor, cell, assignment.first_round, following, start, stop)
        for sensor, node in nodes.items()
        for cell, assignments in node.assignments.items()
        for assignment, following in with_ends(assignments, np.inf)
        for start, stop in assignment.intervals
    ]
    if not (rows and end):
        return Schedule.empty()
    sensors, cells, first, following, starts, stops = np.transpose(rows)
    starts, stops = starts / protocol.turn, stops / protocol.turn  # In rounds.
    until = np.minimum(np.ceil(stops), np.minimum(following, end // protocol.round_length + 1) - first)
    since = np.minimum(np.floor(starts), until)
    shift_counts = np.array([len(cell.shifts) for cell in protocol.cells])
    own = cells.astype(int)
    limits.TURNS.check(float((until - since) @ shift_counts[own]))

    row, rounds = spans(since.astype(int), until.astype(int))
    last_shift = np.cumsum(shift_counts)[own[row]]
    turn, place = spans(last_shift - shift_counts[own[row]], last_shift)
    row = row[turn]
    rounds = rounds[turn]
    shifts = np.concatenate([cell.shifts for cell in protocol.cells])[place]
    phases = (first[row] + rounds) * protocol.tiling.k + shifts
    length = protocol.round_length / protocol.tiling.k
    begins, ends = ((phases + np.clip(times[row] - rounds, 0, 1)) * length for times in (starts, stops))
    for sensor, time in deaths.items():
        ends = np.where(sensors[row] == sensor, np.minimum(ends, time), ends)
    return Schedule.merging(end, sensors[row].astype(int), begins, ends)
