import threading
from dataclasses import replace

import pytest

from pages.ui.session import ahead
from pages.ui.session.solves import Solve
from pages.ui.session.state import Visit
from snlp_core.analysis.study import solve_and_study
from snlp_core.methods.registry import essential
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED


@pytest.fixture
def alone(monkeypatch):
    """A visit on a server that has seen nobody else, and the study that it shows."""
    monkeypatch.setattr(ahead, "traffic", ahead.Traffic())
    monkeypatch.setattr(ahead, "_LONGEST_WORK", 600)
    monkeypatch.setattr(ahead, "_SLOWEST_SOLVE", 600)
    monkeypatch.setattr(ahead, "_QUIET_SECONDS", 600)
    ahead.compiled.wait()
    ahead.traffic.note_run("me")
    visit = Visit(settings=Settings(time_limit=5.0))
    visit.open_sample("three-sensors")
    return visit, solve_and_study(visit.scenario, essential(visit.settings), UNLIMITED)


def steps(settings):
    return [(it.epsilon, it.delta) for it in settings]


def test_neighbours_stay_on_the_sliders_and_change_the_solve():
    assert steps(ahead.neighbours(Settings(epsilon=1, delta=0))) == [(0.99, 0), (1, 0.01)]
    assert ahead.neighbours(Settings(method="exact")) == []


def test_a_lone_visitor_gets_a_verified_study_for_each_step(alone):
    settings, studies = zip(*ahead.studies_ahead(*alone, "me"), strict=True)
    assert steps(settings) == [(0.21, 0.2), (0.19, 0.2), (0.2, 0.21), (0.2, 0.19)]
    assert steps(it.settings for it in studies) == steps(settings)
    assert all(it.verdict.valid for it in studies)


def test_nothing_is_solved_ahead_in_a_class(alone):
    ahead.traffic.note_run("another")
    ahead.traffic.note_run("me")
    assert ahead.studies_ahead(*alone, "me") == []


def test_nothing_is_solved_ahead_of_a_slow_solve(alone):
    visit, shown = alone
    assert ahead.studies_ahead(visit, replace(shown, seconds=601), "me") == []


def test_another_visitors_run_cancels_the_work(alone, monkeypatch):
    cancelled = threading.Event()

    def work(budget):
        ahead.traffic.note_run("another")
        if budget.cancel.wait(60):
            cancelled.set()

    monkeypatch.setattr(ahead, "plain_solve", lambda *_: Solve("never kept", work, None))
    assert ahead.studies_ahead(*alone, "me") == []
    assert cancelled.wait(60)
