"""Instances that resist proof, and the keeping of time limits."""

import numpy as np

from snlp_core import max_lifetime
from snlp_core.analysis.families import field, lattice
from snlp_core.methods.registry import METHODS
from tests.benchmarks.measure import Row, median_and_spread, solved, timed
from tests.support import REAL_DATA, assert_valid_plan, read_matrix

DENSE = "3,000 sensors in a square 5 ranges wide"


def rows():
    seconds, result = solved(lattice(8), "exact")
    met = seconds <= 1 and result.stop == "optimal" and abs(result.lifetime - 7.75) < 1e-6
    yield Row(
        "lattice(8)", "7.75, proven, in 1 s", f"{result.lifetime:.4g}, {result.stop}, {seconds:.2f} s", met
    )
    for name, cases, least in (
        ("lattice(12)", [lattice(12, seed) for seed in range(3)], 0.98),
        ("lattice(20)", [lattice(20, seed) for seed in range(3)], 0.98),
        ("lattice(50)", [lattice(50, seed) for seed in range(3)], 0.92),
        (DENSE, [field(3000, seed, side=5) for seed in range(3)], 0.98),
    ):
        results = [solved(case, "exact", time_limit=10)[1] for case in cases]
        shares = [it.lifetime / it.upper_bound for it in results]
        figure = f"{_percentages(shares)} of {', '.join(f'{it.upper_bound:.4g}' for it in results)}"
        goal, met = f"{least:.0%} of the proven bound", min(shares) >= least
        if name != DENSE:
            goal, met = f"{goal}, which is below 8", met and all(it.upper_bound < 8 for it in results)
        yield Row(f"{name}, 10 s, 3 seeds", goal, figure, met)

    if REAL_DATA.is_dir():
        seconds, found = timed(lambda: _matrix(*read_matrix("gros_test_1.txt")))
        figure = f"{found.lifetime:,.2f} (bound {found.upper_bound:,.2f}), {found.stop}, {seconds:.1f} s"
        yield Row("The published matrix gros_test_1", "above 3,096.07", figure, found.lifetime > 3096.07)
    shares = [_half_full(seed) for seed in range(3)]
    work, goal = "1,000 sensors by 500 zones, half full, 10 s, 3 seeds", "99% of a fifth of the batteries"
    yield Row(work, goal, _percentages(shares), min(shares) >= 0.99)

    runs = [(lattice(50), method, 2) for method in METHODS] + [
        (field(100_000), method, 4) for method in METHODS if METHODS[method].is_rival
    ]
    overrun, method = max(
        (solved(case, method, time_limit=limit)[0] - limit, method)
        for case, method, limit in runs
        if method != "always-on"
    )
    yield Row(
        f"Worst overrun of a time limit, on lattice(50) and field(100,000) (`{method}`)",
        "1 s",
        f"{overrun:.2f} s",
        overrun <= 1,
    )


def _percentages(shares):
    return median_and_spread([f"{100 * share:.2f}" for share in shares]) + "%"


def _half_full(seed):
    """Four such sensors almost never cover, so a fifth of all the batteries is all but certainly a bound."""
    random = np.random.default_rng(seed)
    matrix, batteries = random.random((500, 1000)) < 0.5, random.integers(1, 201, 1000)
    return _matrix(matrix, batteries).lifetime / (batteries.sum() / 5)


def _matrix(matrix, batteries):
    seconds, found = timed(lambda: max_lifetime(matrix, batteries, time_limit=10))
    assert_valid_plan(found, matrix, batteries)
    assert seconds < 11
    return found
