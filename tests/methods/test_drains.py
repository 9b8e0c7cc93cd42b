"""Every method with levels and radio: against brute force, and against what it promises."""

import math
from dataclasses import replace

import numpy as np
import pytest

from snlp_core import InputError, grid_relaxation, make_scenario, solve, verify
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.levels import Levels
from snlp_core.paper.tilings import Squares
from snlp_core.runtime.stop import Stop
from tests.drains import THREE_LEVELS, brute_force, small, with_a_sink, with_levels

KINDS = ("levels", "radio", "relay", "levels radio", "levels relay")
SEEDS = range(12)
# The far sensor watches. It can send straight to the sink, or by way of the near one.
CHAIN = {"positions": [(2, 0), (1, 0)], "range": 0.5, "targets": [(2, 0)]}


def valid(case, *given, **settings):
    result = solve(case, *given, **{"time_limit": None} | settings)
    assert verify(case, result).problems == ()
    return result


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_every_method_against_brute_force(kind):
    cases, with_a_cover = [small(seed, kind) for seed in SEEDS], 0
    for case in cases:
        best, exact = brute_force(case), valid(case, "exact")
        assert (exact.lifetime, exact.upper_bound) == pytest.approx((best, best), abs=1e-6)
        assert exact.stop == (Stop.OPTIMAL if best else Stop.NO_COVER)
        always_on = valid(case, "always-on")
        assert bool(always_on.lifetime) == bool(best)
        assert always_on.lifetime - 1e-6 <= best <= always_on.upper_bound + 1e-6
        if best:
            with_a_cover += 1
            slot = best / 7.5
            assert best / 2 <= valid(case, "exact", slot=slot).lifetime <= 7 * slot * (1 + 1e-9)
    assert with_a_cover >= len(cases) / 2


@pytest.mark.parametrize(("seed", "kind"), [(171, "levels"), (23, "levels relay")])
def test_mixes_with_a_share_and_two_watchers(seed, kind):
    case = replace(small(seed, kind), share=0.63, watchers=2)
    assert valid(case, "exact").lifetime == pytest.approx(brute_force(case), abs=1e-6)


@pytest.mark.parametrize("kind", ["levels", "radio", "levels radio"])
@pytest.mark.parametrize("share", [1, 0.6])
@pytest.mark.slow
def test_garg_konemann_keeps_its_guarantee(kind, share):
    for seed in range(0, 12, 2):
        case = replace(small(seed, kind), share=share)
        factor = 1.3 * (1 + math.log(len(case.targets)))
        assert valid(case, "garg-konemann", epsilon=0.3).lifetime >= valid(case, "exact").lifetime / factor


def test_garg_konemann_takes_a_share_of_an_area():
    case = replace(load_sample("orchard"), share=0.9)
    assert valid(case, "garg-konemann", epsilon=1).lifetime > valid(load_sample("orchard"), "exact").lifetime


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("inner", ["exact", "garg-konemann"])
def test_the_paper_keeps_its_guarantee_with_levels(seed, inner):
    random = np.random.default_rng(seed)
    levels = [(1.5, 2), (0.5, 0.3), (1, random.uniform(0.4, 2.5))]
    places = random.uniform(0, 7, (14, 2)).repeat(2, axis=0) + random.normal(0, 0.03, (28, 2))
    case = make_scenario(
        places, range=1, batteries=random.uniform(1, 2, 28), targets=places[::2] + 0.2, levels=levels
    )
    best, found = (
        valid(case, "exact").lifetime,
        valid(case, "paper", delta=0.8, k=3, inner=inner, epsilon=0.5),
    )
    assert len(found.stages.snapping.grid_points) < 28
    assert max(len(it.squares) for it in found.stages.partitions) > 1
    assert found.lifetime >= found.stages.guarantee * best - 1e-6
    if inner == "exact":
        assert found.stages.guarantee == pytest.approx(3 / (3 + Squares.extra_uses))
        assert valid(case, "paper", delta=0.8, k=3, scaling="optimal").lifetime > found.lifetime


def test_squares_go_by_the_widest_level_and_the_grid_by_the_narrowest():
    case = make_scenario(
        [(0, 0), (1, 0)], range=[4, 10], area=[(0, 0), (1, 0), (0, 1)], levels=[(2, 3), (0.5, 1)]
    )
    snapping = valid(case, "paper", delta=0.5).stages.snapping
    assert (snapping.frame.unit, snapping.grid * snapping.frame.unit) == (20, pytest.approx(2 * 0.25))


def test_merged_sensors_take_turns_by_energy():
    """The pair must stand in for the third sensor at the wide level, once that is empty."""
    places, levels = [(0, 0), (0, 0), (2, 0)], [(0.5, 0.25), (1, 1)]
    case = make_scenario(places, range=2, batteries=[1, 2, 1], targets=[(0.5, 0), (1.5, 0)], levels=levels)
    result = grid_relaxation(case, 0)
    assert result.lifetime == pytest.approx(6)
    assert verify(case, result).duties.spent(3) == pytest.approx([1, 2, 1])


def test_a_sensor_that_serves_two_squares_runs_at_the_wider_level():
    case = make_scenario([(2.9, 0)], range=1, targets=[(0, 0), (2.8, 0), (3.8, 0)], levels=THREE_LEVELS.given)
    case = replace(case, sensors=case.sensors.concat(make_scenario([(0, 0)], range=1, ids=["far"]).sensors))
    result = valid(case, "paper", delta=0, k=3)
    assert {level for *_, level in result.levels["s1"]} == {2}
    assert {level for *_, level in result.levels["far"]} == {0}


def test_always_on_takes_the_widest_level_and_of_two_such_the_cheaper():
    case = make_scenario([(0, 0)], range=1, batteries=6, targets=[(0, 0)], levels=[(2, 3), (2, 2), (1, 1)])
    assert valid(case, "always-on").levels == {"s1": [(0, 3, 1)]}
    assert valid(case, "always-on", slot=2).lifetime == 2


def test_always_on_takes_the_cheapest_path_among_the_living():
    radio = {"sinks": [(0, 0)], "range": 2, "amplifier": 4}
    case = make_scenario(**CHAIN, batteries=[12, 3], radio=radio)
    result = valid(case, "always-on")
    # The near one drains 1 + 2 × 1 and is empty at 1. The far one has 10 left by then, and drains 1 + 4.
    assert result.routes == {"s1": [(0, 1, "s2"), (1, 3, None)], "s2": [(0, 1, None)]}
    assert valid(case, "always-on", slot=0.75).lifetime == 2.25


def test_a_sensor_may_watch_nothing_because_relaying_costs_more():
    case = make_scenario(**CHAIN, batteries=[9, 2], radio={"sinks": [(0, 0)], "range": 1, "relay": 5})
    result = valid(case, "exact")
    assert (result.lifetime, set(result.on)) == (pytest.approx(2), {"s1", "s2"})


@pytest.mark.parametrize("factor", [1e-4, 1e5])
def test_the_unit_of_energy_changes_nothing(factor):
    case = small(2, "levels relay")
    costs = {name: factor * getattr(case.radio, name) for name in ("send", "receive", "amplifier", "relay")}
    scaled = replace(
        case,
        sensors=case.sensors.with_columns(battery=factor * case.batteries),
        levels=Levels.of((reach, factor * drain) for reach, drain in case.levels.given),
        radio=replace(case.radio, **costs),
    )
    assert valid(scaled, "exact").lifetime == pytest.approx(valid(case, "exact").lifetime)
    assert valid(case, "exact").lifetime > 0


@pytest.mark.parametrize("case", [with_levels(150), with_a_sink(150), with_a_sink(150, relay=0.2)])
def test_a_field_is_solved_with_a_proof(case):
    assert valid(case, "exact").stop == Stop.OPTIMAL


def test_a_time_limit_leaves_a_valid_schedule(clock):
    case = with_a_sink(600)
    result = solve(case, "exact", time_limit=100)
    assert clock.stopped_at(100)
    assert (result.stop, verify(case, result).problems) == (Stop.TIME_LIMIT, ())
    assert 0 < result.lifetime <= result.upper_bound


@pytest.mark.parametrize("method", ["greedy", "cardei-lp", "disjoint"])
def test_the_other_methods_refuse_by_name(method):
    for key, words in (("vineyard", "choose levels"), ("forest", "route messages by radio")):
        with pytest.raises(InputError, match=f"cannot {words}"):
            solve(load_sample(key), method)


def test_the_paper_declines_radio_and_the_default_gives_way():
    case = make_scenario(**CHAIN, radio={"sinks": [(0, 0)], "range": 2})
    with pytest.raises(InputError, match="cannot route messages by radio"):
        solve(case, "paper")
    with pytest.warns(UserWarning, match="exact solver was used"):
        assert solve(case).method == "exact"
