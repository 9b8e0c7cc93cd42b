"""Every view of every page, in every awkward state. No JavaScript runs here; see tests/browser."""

from dataclasses import replace

import pytest

from pages.ui.navigation import PAGES, VIEWS
from pages.ui.panels import organising, run_time
from snlp_core.files.stored.samples import load_sample
from tests.pages.apps import opened, text_of
from tests.support import SHAPES, scenario

SMALL = load_sample("orchard")
STATES = {
    "targets": (load_sample("three-sensors"), {}, None),
    "a real map": (load_sample("montreal"), {"k": 3}, None),
    "empty": (scenario([]), {}, "lace sensors"),
    "no sensors": (scenario([], area=SHAPES["holed"]), {}, "lace sensors"),
    "collinear": (scenario([[0, 0], [1, 1], [2, 2]]), {}, "lace sensors"),
    "hull": (scenario([[0, 0], [1, 0], [0, 1]]), {"method": "exact"}, "convex hull"),
    "uncoverable": (load_sample("blind-spot"), {}, "No cover exists"),
    "uncoverable targets": (scenario([[0, 0]], targets=[[9, 9], [20, 0]]), {"k": 3}, "No cover exists"),
    "empty batteries": (scenario([[0, 0]], [0], area=SHAPES["square"]), {}, "every battery is empty"),
    "a share": (replace(load_sample("three-sensors"), share=0.6), {}, "cannot watch only a share"),
    "a share out of reach": (
        scenario([[0, 0]], area=SHAPES["square"], share=0.9),
        {},
        "cannot watch only a share",
    ),
    "hexagons": (SMALL, {"tiling": "hexagon", "k": 3}, None),
    "no snapping": (SMALL, {"delta": 0.0}, None),
    "epsilon 1": (SMALL, {"epsilon": 1.0}, "ε = 1"),
}
EXPLAIN_THE_STATE = ("overview", "snap", "partitions", "covers", "schedule")


@pytest.mark.parametrize("state", STATES)
@pytest.mark.parametrize("page", PAGES)
@pytest.mark.slow
def test_it_runs_and_says_what_the_user_is_seeing(page, state, monkeypatch):
    monkeypatch.setattr(run_time, "_RUNS", run_time._RUNS[:2])
    monkeypatch.setattr(organising, "_SIZES", (30, 60))
    case, settings, explanation = STATES[state]
    app = opened(page, case, **settings)
    assert not app.exception
    if explanation and page in EXPLAIN_THE_STATE:
        assert explanation in text_of(app)
    for view in list(VIEWS[page])[1:]:
        if view in ("size", "exercise", "slip", "direction", "messages") and state != "targets":
            continue  # These do not depend on the scenario.
        app.session_state["visit"].views[page] = view
        assert not app.run().exception
        assert not app.error
