"""Sleep drain, a reserve and warm-ups."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

from snlp_core import solve, verify
from snlp_core.analysis.families import field
from snlp_core.files.stored.samples import load_sample
from tests.benchmarks.measure import Row, median_time, solved, timed
from tests.benchmarks.scaling import memory
from tests.hardware import with_hardware

SAMPLES = ("orchard", "lake", "meadow")
GOALS = {0.01: 0.98, 0.05: 0.93}
SEEDS = range(3)


def rows():
    for sleep, goal in GOALS.items():
        for name in SAMPLES:
            seconds, result = solved(with_hardware(load_sample(name), sleep=sleep), "exact")
            share = result.lifetime / result.upper_bound
            figure = f"{result.lifetime:.2f} of {result.upper_bound:.2f}: {share:.1%}, in {seconds:.2f} s"
            yield Row(f"{name} with sleep {sleep}", f"{goal:.0%} of its bound", figure, share >= goal)
    for seed in SEEDS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            yield pool.submit(_large, seed).result()


def _large(seed):
    plain = field(10_000, seed)
    case = with_hardware(plain, sleep=0.01, reserve=0.1, warm_up=0.002)
    solve(with_hardware(field(100), sleep=0.01), "exact")  # Loading the kernels is not part of the solve.
    yardstick = median_time(lambda: solve(plain, "exact"))
    seconds, result = timed(lambda: solve(case, "exact"))
    peak = memory("VmHWM")
    is_valid = verify(case, result).valid
    figure = (
        f"{seconds:.2f} s, {seconds / yardstick:.1f} × the plain solve, "
        f"{result.lifetime / result.upper_bound:.1%} of its bound, {peak:.2f} GiB"
    )
    is_met = is_valid and seconds <= 20 * yardstick and peak < 1
    return Row(f"field(10,000), seed {seed}, with all three keys", "20 ×, valid, 1 GiB", figure, is_met)
