"""The pages that solve, on sites with hardware: each runs, and says what its figures leave out."""

from dataclasses import replace

import numpy as np
import pytest

from snlp_core.files.stored.samples import load_sample
from snlp_core.model.hardware import Hardware
from snlp_core.model.levels import Level, Levels
from snlp_core.model.radio import Radio
from tests.pages.apps import opened, text_of

TRIANGLE = load_sample("three-sensors")
RESERVE = replace(TRIANGLE, hardware=Hardware(reserve=0.2))
SLEEP = replace(TRIANGLE, hardware=Hardware(sleep=0.05))
ALL_THREE = replace(TRIANGLE, hardware=Hardware(0.05, 0.2, 0.01))
EVERY_MODEL = replace(
    ALL_THREE,
    share=0.6,
    levels=Levels((Level(0.9, 0.5), Level(1, 1))),
    radio=Radio(sinks=np.zeros((1, 2)), range=3.0),
)
CASES = {"reserve": RESERVE, "sleep": SLEEP, "all three": ALL_THREE, "every model": EVERY_MODEL}


def shown(name, page, view):
    app = opened(page, CASES[name], view)
    assert not app.exception
    assert not app.error
    return app


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "page", "view", "words"),
    [
        ("reserve", "snap", "grid", "smaller batteries, with the reserve set aside"),
        ("reserve", "overview", "limits", "less their reserve, add up to 1.6"),
        ("reserve", "plan", "failures", "lasts 0.8 time units instead of 1.2"),
        ("sleep", "schedule", "play", "All this is about the smaller batteries"),
        ("sleep", "tradeoffs", "heat", "an optimum is only the best schedule found"),
        ("sleep", "compare", "table", "batteries that have it set aside"),
        ("all three", "partitions", "shifts", "This page shows it without a warm-up"),
        ("all three", "beyond", "hexagons", "This page shows it without a warm-up"),
        ("all three", "compare", "table", "cannot pay for a warm-up"),
        ("all three", "overview", "limits", "The solves count the sleep drain and warm-ups"),
        ("all three", "plan", "failures", "the best schedule found with your hardware lasts 0.8"),
        ("all three", "plan", "add", "with your hardware"),
        ("every model", "covers", "covers", "watching everything, and without radio, and without a warm-up"),
        ("every model", "overview", "limits", "The solves count the sleep drain and warm-ups"),
    ],
)
def test_it_says_what_its_figures_assume(name, page, view, words):
    assert words in text_of(shown(name, page, view))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "has_wake"), [("sleep", False), ("all three", True), ("every model", True)])
def test_the_timetable_has_a_column_wake_just_with_a_warm_up(name, has_wake):
    assert ("wake" in shown(name, "schedule", "timetable").dataframe[0].value.columns) == has_wake
