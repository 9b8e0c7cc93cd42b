import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, milp

from snlp_core import InputError, solve, verify
from snlp_core.analysis.families import field, lattice
from snlp_core.files.stored.samples import load_sample
from snlp_core.methods.registry import METHODS
from snlp_core.runtime.kernels import interpreted
from tests import support

ORCHARD = load_sample("orchard")


def most_slots(case, slot):
    """By an integer program over every cover."""
    count = len(case.ids)
    if case.share < 1:
        every_cover = support.partial_covers(case)
    else:
        every_cover = [it for it in support.subsets(count) if support.covers(case, it)]
    if not every_cover:
        return 0
    uses = np.array([np.isin(np.arange(count), cover) for cover in every_cover], float).T
    batteries = LinearConstraint(uses, ub=np.floor(case.batteries / slot + 1e-9))
    return round(-milp(-np.ones(len(every_cover)), constraints=batteries, integrality=1).fun)


def assert_keeps_its_slots(case, result, slot):
    times = np.array(
        [time for intervals in result.on.values() for interval in intervals for time in interval]
    )
    assert times / slot == pytest.approx(np.round(times / slot))
    assert verify(case, result).valid


@settings(max_examples=100)
@given(
    support.scenarios(sensors=(3, 6)), st.sampled_from([0.5, 0.3, 0.1, 0.004]), st.sampled_from([1, 1, 0.7])
)
@pytest.mark.slow
def test_tiny_scenarios_reach_the_integer_optimum(whole, slot, share):
    case = replace(whole, share=share)
    result = solve(case, "exact", slot=slot, time_limit=None)
    assert result.lifetime == pytest.approx(slot * most_slots(case, slot))
    assert_keeps_its_slots(case, result, slot)


@pytest.mark.parametrize("slot", [1, 1 / 24])
def test_the_orchard_loses_nothing_and_needs_few_wake_ups(slot):
    result = solve(ORCHARD, "exact", slot=slot, time_limit=None)
    assert (result.lifetime, result.stop) == (pytest.approx(66), "optimal")
    assert sum(map(len, result.on.values())) <= 150
    assert_keeps_its_slots(ORCHARD, result, slot)


def test_whole_slots_can_cost_lifetime_and_the_bound_says_so():
    result = solve(load_sample("three-sensors"), "exact", slot=1)
    assert (result.lifetime, result.upper_bound, result.stop) == (1, 1, "optimal")


def test_it_is_the_same_uncompiled(monkeypatch):
    monkeypatch.setattr("snlp_core.solvers.timetabling.long_watches._STEPS_A_TURN", 100)
    case = field(14, side=1.8)
    with interpreted():
        plain = solve(case, "exact", slot=0.25, time_limit=None)
    assert plain.on == solve(case, "exact", slot=0.25, time_limit=None).on != {}


def test_cancelling_keeps_a_valid_timetable():
    cancel = threading.Event()
    result = solve(
        lattice(20),
        "exact",
        slot=0.25,
        cancel=cancel,
        on_progress=lambda now: "Lifetime" in now.message and cancel.set(),
    )
    assert (result.stop, result.lifetime > 0) == ("cancelled", True)
    assert_keeps_its_slots(lattice(20), result, 0.25)


def test_always_on_stops_at_the_last_whole_slot():
    result = solve(ORCHARD, "always-on", slot=3)
    assert result.lifetime == 9
    assert_keeps_its_slots(ORCHARD, result, 3)


def test_the_verifier_refuses_a_switch_between_slots():
    result = solve(load_sample("three-sensors"), "exact", slot=0.5)
    (problem,) = verify(load_sample("three-sensors"), replace(result, slot=0.4)).problems
    assert "no multiple of the slot, 0.4" in problem


@pytest.mark.parametrize("method", [key for key in METHODS if key not in ("exact", "always-on")])
def test_other_methods_say_that_they_cannot(method):
    with pytest.raises(InputError, match=f"{METHODS[method].title} cannot keep slots"):
        solve(ORCHARD, method, slot=1)


@pytest.mark.parametrize(
    ("slot", "complaint"),
    [
        (100, "longer than every battery"),
        (11, "The longest slot that works is 10"),
        (0, "above 0"),
        (np.nan, "above 0"),
        (1e-9, "slots in one battery"),
    ],
)
def test_a_bad_slot(slot, complaint):
    with pytest.raises(InputError, match=complaint):
        solve(ORCHARD, "exact", slot=slot)
