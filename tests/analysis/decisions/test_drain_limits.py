from dataclasses import replace

import pytest

from snlp_core import InputError, make_scenario
from snlp_core.analysis.decisions.drain_limits import Cause, at_fixed_range, drain_limits
from snlp_core.analysis.decisions.ways_out import first_answer, ideas_for, try_idea
from snlp_core.analysis.planner.failures import intact
from snlp_core.analysis.planner.plans import PlacementOptions, plan_for_count, plan_for_lifetime
from snlp_core.analysis.reach import reachable_share, trimmed_to_reach
from snlp_core.files.stored.samples import load_sample
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.wording.drains import levels_gain, limit_note
from snlp_core.wording.summaries import gap_note

RADIO = {"sinks": [(0, 0)], "range": 1, "relay": 1}


def chain(batteries, radio=RADIO):
    return make_scenario([(2, 0), (1, 0)], range=0.5, batteries=batteries, targets=[(2, 0)], radio=radio)


@pytest.mark.parametrize(
    ("case", "cause", "words"),
    [
        (chain([9, 2]), Cause.RADIO, "Radio is the bottleneck: the ringed"),
        (chain([2, 9]), Cause.COVERAGE, "Coverage is the bottleneck"),
        (chain([9, 0]), Cause.RADIO, "can reach no sink"),
    ],
)
def test_coverage_is_told_from_radio(case, cause, words):
    today = first_answer(case, UNLIMITED)
    found = drain_limits(today, UNLIMITED)
    assert (found.cause, found.unrelayed.lifetime) == (cause, pytest.approx(case.batteries[0]))
    assert words in limit_note(today, found)
    assert found.prices @ case.batteries == pytest.approx(today.result.lifetime)


def test_in_the_forest_the_sensors_round_the_sink_die_first_and_a_better_place_gains():
    forest = load_sample("forest")
    today = first_answer(forest, UNLIMITED)
    all_on = today.baseline.schedule
    first = forest.positions[all_on.sensors[all_on.ends.argmin()]]
    assert abs(first - forest.radio.sinks[0]).max() < forest.radio.range
    moved = replace(forest, radio=replace(forest.radio, sinks=[(320, 190)]))
    assert first_answer(moved, UNLIMITED).result.lifetime > 1.5 * today.result.upper_bound


def test_stranded_sensors_leave_a_gap_with_ways_out():
    radio = {"sinks": [(0, 0)], "range": 1}
    case = make_scenario([(1, 0), (2.5, 0), (5, 0)], range=0.5, targets=[(1, 0), (2.5, 0)], radio=radio)
    today = first_answer(case, UNLIMITED)
    assert "2 sensors can reach no sink. A radio range of 1.5 would connect some, and 2.5 all." in gap_note(
        case, today.gap
    )
    assert reachable_share(case) == trimmed_to_reach(case)[1] == 0.5
    ways = {idea.kind: try_idea(today, idea, UNLIMITED) for idea in ideas_for(today)}
    assert set(ways) == {"share", "radio", "range"}
    assert all(way.study.result.lifetime > 0 for way in ways.values())


def test_what_levels_gain():
    case = make_scenario([(0, 0)], range=2, batteries=3, targets=[(1, 0)], levels=[(0.5, 0.8), (1, 1)])
    note = levels_gain(first_answer(case, UNLIMITED), first_answer(at_fixed_range(case), UNLIMITED))
    assert note.endswith("gives 3 time units, so the levels gain 25%.")


@pytest.mark.parametrize(("key", "model"), [("vineyard", "levels"), ("forest", "radio")])
def test_the_planner_refuses_by_name(key, model):
    case = load_sample(key)
    for ask in (
        lambda: plan_for_count(case, 1, PlacementOptions(), UNLIMITED),
        lambda: plan_for_lifetime(case, 999, PlacementOptions(), UNLIMITED),
        lambda: intact(case, UNLIMITED),
    ):
        with pytest.raises(InputError, match=f"The planner cannot take {model}"):
            ask()
