"""Levels and radio."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

from snlp_core import solve, verify
from tests.benchmarks.measure import Row, solved, timed
from tests.benchmarks.scaling import memory
from tests.drains import with_a_sink, with_levels

MODELS = {"levels": with_levels, "radio": with_a_sink}
SEEDS = range(5)


def rows():
    for name, make in MODELS.items():
        results = [solved(make(150, seed), "exact", time_limit=10)[1] for seed in SEEDS]
        shares = [result.lifetime / result.upper_bound for result in results]
        proven = sum(result.stop == "optimal" for result in results)
        figure = f"{proven} proven optimal; the worst at {min(shares):.1%} of its bound"
        yield Row(f"field(150) with {name}, 10 s, {len(SEEDS)} seeds", "90%", figure, min(shares) >= 0.9)
        seconds = max(_first_schedule(make(150, seed)) for seed in SEEDS)
        yield Row("The slowest first schedule of those", "0.5 s", f"{seconds:.2f} s", seconds <= 0.5)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            for seed in range(3):
                yield pool.submit(_large, name, seed).result()


def _first_schedule(case):
    began, times = time.perf_counter(), []

    def hear(progress):
        if progress.share and not times:
            times.append(time.perf_counter() - began)

    solve(case, "exact", time_limit=1, on_progress=hear)
    return times[0] if times else float("inf")


def _large(name, seed):
    case = MODELS[name](2000, seed)
    result = solve(case, "exact", time_limit=30)
    peak, (seconds, verdict) = memory("VmHWM"), timed(lambda: verify(case, result))
    reached = result.lifetime / result.upper_bound
    figure = f"{reached:.1%} of {result.upper_bound:.3g}, {peak:.2f} GiB, verified in {seconds:.1f} s"
    is_met = verdict.valid and reached >= 0.7 and peak < 2
    return Row(f"field(2,000) with {name}, seed {seed}, 30 s", "70% of its bound, 2 GiB", figure, is_met)
