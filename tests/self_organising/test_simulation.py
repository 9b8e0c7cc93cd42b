"""Sensors that organise themselves: the guarantee, that it is local, and deaths and lost messages."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely

from snlp_core import InputError, make_scenario, solve, verify
from snlp_core.analysis.families import field, strip
from snlp_core.analysis.organising import loneliest_watcher, outage
from snlp_core.files.stored.result_file import result_text
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.sensors import Sensors
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.runtime.stop import Stop
from snlp_core.self_organising.parameters import SET_UP
from snlp_core.self_organising.simulation import simulate
from tests.support import SHAPES

METHOD = "self-organising"
SMALL = Settings(method=METHOD, k=4, delta=0.3)


def valid(case, *given, **settings):
    result = solve(case, METHOD, *given, time_limit=None, **settings)
    assert verify(case, result).problems == ()
    return result


def long_field(count=300, length=22):
    random = np.random.default_rng(0)
    places = random.uniform([-0.4, -0.4], [length + 0.4, 1.9], (count, 2))
    batteries = random.uniform(0.5, 1.5, count)
    return make_scenario(places, range=1, batteries=batteries, area=shapely.box(0, 0, length, 1.5))


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.slow
def test_it_keeps_the_guarantee_less_one_round(seed):
    random, shape = np.random.default_rng(seed), [*SHAPES, None][seed % (len(SHAPES) + 1)]
    places = random.uniform(-0.5, 4.5, (130, 2))
    places = np.round(places * 2) / 2 if seed % 3 == 0 else places
    watched = (
        {"area": shapely.transform(SHAPES[shape], lambda it: it * 4)} if shape else {"targets": places[:25]}
    )
    batteries = random.uniform(0.5, 1.5, 130) * (random.random(130) > 0.05)
    case = make_scenario(places, range=1, batteries=batteries, watchers=1 + (seed % 7 == 6), **watched)
    best, tiling = solve(case, "exact", time_limit=2), ["square", "hexagon"][seed // 2 % 2]
    k, delta = None if seed % 4 == 0 else 3 + seed % 3, [0.3, 1, 0.1][seed % 3]
    result = valid(
        case, 0.6, delta, k=k, tiling=tiling, round_length=0.05, message_loss=0.3 * (seed % 2), seed=seed
    )
    kept = k / (k + (9 if tiling == "square" else 12)) if k else 0.4
    assert best.lifetime > 0
    assert result.lifetime >= kept * best.lifetime - 0.05
    assert result.lifetime >= result.guarantee * best.lifetime - 1e-6
    assert result.notes == ()


def test_the_same_seed_gives_the_same_run_and_another_does_not():
    runs = [simulate(field(80), replace(SMALL, message_loss=0.3, seed=seed), UNLIMITED) for seed in (1, 1, 2)]
    assert runs[0].nodes == runs[1].nodes
    assert runs[0].messages.tolist() == runs[1].messages.tolist() != runs[2].messages.tolist()
    assert result_text(valid(field(80), k=4, message_loss=0.3)) == result_text(
        valid(field(80), k=4, message_loss=0.3)
    )


def test_lost_messages_cost_messages_and_time():
    clear, lossy = (valid(field(80), k=4, message_loss=loss) for loss in (0, 0.5))
    assert lossy.messages_each > 2 * clear.messages_each
    assert lossy.ready_at > clear.ready_at
    assert lossy.lifetime == pytest.approx(clear.lifetime)


def test_a_change_far_away_alters_nothing_that_a_sensor_decides():
    case, settings = long_field(), replace(SMALL, round_length=0.02)
    is_far = case.positions[:, 0] > 18
    kept = np.flatnonzero(~is_far | (np.arange(len(is_far)) % 3 > 0))
    sensors = case.sensors.with_columns(battery=np.where(is_far, 0.01, case.batteries)).take(kept[::-1])
    changed = replace(case, sensors=Sensors.of([(21, 1)], ["new"], battery=99).concat(sensors))

    def decisions(scenario):
        return {
            node.name: (node.assignments, {cell: roles[-1].leader for cell, roles in node.roles.items()})
            for node in simulate(scenario, settings, UNLIMITED).nodes.values()
        }

    before, after = decisions(case), decisions(changed)
    different = [
        x for name, (x, _) in zip(case.ids, case.positions, strict=True) if before[name] != after.get(name)
    ]
    # A square is 4 wide, and its sensors stand up to 1.3 beyond either side.
    assert 18 - 4 - 2 * 1.3 < min(different) < 18


def test_the_leader_is_the_most_central_sensor_and_hears_only_through_neighbours():
    case = field(120)
    run = simulate(case, replace(SMALL, neighbour_range=1.3), UNLIMITED)
    place_of = dict(zip(case.ids, run.protocol.snapping.frame.inward(case.positions), strict=True))
    assert len(run.groups) == len(run.protocol.cells)
    for group in run.groups:
        members = [node for node in run.nodes.values() if group.cell in node.roles]
        centre = run.protocol.cells[group.cell].centre
        assert (
            case.ids[group.leader] == min(members, key=lambda it: math.dist(place_of[it.name], centre)).name
        )
        assert set(group.schedule.intervals) == {node.name for node in members}
        for node in members:
            parent = node.roles[group.cell][0].parent
            assert parent is None or math.dist(place_of[node.name], place_of[parent]) <= 1.3


@pytest.mark.parametrize("loss", [0, 0.3])
@pytest.mark.slow
def test_after_a_death_only_the_squares_nearby_plan_again_and_the_gap_closes(loss):
    case, settings, cache = long_field(), replace(SMALL, message_loss=loss), {}
    whole = simulate(case, settings, UNLIMITED, cache=cache)
    victim = loneliest_watcher(case, whole, 0.4)
    run = simulate(case, settings, UNLIMITED, {victim: 0.3}, cache)
    found, length = outage(case, run), run.protocol.round_length
    assert {group.cell for group in run.groups if group.round_number != SET_UP} == set(
        run.nodes[victim].roles
    )
    assert (found.overdrawn, outage(case, whole).time) == (0, 0)
    assert 0 < found.time <= 1.7 * length
    assert (found.is_repaired, found.lifetime) == (True, run.schedule.lifetime)
    assert found.last_time <= 2 * length < run.schedule.lifetime
    assert run.schedule.ends[run.schedule.sensors == victim].max() <= 0.3 * length
    gap = verify(case, replace(solve(case, METHOD, delta=0.3, k=4), schedule=run.schedule)).gap
    assert math.dist((gap.x, gap.y), case.positions[victim]) <= 1.3


def test_a_dead_leader_is_replaced_and_many_deaths_overdraw_nobody():
    case = field(150)
    leaders = {group.leader for group in simulate(case, SMALL, UNLIMITED).groups}
    run = simulate(
        case, SMALL, UNLIMITED, {leader: 0.3 + place % 4 for place, leader in enumerate(sorted(leaders))}
    )
    assert all(
        len(groups) == 1 and groups[0].leader not in leaders for groups in run.latest_groups().values()
    )
    assert outage(case, run).overdrawn == 0
    assert run.schedule.lifetime > 6 * run.protocol.round_length


def test_a_death_that_cannot_be_mended_stays_a_gap():
    case = make_scenario([(0, 0), (1.5, 0), (1.6, 0)], range=1, targets=[(-0.5, 0), (1, 0), (2, 0)])
    run = simulate(case, replace(SMALL, delta=0), UNLIMITED, {0: 0.3})
    found = outage(case, run)
    assert run.uncovered_cells
    assert (found.is_repaired, found.lifetime) == (False, pytest.approx(0.3 * run.protocol.round_length))
    assert (found.worst_share, found.last_time) == pytest.approx((1 / 3, run.schedule.lifetime))


def test_a_square_whose_sensors_cannot_reach_each_other_says_so():
    case = make_scenario([(0, 0), (1.8, 0)], range=1, targets=[(0, 0), (1.8, 0)])
    split = valid(case, delta=0, neighbour_range=1.5)
    assert (split.lifetime, split.stop, split.guarantee) == (0, Stop.FINISHED, 0)
    assert "the sensors cannot all reach each other" in split.notes[0]
    assert valid(case, delta=0).lifetime > 0.75


def test_parts_too_far_apart_to_share_a_sensor_plan_apart():
    case = make_scenario([(0, 0), (9, 0)], range=1, targets=[(0, 0), (9, 0)])
    assert valid(case).lifetime == pytest.approx(0.8)


@pytest.mark.slow
def test_messages_do_not_grow_with_the_field():
    few, many = (simulate(strip(count, 150), SMALL, UNLIMITED) for count in (300, 900))
    assert many.messages.mean() < 1.3 * few.messages.mean()
    assert many.ready_at <= few.ready_at + 2


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("courtyard", "take camera views or take obstacles"),
        ("mixed-fleet", "take unequal ranges"),
        ("floors", "take three dimensions"),
        ("vineyard", "choose levels"),
        ("forest", "route messages by radio"),
    ],
)
def test_other_models_are_refused_by_name(key, words):
    with pytest.raises(InputError, match=f"Self-organising cannot {words}"):
        solve(load_sample(key), METHOD)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"message_loss": 0.9}, "The message loss is a share"),
        ({"neighbour_range": 0}, "The neighbour range"),
        ({"round_length": -1}, "A round must be"),
        ({"round_length": 1e-9}, "Choose a longer round"),
        ({"seed": 0.5}, "The seed"),
    ],
)
def test_bad_settings_are_named(settings, words):
    with pytest.raises(InputError, match=words):
        solve(field(20), METHOD, **settings)


def test_the_command_line(snlp):
    flags = [
        "--method",
        METHOD,
        "--tiling",
        "hexagon",
        "--message-loss",
        0.1,
        "--seed",
        3,
        "--round-length",
        0.01,
    ]
    run = snlp("solve", "sample_data/three-sensors.json", *flags)
    assert "for each sensor, and" in run.out
    assert "At least 80% of the best possible at a range of 1." in run.out
    assert snlp("solve", "sample_data/blind-spot.json", "--method", METHOD).code == 1
