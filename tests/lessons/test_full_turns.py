from dataclasses import replace

import numpy as np
import pytest

from snlp_core.analysis.study import solve_and_study
from snlp_core.files.stored.samples import load_sample
from snlp_core.lessons.guides import overdrawn_note
from snlp_core.lessons.shortcuts import full_turns
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED


@pytest.mark.parametrize(
    ("sample", "settings", "factor"),
    [("meadow", Settings(k=4, delta=0.6), 4 / 13), ("orchard", Settings(epsilon=0.5), 0.5)],
)
def test_without_the_factor_only_shared_sensors_are_overdrawn(sample, settings, factor):
    found = solve_and_study(load_sample(sample), settings, UNLIMITED)
    turns, stages = full_turns(found), found.result.stages
    assert turns.study.result.lifetime * factor == pytest.approx(found.result.lifetime)
    drain = (stages.loads.shift_counts @ stages.loads.drain / stages.k)[stages.snapping.grid_point_of]
    assert turns.overdrawn.tolist() == np.flatnonzero(drain > 1 + 1e-6).tolist() != []
    assert turns.is_shared[turns.overdrawn].all()
    assert ("The cuts shift, so here every sensor" in overdrawn_note(turns)) == turns.is_shared.all()
    assert (found.verdict.valid, turns.study.verdict.valid, turns.study.verdict.gap) == (True, False, None)


def test_where_nothing_is_shared_the_factor_is_not_needed():
    three = load_sample("three-sensors")
    one_target = replace(three, targets=three.targets[:1])
    turns = full_turns(solve_and_study(one_target, Settings(), UNLIMITED))
    assert (turns.study.verdict.valid, len(turns.overdrawn), turns.is_shared.any()) == (True, 0, False)
