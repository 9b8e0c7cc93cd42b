"""The least reserve, and a spare watcher."""

from dataclasses import replace

import pytest

from snlp_core.analysis.decisions.remedies import remedies
from snlp_core.analysis.decisions.ways_out import first_answer
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.risk.replay import replay
from snlp_core.model.hardware import Hardware
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.wording.risk import remedy_label, shortfall_note
from tests.support import scenario


def on_one_spot(count):
    return scenario([[0, 0]] * count, 10, targets=[[0.5, 0]])


def replayed(case, hazards):
    today = first_answer(case, UNLIMITED)
    return today, replay(case, today.result, hazards)


def remedies_for(case, hazards):
    return remedies(*replayed(case, hazards), UNLIMITED)


@pytest.mark.parametrize(("count", "spread"), [(1, 0.1), (1, 0.6), (5, 0.1), (3, 0.255)])
def test_the_reserve_is_the_least_whole_percent_that_is_safe(count, spread):
    case = on_one_spot(count)
    (remedy,) = remedies_for(case, Hazards(spread))
    reserve = remedy.study.scenario.hardware.reserve
    assert remedy.is_safe
    assert remedy.risk.lifetime == pytest.approx(10 * count * (1 - reserve))
    assert not replayed(replace(case, hardware=Hardware(reserve=reserve - 0.01)), Hazards(spread))[1].is_safe


def test_a_safe_timetable_needs_none():
    assert remedies_for(replace(on_one_spot(2), hardware=Hardware(reserve=0.1)), Hazards(0.1)) == []


def test_a_second_watcher_helps_where_a_reserve_cannot():
    case = on_one_spot(2)
    reserve, watcher = remedies_for(case, Hazards(0.1, 0.1))
    assert (reserve.is_safe, watcher.is_safe) == (False, True)
    assert (watcher.study.scenario.watchers, watcher.risk.hazards.spare_watchers) == (2, 1)
    assert remedy_label(case, watcher).startswith("Add a second watcher and a reserve of")
    assert shortfall_note(case, [reserve, watcher]) == ""


@pytest.mark.parametrize(
    ("count", "words"),
    [(1, "With a second watcher no cover exists"), (4, "Neither a reserve nor a second watcher")],
)
def test_it_says_what_cannot_be_done(count, words):
    case = on_one_spot(count)
    assert words in shortfall_note(case, remedies_for(case, Hazards(0.1, 0.7)))
