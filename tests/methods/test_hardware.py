"""Sleep drain, a reserve and warm-ups: known answers, brute force, and every model and method."""

import json
from dataclasses import replace

import numpy as np
import pytest

from snlp_core import InputError, grid_relaxation, load_scenario, solve, verify
from snlp_core.analysis.families import field
from snlp_core.files.stored.samples import load_sample
from snlp_core.methods.registry import METHODS
from snlp_core.methods.solving import run_method
from snlp_core.model.hardware import Costs, Hardware
from snlp_core.model.settings import Settings
from snlp_core.paper.results import stages_of
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.stop import Stop
from tests import drains
from tests.hardware import brute_force, brute_force_in_slots, small, with_hardware
from tests.support import CASES, scenario

ANSWERS = json.loads((CASES / "hardware" / "answers.json").read_text())
ALL_THREE = {"sleep": 0.02, "reserve": 0.1, "warm_up": 0.01}
SMALL_FIELD = field(30, side=2)
MODELS = {
    "share": lambda: replace(SMALL_FIELD, share=0.9),
    "watchers": lambda: replace(SMALL_FIELD, watchers=2),
    "cameras and walls": lambda: load_sample("courtyard"),
    "heights": lambda: load_sample("floors"),
    "levels": lambda: drains.with_levels(30),
    "radio": lambda: drains.with_a_sink(30),
    "relays": lambda: drains.with_a_sink(30, relay=0.2),
    "levels, radio and a share": lambda: replace(
        drains.with_a_sink(30), levels=drains.with_levels(30).levels, share=0.9
    ),
}


def valid(case, method="exact", **settings):
    result = run_method(case, Settings(method=method, time_limit=None, **settings), UNLIMITED)
    assert verify(case, result).problems == ()
    return result


def on_one_spot(batteries, **hardware):
    return with_hardware(scenario([(0, 0)] * len(batteries), batteries, targets=[(0, 0.5)]), **hardware)


@pytest.mark.parametrize("name", ANSWERS)
def test_known_answers(name):
    result = valid(load_scenario(CASES / "hardware" / f"{name}.json"))
    assert result.lifetime == pytest.approx(ANSWERS[name])
    assert result.stop == (Stop.FINISHED if name == "triangle-asleep" else Stop.OPTIMAL)


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(it, marks=pytest.mark.slow) for it in range(4, 27))]
)
def test_the_schedule_and_the_bound_against_every_order_of_covers(seed):
    case = small(seed)
    for slot, best in ((None, brute_force(case)), (0.4, brute_force_in_slots(case, 0.4))):
        result = valid(case, slot=slot)
        assert result.lifetime == pytest.approx(best)
        assert best <= result.upper_bound * (1 + 1e-9)
        assert (result.stop == Stop.OPTIMAL) == (result.upper_bound == pytest.approx(best, rel=1e-8))


@pytest.mark.parametrize(("sleep", "share_of_the_bound"), [(0.01, 0.98), (0.05, 0.93)])
@pytest.mark.parametrize("sample", ["orchard", "lake", "meadow"])
def test_the_samples_come_close_to_their_bounds(sample, sleep, share_of_the_bound):
    result = valid(with_hardware(load_sample(sample), sleep=sleep), is_quick=True)
    assert result.lifetime >= share_of_the_bound * result.upper_bound


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS)
def test_exact_and_always_on_take_every_model_and_slots(model):
    ideal = MODELS[model]()
    case = with_hardware(ideal, **ALL_THREE)
    best = valid(case, is_quick=True)
    always_on = valid(case, "always-on")
    assert 0 < always_on.lifetime <= best.lifetime <= always_on.upper_bound
    assert 0.75 * best.upper_bound <= best.lifetime
    slot = best.lifetime / 12
    in_slots = valid(case, slot=slot, is_quick=True)
    assert 0 < valid(case, "always-on", slot=slot).lifetime <= in_slots.lifetime <= best.upper_bound


@pytest.mark.parametrize("kind", ["levels", "radio", "relay", "levels relay"])
def test_with_levels_and_radio_small_overheads_cost_little_of_the_ideal_optimum(kind):
    for seed in range(3):
        ideal = drains.small(seed, kind)
        best = drains.brute_force(ideal)
        result = valid(with_hardware(ideal, sleep=1e-5, warm_up=1e-6), is_quick=True)
        assert (result.lifetime, result.upper_bound) == pytest.approx((best, best), rel=3e-3)


@pytest.mark.parametrize("method", METHODS)
def test_a_reserve_is_a_smaller_battery_for_every_method(method):
    halved = replace(SMALL_FIELD, sensors=SMALL_FIELD.sensors.with_columns(battery=SMALL_FIELD.batteries / 2))
    result = valid(with_hardware(SMALL_FIELD, reserve=0.5), method, epsilon=0.5)
    assert result.lifetime == pytest.approx(valid(halved, method, epsilon=0.5).lifetime, rel=0.02)
    assert result.lifetime > 0


@pytest.mark.parametrize("method", [key for key, it in METHODS.items() if "sleep" in it.takes])
def test_a_method_pays_for_sleep_and_its_bound_holds(method):
    case = with_hardware(SMALL_FIELD, sleep=0.03, reserve=0.1)
    result = valid(case, method, epsilon=0.5)
    kept = 0.9 - 0.03 * result.lifetime / case.batteries.min()  # of the smallest battery
    assert result.lifetime >= kept * valid(case.ideal, method, epsilon=0.5).lifetime * (1 - 1e-9) > 0
    assert result.upper_bound >= valid(case, is_quick=True).lifetime


@pytest.mark.parametrize("seed", range(0, 18, 3))
def test_the_papers_guarantee_with_sleep_holds_against_the_true_optimum(seed):
    case = small(seed)
    result = valid(case, "paper", delta=0)
    assert 0 < stages_of(result).guarantee * brute_force(case) <= result.lifetime * (1 + 1e-9)


def test_a_users_function_and_the_grid_relaxation_pay_for_sleep():
    def in_turn(matrix, batteries):
        return [[it] for it in np.flatnonzero(batteries)], batteries[batteries > 0]

    case = on_one_spot([4, 4], sleep=0.1)
    # Each of the two sets aside a tenth of the lifetime, and gets back what it does not sleep.
    for result in (solve(case, in_turn), grid_relaxation(case, delta=0)):
        assert verify(case, result).valid
        assert (result.lifetime, result.stop) == (pytest.approx(8 / 1.1), Stop.FINISHED)
        assert result.upper_bound >= 7.6


@pytest.mark.parametrize("method", [key for key, it in METHODS.items() if not it.counts_overheads])
def test_the_others_refuse_a_warm_up_by_name(method):
    with pytest.raises(InputError, match=r"cannot pay for a warm-up .*warm_up"):
        solve(on_one_spot([1, 2], warm_up=0.1), method)


def test_prices_change_no_schedule():
    assert solve(replace(SMALL_FIELD, costs=Costs(120, 800, "EUR"))).on == solve(SMALL_FIELD).on


def test_a_search_that_time_cuts_short_says_so_and_is_valid(monkeypatch):
    ticks = iter(range(10**9))
    monkeypatch.setattr(Budget, "clock", staticmethod(lambda: next(ticks)))
    case = with_hardware(load_sample("orchard"), **ALL_THREE)
    result = run_method(case, Settings(method="exact"), Budget.starting_now(40))
    assert (result.stop, verify(case, result).valid) == (Stop.TIME_LIMIT, True)
    assert result.lifetime > 0


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"sleep": -0.1}, "sleep .* cannot be negative"),
        ({"warm_up": -1}, "warm_up .* cannot be negative"),
        ({"sleep": 1}, "sleep .* must be below 1"),
        ({"reserve": 10}, r"reserve .* must be below 1: it is 10. For 10%, write 0\.1"),
        ({"reserve": float("nan")}, "reserve .* it is nan"),
    ],
)
def test_bad_figures_are_named(figures, message):
    with pytest.raises(InputError, match=message):
        Hardware(**figures)


def test_a_warm_up_longer_than_every_battery_is_named():
    with pytest.raises(InputError, match="warm_up of 3 is longer than every battery; the longest lasts 2"):
        solve(on_one_spot([1, 2], warm_up=3), "exact")
    assert valid(on_one_spot([1, 2], warm_up=1.5)).lifetime == pytest.approx(2)
