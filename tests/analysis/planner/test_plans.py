"""Plans against brute force, and the promises that each one keeps."""

import itertools
import threading
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from snlp_core import InputError, solve, verify
from snlp_core.analysis.planner.plans import NoPlanReason, PlacementOptions, plan_for_count, plan_for_lifetime
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_document, scenario_from_document
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.verifier.verdict import is_enough
from snlp_core.verifier.watched_share import share_reached
from snlp_core.wording.plans import candidate_notes, proposal_note
from tests.support import SHAPES, best_lifetime, covers, scenario, scenarios, subsets

SHARES = st.sampled_from([1, 1, 0.9, 0.6])
MOST_ADDED = 4


def assert_sound(proposal):
    case, planned, old = proposal.given, proposal.scenario, len(proposal.given.ids)
    assert planned.sensors.take(range(old)).content == case.sensors.content
    assert len(planned.ids) == old + proposal.added
    assert (planned.batteries[old:] == proposal.options.battery_for(case)).all()
    assert planned.region.equals(case.region)
    assert (planned.range, planned.share, proposal.result.range) == (case.range, case.share, case.range)
    assert verify(planned, proposal.result).valid
    allowed = proposal.options.places_for(case)
    for place in proposal.places.tolist():
        if allowed is not None:
            assert place in allowed.tolist()
        elif case.targets is None:
            assert place in case.positions.tolist() or case.region.covers(shapely.Point(place))
    if proposal.reached:
        assert proposal.least <= proposal.added
        assert proposal.result.lifetime >= (proposal.wanted or 0) * (1 - 1e-6)


def longest_by_count(case, places, most):
    """For each count, the best of all ways to put so many sensors of battery 1 at the places."""
    extra = [place for place in np.unique(places, axis=0).tolist() if place not in case.positions.tolist()]
    positions = case.positions.tolist() + extra
    whole = replace(case, sensors=scenario(positions).sensors)
    every_cover = [
        cover
        for cover in subsets(len(positions))
        if (
            covers(whole, cover)
            if case.share == 1
            else is_enough(whole, share_reached(whole, np.array(cover), 1))
        )
    ]
    batteries = np.concatenate([case.batteries, np.zeros(len(extra))])
    allowed = sorted({positions.index(place) for place in places.tolist()})
    return [
        max(
            best_lifetime(
                every_cover, batteries + np.bincount(np.array(choice, int), minlength=len(positions))
            )
            for choice in itertools.combinations_with_replacement(allowed, count)
        )
        for count in range(most + 1)
    ]


def listed_options(case, seed):
    if seed % 2:
        return PlacementOptions(1, spares=True)
    low, high = np.reshape(case.region.bounds, (2, 2))
    places = np.random.default_rng(seed).uniform(low - 0.2, high + 0.2, (3, 2))
    if case.targets is None:  # The nearest places where a sensor may stand.
        places = shapely.get_coordinates(shapely.shortest_line(case.region, shapely.points(places)))[::2]
    return PlacementOptions(1, candidates=places)


@settings(max_examples=40)
@given(scenarios(sensors=(3, 4)), SHARES, st.integers(0, 1000), st.sampled_from([0.3, 1, 1.5, 2]))
@pytest.mark.slow
def test_listed_places_give_the_fewest_with_a_proof(case, share, seed, gain):
    case = replace(case, share=share)
    options = listed_options(case, seed)
    longest = longest_by_count(case, options.places_for(case), MOST_ADDED)
    wanted = longest[0] + gain
    proposal = plan_for_lifetime(case, wanted, options, UNLIMITED)
    assert_sound(proposal)
    enough = [count for count, lifetime in enumerate(longest) if lifetime >= wanted * (1 - 1e-7)]
    if enough:
        assert (proposal.added, proposal.least, proposal.is_fewest) == (enough[0], enough[0], True)
    else:
        assert not proposal.reached or proposal.added > MOST_ADDED


@settings(max_examples=30)
@given(scenarios(sensors=(3, 4)), SHARES, st.integers(0, 1000), st.integers(1, 3))
@pytest.mark.slow
def test_listed_places_give_the_longest_lifetime(case, share, seed, count):
    case = replace(case, share=share)
    options = listed_options(case, seed)
    longest = longest_by_count(case, options.places_for(case), count)
    proposal = plan_for_count(case, count, options, UNLIMITED)
    assert_sound(proposal)
    assert proposal.result.lifetime == pytest.approx(longest[count], abs=1e-6)
    assert proposal.least <= min(
        fewer for fewer in range(count + 1) if longest[fewer] >= longest[count] - 1e-6
    )


@settings(max_examples=25)
@given(scenarios(sensors=(3, 4), side=(1, 2.6)), SHARES, st.sampled_from([0.5, 1, 2]))
@pytest.mark.slow
def test_no_places_beat_the_bound_for_free_places(case, share, gain):
    case = replace(case, share=share)
    wanted = solve(case, "exact").lifetime + gain
    free = plan_for_lifetime(case, wanted, PlacementOptions(1), UNLIMITED)
    assert_sound(free)
    assert free.reached
    low, high = np.reshape(case.region.bounds, (2, 2))
    grid = np.stack(np.meshgrid(*np.linspace(low - 0.3, high + 0.3, 7).T), axis=-1).reshape(-1, 2)
    on_the_grid = plan_for_lifetime(case, wanted, PlacementOptions(1, candidates=grid), UNLIMITED)
    assert on_the_grid.reached
    assert 1 <= free.least <= on_the_grid.added


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("needed", [7, 5])
def test_free_places_for_targets_against_every_grouping(seed, needed):
    targets = np.random.default_rng(seed).uniform(0, 5, (7, 2))
    groups = [
        set(group)
        for group in subsets(7)
        if shapely.minimum_bounding_radius(shapely.multipoints(targets[list(group)])) <= 1
    ]
    fewest = next(
        count
        for count in itertools.count(1)
        if any(len(set().union(*choice)) >= needed for choice in itertools.combinations(groups, count))
    )
    proposal = plan_for_lifetime(
        scenario([], targets=targets, share=needed / 7), 1, PlacementOptions(), UNLIMITED
    )
    assert_sound(proposal)
    assert proposal.least <= fewest == proposal.added


def test_batteries_in_reach_are_not_always_enough():
    """Each of three targets has two sensors, yet they last 1.5. One spare makes that 2, and not 3."""
    case = load_sample("three-sensors")
    for wanted, fewest in ((1.5, 0), (2, 1), (2.5, 2), (3, 3)):
        proposal = plan_for_lifetime(case, wanted, PlacementOptions(spares=True), UNLIMITED)
        assert (proposal.added, proposal.is_fewest) == (fewest, True)


@pytest.mark.parametrize(
    ("reach", "lifetime", "most"), [(0.36, 1, 4), (0.33, 1, 5), (0.21, 1, 12), (0.36, 3, 12)]
)
def test_an_area_with_no_sensors(reach, lifetime, most):
    proposal = plan_for_lifetime(
        scenario([], reach=reach, area=SHAPES["square"]), lifetime, PlacementOptions(), UNLIMITED
    )
    assert_sound(proposal)
    assert 0 < proposal.added <= most


@pytest.mark.parametrize("shape", SHAPES)
def test_new_sensors_stand_inside_any_shape(shape):
    proposal = plan_for_lifetime(
        scenario([], reach=0.3, area=SHAPES[shape]), 1, PlacementOptions(), UNLIMITED
    )
    assert proposal.reached
    assert_sound(proposal)


def test_a_dense_list_loses_no_candidate_that_is_needed():
    crowd = np.random.default_rng(0).uniform(0, 1, (5000, 2))
    crowd[-1] = 1.0, 0.5  # It alone reaches the second target.
    case = scenario([], targets=[[-0.9, 0.5], [2, 0.5]])
    proposal = plan_for_lifetime(case, 2, PlacementOptions(candidates=crowd), UNLIMITED)
    assert_sound(proposal)
    assert (proposal.added, proposal.is_fewest) == (4, True)


def test_a_real_map_survives_saving_and_comes_out_the_same_twice():
    proposal, again = (
        plan_for_lifetime(load_sample("montreal"), 2, PlacementOptions(), UNLIMITED) for _ in range(2)
    )
    assert_sound(proposal)
    assert proposal.scenario.fingerprint == again.scenario.fingerprint
    reopened = scenario_from_document(scenario_document(proposal.scenario), "saved").scenario
    assert solve(reopened, "exact").lifetime == pytest.approx(2)
    assert shapely.contains_xy(reopened.region, reopened.positions[-proposal.added :]).all()


def test_a_candidate_outside_the_area_is_used_only_at_an_old_place():
    case = scenario([[0.6, 0]], area=shapely.box(0, 0, 0.5, 0.5))
    outside = plan_for_lifetime(case, 2, PlacementOptions(candidates=[[0.6, 0.3]]), UNLIMITED)
    assert (outside.reached, "all lie outside the area" in proposal_note(outside)) == (False, True)
    old = plan_for_lifetime(case, 2, PlacementOptions(candidates=[[0.6, 0.3], [0.6, 0]]), UNLIMITED)
    assert old.places.tolist() == [[0.6, 0]]
    assert candidate_notes(case, old.options.candidates) == [
        "Outside the area, and left out: 1 of 2 candidates."
    ]


def test_a_hull_stays_the_ground_when_a_candidate_lies_a_hair_outside_it():
    case = scenario([[0, 0], [0.5, 0], [0, 0.5]])
    outside = plan_for_lifetime(case, 4, PlacementOptions(candidates=[[0.25, 0.2501]]), UNLIMITED)
    inside = plan_for_lifetime(case, 4, PlacementOptions(), UNLIMITED)
    for proposal in (outside, inside):
        assert_sound(proposal)
        assert proposal.added == 1
    assert (outside.scenario.watches_hull, inside.scenario.watches_hull) == (False, True)


@pytest.mark.parametrize(
    ("lifetime", "options", "reason", "words"),
    [
        (2, PlacementOptions(candidates=[[50, 50]]), NoPlanReason.NO_PLACE, "No candidate reaches anything"),
        (
            2,
            PlacementOptions(candidates=np.empty((0, 2))),
            NoPlanReason.NO_PLACE,
            "No candidate reaches anything",
        ),
        (2, PlacementOptions(candidates=[[0, 0]]), NoPlanReason.OUT_OF_REACH, "no candidate reaches (5, 0)"),
        (1e9, PlacementOptions(), NoPlanReason.TOO_MANY, "a plan adds at most 10,000"),
    ],
)
def test_an_unreachable_lifetime_says_why(lifetime, options, reason, words):
    case = scenario([[0, 0], [5, 0]], targets=[[0, 0], [5, 0]])
    proposal = plan_for_lifetime(case, lifetime, options, UNLIMITED)
    assert (proposal.reached, proposal.is_fewest, proposal.reason) == (False, False, reason)
    assert proposal.scenario is case
    assert words in proposal_note(proposal)


def test_too_few_to_cover():
    proposal = plan_for_count(
        scenario([], reach=0.2, area=SHAPES["square"]), 3, PlacementOptions(), UNLIMITED
    )
    assert proposal.reason == NoPlanReason.TOO_FEW
    assert "It takes more" in proposal_note(proposal)


def test_fewest_is_said_only_with_a_proof():
    proposal = plan_for_lifetime(load_sample("three-sensors"), 3, PlacementOptions(spares=True), UNLIMITED)
    assert "the fewest" in proposal_note(proposal)
    assert "fewest" not in proposal_note(replace(proposal, least=2))


@pytest.mark.parametrize("stop_at", ["Solving the network", "Looking for", "A plan with"])
def test_stopping_keeps_the_best_so_far(stop_at):
    cancel = threading.Event()

    def listen(progress):
        if progress.message.startswith(stop_at):
            cancel.set()

    proposal = plan_for_lifetime(
        load_sample("montreal"), 3, PlacementOptions(), Budget.starting_now(None, cancel, listen)
    )
    assert_sound(proposal)
    assert proposal.is_cut_short
    assert proposal.reason == (None if stop_at == "A plan with" else NoPlanReason.OUT_OF_TIME)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda case: plan_for_lifetime(case, 0, PlacementOptions(), UNLIMITED), "lifetime must be"),
        (lambda case: plan_for_lifetime(case, np.nan, PlacementOptions(), UNLIMITED), "lifetime must be"),
        (lambda case: plan_for_count(case, -1, PlacementOptions(), UNLIMITED), "whole number"),
        (lambda case: plan_for_count(case, 1.5, PlacementOptions(), UNLIMITED), "whole number"),
        (lambda case: plan_for_count(case, 10_001, PlacementOptions(), UNLIMITED), "limit is 10,000"),
        (lambda case: PlacementOptions(battery=0), "battery must be"),
        (lambda case: PlacementOptions(spares=True, candidates=[[0, 0]]), "not both"),
        (lambda case: PlacementOptions(candidates=[[0, np.inf]]), "finite"),
    ],
)
def test_bad_questions(ask, words):
    with pytest.raises(InputError, match=words):
        ask(load_sample("three-sensors"))
