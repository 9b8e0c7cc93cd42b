"""A share and slots, on real sites where their files are at hand."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from snlp_core import solve, verify
from snlp_core.analysis.families import field
from snlp_core.files.stored.samples import load_sample
from tests.benchmarks.measure import Row, solved, timed
from tests.benchmarks.scaling import memory
from tests.support import REAL_DATA, real_site

# Each with the least lifetime and the largest bound that will do, where there is a goal.
REAL_SITES = {
    "the Intel lab at 10 m": (("intel_mote_locs.txt", None, 10, "plane"), 7.6, 8.5),
    "Chicago at 16,000 m": (("chicago_aot_nodes.csv", "chicago_boundary.geojson", 16_000), 22.5, 26.6),
    "Madrid at 17,000 m": (("madrid_air_stations.csv", "madrid_districts.geojson", 17_000), 0, float("inf")),
    "London at 2,800 m": (("london_cycle_hire.geojson", None, 2800), 0, float("inf")),
}


def rows():
    for name, (files, least, most) in REAL_SITES.items():
        if REAL_DATA.is_dir():
            yield _at_95_percent(name, real_site(*files), least, most)
    yield _at_95_percent("Montreal", load_sample("montreal"), 0, float("inf"))

    case, heard = replace(field(150), share=0.95), []
    began = time.perf_counter()
    _, result = solved(
        case, "exact", time_limit=10, on_progress=lambda now: heard.append((time.perf_counter(), now.message))
    )
    first = next(when for when, message in heard if message.startswith("Lifetime")) - began
    figure = f"a first schedule in {first:.2f} s; {_outcome(result)}"
    yield Row("Share 0.95, field(150), 10 s", "a first schedule in 0.5 s", figure, first <= 0.5)

    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for seed in range(3):
            yield pool.submit(_large, seed).result()

    seconds, result = solved(load_sample("orchard"), "exact", slot=1, time_limit=10)
    wake_ups = sum(map(len, result.on.values()))
    figure = f"{result.lifetime:g} days, {result.stop}, with {wake_ups} wake-ups, in {seconds:.1f} s"
    met = result.lifetime >= 65 and wake_ups <= 200
    yield Row("The orchard in slots of one day", "65 days, 200 wake-ups", figure, met)


def _at_95_percent(name, case, least, most):
    seconds, result = solved(replace(case, share=0.95), "exact", time_limit=10)
    goal = f"{least}, bound {most}" if least else "none"
    figure = _outcome(result) + (f", in {seconds:.1f} s" if result.stop == "optimal" else "")
    return Row(
        f"Share 0.95, {name}, 10 s", goal, figure, result.lifetime > least and result.upper_bound <= most
    )


def _outcome(result):
    proof = "proven" if result.stop == "optimal" else f"bound {result.upper_bound:.3g}"
    return f"{result.lifetime:.3g} ({proof})"


def _large(seed):
    solve(field(60))
    case = replace(field(10_000, seed), share=0.95)
    result = solve(case, "exact", time_limit=10)
    seconds, verdict = timed(lambda: verify(case, result))
    assert verdict.valid
    reached, peak = result.lifetime / result.upper_bound, memory("VmHWM")
    figure = f"{reached:.1%}: {_outcome(result)}, verified in {seconds:.1f} s, {peak:.2f} GiB"
    work = f"Share 0.95, field(10,000), seed {seed}, 10 s"
    return Row(work, "85% of its bound, 2 GiB", figure, reached >= 0.85 and peak < 2)
