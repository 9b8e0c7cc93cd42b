from dataclasses import replace

import numpy as np
import pytest

from snlp_core.analysis.decisions import ways_out
from snlp_core.analysis.decisions.ways_out import Idea, first_answer, ideas_for, shares_to_chart, try_idea
from snlp_core.analysis.families import field
from snlp_core.files.stored.samples import load_sample
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.verifier.watched_share import watched_shares
from snlp_core.views.charts.decision_charts import against_share
from snlp_core.views.scenes.playback import race_lanes
from snlp_core.views.web.bundle import PALETTES
from snlp_core.wording import decisions
from tests.support import scenario


@pytest.fixture(autouse=True)
def no_hurry(monkeypatch):
    monkeypatch.setattr(ways_out, "_SECONDS_TO_PLAN", 60)
    monkeypatch.setattr(ways_out, "FIRST_ANSWER", replace(ways_out.FIRST_ANSWER, time_limit=60))


def today(sample, **changes):
    return first_answer(replace(load_sample(sample), **changes), UNLIMITED)


@pytest.mark.parametrize("sample", ["orchard", "three-sensors", "lake", "nests", "blind-spot"])
def test_a_sound_site_or_one_with_a_gap_has_no_thin_spot(sample):
    assert today(sample).baseline.thin is None


def test_each_marked_place_is_as_thin_as_the_sentence_says():
    found = today("montreal")
    thin = found.baseline.thin
    distances = np.linalg.norm(thin.places[:, None] - found.scenario.positions, axis=2)
    assert (distances <= 460 * (1 + 1e-7)).sum(axis=1).tolist() == [1] * 10
    assert "only one sensor reaches each of the 10 marked places" in decisions.thin_spot_note(found, thin)


@pytest.mark.parametrize(
    ("sample", "first_deeds"),
    [("montreal", ["Watch 99%", "Watch 95%"]), ("blind-spot", ["Watch 95.9%", "Watch 95%", "Add 1 sensor"])],
)
def test_every_way_out_is_a_verified_gain(sample, first_deeds):
    found = today(sample)
    ways = [try_idea(found, idea, UNLIMITED) for idea in ideas_for(found)]
    assert [way.idea.kind for way in ways] == ["share", "share", "sensors", "range"]
    assert [decisions.action_label(way) for way in ways][: len(first_deeds)] == first_deeds
    for way in ways:
        assert way.study.verdict.valid
        assert way.study.result.lifetime >= max(1.99 * found.result.lifetime, 1)


def test_shares_that_ask_for_the_same_targets_are_offered_once():
    case = scenario([[0, 0]], targets=np.linspace([0, 0], [0.5, 0], 10))
    assert ideas_for(first_answer(case, UNLIMITED))[:2] == [Idea("share", 0.9), Idea("share", 0.8)]
    assert shares_to_chart(case) == [1, 0.9, 0.8, 0.7]


def test_the_chart_starts_from_what_is_in_reach():
    assert shares_to_chart(load_sample("blind-spot"))[:3] == [1, 0.959, 0.95]


def test_the_chart_plots_the_solves():
    studies = [today("three-sensors", share=share) for share in (1, 0.6)]
    figure = against_share(studies[0].scenario, studies, [1, 0.6], PALETTES["light"])
    turns, _, always_on, chosen, clickable = figure.data
    assert (turns.x, turns.y, always_on.y, chosen.x) == ((60, 100), pytest.approx((3, 1.5)), (1, 1), (100,))
    assert clickable.customdata == ([0.6], [1])


def test_the_share_shown_for_all_sensors_always_on_is_the_verifiers():
    found = first_answer(replace(field(60), share=0.8), UNLIMITED)
    lane = race_lanes(found)[0]
    measured = watched_shares(found.scenario, lane.schedule, found.scenario.range)
    assert len(lane.shares.shares) > 3
    assert lane.shares.shares == pytest.approx([measured.at(time) for time in lane.shares.times[:-1]])
    assert measured.at(lane.lifetime) < 0.8 <= lane.shares.shares[-1]


@pytest.mark.parametrize(
    ("far_battery", "note"),
    [(0, "1 target is never watched."), (1, "At least 1 target is unwatched most of the time.")],
)
def test_what_a_share_leaves_out_is_told(far_battery, note):
    case = scenario([[0, 0], [0, 0], [5, 0]], [2, 2, far_battery], targets=[[0, 0], [5, 0]], share=0.5)
    found = first_answer(case, UNLIMITED)
    assert found.result.lifetime == pytest.approx(4 + far_battery)
    assert decisions.coverage_holes_note(case, found.coverage_holes) == note
