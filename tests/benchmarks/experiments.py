"""What a second worker gains in an experiment. It needs two idle cores."""

from snlp_core import experiment
from tests.benchmarks.measure import Row, timed

RUNS = {"family": "field,clusters", "sensors": [1600, 3200], "epsilon": [0.2, 0.5], "seeds": 6}
TIMES = ["seconds", "cpu_seconds"]


def rows():
    one, serial = timed(lambda: experiment(**RUNS, workers=1))
    two, parallel = timed(lambda: experiment(**RUNS, workers=2))
    assert serial["verified"].all()
    is_same = serial.drop(columns=TIMES).equals(parallel.drop(columns=TIMES))
    yield Row(
        f"An experiment of {len(serial)} runs on two workers, with the start of their processes",
        "1.5 × as fast as on one, and the same rows",
        f"{one / two:.2f} × ({one:.1f} s against {two:.1f} s), {'the same' if is_same else 'other'} rows",
        one / two >= 1.5 and is_same,
    )
