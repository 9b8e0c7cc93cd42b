"""Large instances. Each solve runs in a new process, so that its memory is its own."""

import multiprocessing
import re
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from snlp_core import solve, verify
from snlp_core.analysis.families import field
from tests.benchmarks.measure import Row, floor, timed

SIZES = (10_000, 100_000)


class Run(NamedTuple):
    seconds: float
    peak: float
    added: float
    stop: str
    verifying: float


def memory(kind, process="self"):
    """In GiB, from Linux's own accounts."""
    return (
        int(re.search(rf"{kind}:\s+(\d+)", Path(f"/proc/{process}/status").read_text(encoding="utf-8"))[1])
        / 2**20
    )


def _run(method, count, side, seed, ranges):
    solve(field(60))
    case = field(count, seed, side)
    if ranges:
        case = replace(
            case, sensors=case.sensors.with_columns(range=np.random.default_rng(seed).uniform(*ranges, count))
        )
    before = memory("VmRSS")
    seconds, result = timed(lambda: solve(case, method, 0.5, 0.25, time_limit=120))
    peak, (verifying, verdict) = memory("VmHWM"), timed(lambda: verify(case, result))
    assert verdict.valid
    return Run(seconds, peak, peak - before, result.stop, verifying)


def run(method, count, side=None, seed=0, ranges=None):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_run, method, count, side, seed, ranges).result()


def rows():
    floors = {count: floor(field(count)) for count in SIZES}
    runs = {(method, count): run(method, count) for method in ("paper", "exact") for count in SIZES}
    for method, most, ending in (("exact", 15, "optimal"), ("paper", 60, "finished")):
        for count in (10_000, 100_000):
            own, times = runs[method, count], runs[method, count].seconds / floors[count]
            figure = (
                f"{times:.0f} × ({own.seconds:.2f} s against {floors[count]:.3f} s), {own.stop}, "
                f"{own.peak:.2f} GiB"
            )
            met = times <= most and own.stop == ending and own.peak < 2
            yield Row(
                f"`{method}`, field({count:,})",
                f"{most} × the floor{', 2 GiB' * (method == 'paper')}",
                figure,
                met,
            )
    million = run("exact", 1_000_000)
    yield Row(
        "`exact`, field(1,000,000)",
        "proven, 4 GiB",
        f"{million.seconds:.1f} s, {million.stop}, {million.peak:.2f} GiB; "
        f"verified in {million.verifying:.1f} s",
        million.stop == "optimal" and million.peak < 4,
    )
    yield _tenfold("on a larger field", runs["paper", 10_000], runs["paper", 100_000])
    yield _tenfold(
        "on a full grid, 5 ranges wide", run("paper", 10_000, side=5), run("paper", 100_000, side=5)
    )
    few, many = (runs["paper", count].verifying for count in (10_000, 100_000))
    yield Row(
        "Verifying `paper`, 10,000 and 100,000 sensors",
        "linear",
        f"{few:.2f} s and {many:.1f} s",
        many <= 12 * few,
    )


def _tenfold(where, few, many):
    time, space = many.seconds / few.seconds, many.added / few.added
    figure = (
        f"{time:.1f} × the time ({few.seconds:.1f} to {many.seconds:.1f} s), "
        f"{space:.1f} × the memory that the solve adds"
    )
    return Row(
        f"`paper`, 10,000 to 100,000 sensors {where}",
        "12 × each",
        figure,
        max(time, space) <= 12 and many.stop == "finished",
    )
