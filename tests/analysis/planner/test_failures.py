"""Each loss against a solve of the scenario without that sensor."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from snlp_core import solve
from snlp_core.analysis.planner.failures import aftermath, intact, losses, ranked, without
from snlp_core.files.stored.samples import load_sample
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.wording.plans import loss_note, losses_note
from tests.support import scenario, scenarios


@settings(max_examples=40)
@given(scenarios(sensors=(4, 7), side=(0.6, 1.4)), st.sampled_from([1, 1, 0.9, 0.6]))
@pytest.mark.slow
def test_every_loss_is_that_of_a_fresh_solve(case, share):
    case = replace(case, share=share)
    network = intact(case, UNLIMITED)
    found = ranked(network, losses(network, network.suspects.tolist(), UNLIMITED))
    assert sorted(loss.sensor for loss in found) == list(range(len(case.ids)))
    for loss in found:
        lifetime = solve(without(case, loss.sensor), "exact").lifetime
        assert loss.is_proven
        assert loss.lifetime == pytest.approx(lifetime, abs=1e-6)
        assert aftermath(network, loss.sensor, UNLIMITED).loss.lifetime == pytest.approx(lifetime, abs=1e-6)
        if network.trial.lifetime:
            assert network.leaves_gap[loss.sensor] == (lifetime == 0)
    lifetimes = [round(loss.lifetime, 5) for loss in found]
    assert lifetimes == sorted(lifetimes)


def test_losing_a_corner_of_the_hull_leaves_a_gap_there():
    network = intact(scenario([[0, 0], [1.5, 0], [0, 1.5], [0.5, 0.5]]), UNLIMITED)
    after = aftermath(network, 1, UNLIMITED)
    assert network.leaves_gap.tolist() == [False, True, True, True]
    assert after.place.tolist() == pytest.approx([1.5, 0])
    assert "a gap opens at once" in loss_note(network, after)


def test_the_words_say_what_is_not_proven():
    network = intact(load_sample("three-sensors"), UNLIMITED)
    found, after = list(losses(network, range(3), UNLIMITED)), aftermath(network, 0, UNLIMITED)
    assert "lasts 1 time unit instead of 1.5" in loss_note(network, after)
    assert "Every figure is proven" in losses_note(network, found)
    doubtful = after.loss._replace(upper_bound=1.2)
    assert "At most 1.2" in loss_note(network, after._replace(loss=doubtful))
    assert "Not all is proven" in losses_note(network, [doubtful])
