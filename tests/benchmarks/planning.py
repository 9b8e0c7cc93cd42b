"""Plans for real sites and for bare ground, with batteries of 1 and a limit of 10 s."""

from dataclasses import replace

from snlp_core import verify
from snlp_core.analysis.planner.plans import PlacementOptions, plan_for_lifetime
from snlp_core.files.stored.samples import load_sample
from snlp_core.runtime.budget import Budget
from tests.benchmarks.measure import Row, timed
from tests.support import REAL_DATA, SHAPES, real_site, scenario

TIME_LIMIT = 10


def rows():
    if REAL_DATA.is_dir():
        chicago = real_site("chicago_aot_nodes.csv", "chicago_boundary.geojson", 16_000)
        intel = real_site("intel_mote_locs.txt", None, 10, "plane")
        madrid = real_site("madrid_air_stations.csv", "madrid_districts.geojson", 17_000)
        yield _planned("Plan Chicago for 5", chicago, 5, goal=4)
        yield _planned("Plan the Intel lab for 6, spares only", intel, 6, goal=7, spares=True)
        yield _planned("Plan the Intel lab for 6", intel, 6)
        yield _planned("Plan Madrid for 5", madrid, 5)
    for reach, goal in ((0.21, 12), (0.13, 31)):
        bare = scenario([], reach=reach, area=SHAPES["square"])
        yield _planned(f"Cover the unit square with range {reach}", bare, 1, goal=goal)
    montreal = load_sample("montreal")
    yield _planned("Plan Montreal for 3", montreal, 3)
    yield _planned("Plan Montreal for 3, spares only", montreal, 3, spares=True)
    yield _planned("Plan Montreal for 6 at a share of 0.95", replace(montreal, share=0.95), 6)
    yield _planned(
        "Plan the flood plain, 2,400 sensors with batteries of 30, for 100", load_sample("flood-plain"), 100
    )


def _planned(work, case, lifetime, goal=None, spares=False):
    seconds, found = timed(
        lambda: plan_for_lifetime(
            case, lifetime, PlacementOptions(spares=spares), Budget.starting_now(TIME_LIMIT)
        )
    )
    assert verify(found.scenario, found.result).valid
    proof = "proven fewest" if found.is_fewest else f"at least {found.least}"
    measured = f"{found.added} sensors ({proof}), {seconds:.1f} s" if found.reached else "no plan"
    return Row(
        work,
        f"{goal} sensors" if goal else "none",
        measured,
        found.reached and found.added <= (goal or found.added),
    )
