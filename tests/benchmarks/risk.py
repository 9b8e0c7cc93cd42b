"""Replays of a timetable."""

from dataclasses import replace

from snlp_core.analysis.families import field
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.replay import replay
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.hardware import Hardware
from tests.benchmarks.measure import Row, solved, timed

HAZARDS = Hazards(spread=0.1, failures=0.05)


def rows():
    orchard = load_sample("orchard")
    yield _replays("the orchard", orchard, "exact", 1)
    yield _replays("the orchard with hardware", replace(orchard, hardware=Hardware(0.01, 0.1)), "exact", 1)
    yield _replays("field(2,000)", field(2000), "exact", 20)
    yield _replays("field(2,000), by the paper's algorithm", field(2000), "paper", 20)


def _replays(name, case, method, goal):
    result = solved(case, method)[1]
    seconds, risk = timed(lambda: replay(case, result, HAZARDS, runs=1000))
    figure = f"{seconds:.2f} s for {len(result.schedule.sensors):,} spells; {risk.whole:.0%} whole"
    return Row(f"1,000 replays of {name}", f"{goal} s", figure, seconds <= goal)
