"""No page shows a claim that the verifier has refused, or one that is false for its model."""

from dataclasses import replace

import numpy as np
import pytest

from pages.ui.panels import organising
from snlp_core.analysis.sweep import optimum
from snlp_core.errors import OutOfTimeError
from snlp_core.files.stored.samples import load_sample
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.verifier.moments import ShareOverTime
from snlp_core.views.charts.beyond_charts import gap_over_time
from snlp_core.views.web.bundle import PALETTES
from tests.faults import MISJUDGED, claims_in, let_every_sensor_see_everything
from tests.pages.apps import control, opened, text_of
from tests.support import scenario, with_sensors

THREE = load_sample("three-sensors")
# Two cameras in a row. With half as much range again, the far one sees the target too.
CAMERAS = with_sensors(scenario([[0, 0.5], [0, -0.4]], targets=[[0, 1]]), view=90)
SLIDES = [
    "overview/race",
    "overview/limits",
    "overview/share",
    "covers/covers",
    "schedule/play",
    "schedule/timetable",
    "tradeoffs/heat",
    "tradeoffs/theorem",
    "plan/add",
    "plan/failures",
    "compare/table",
    "beyond/hexagons",
]


@pytest.mark.parametrize("slide", SLIDES)
def test_a_refused_schedule_carries_no_claim(slide, monkeypatch):
    let_every_sensor_see_everything(monkeypatch)
    page, view = slide.split("/")
    app = opened(page, MISJUDGED, view)
    alerts = " ".join(it.value for it in [*app.main.error, *app.main.warning])
    assert (list(app.exception), "The verifier refuses" in alerts) == ([], True)
    assert (claims_in(text_of(app)), list(app.metric)) == ([], [])


def killed(case, *dead):
    app = opened("beyond", case, "organise")
    app.session_state["visit"].focus.update({f"dead_{place}": sensor for place, sensor in enumerate(dead)})
    return app.run()


def test_with_every_sensor_dead_the_gap_never_closes_and_the_lifetime_ends_there():
    app = killed(THREE, 0, 1, 2)
    assert "It never closes, so the lifetime ends where it opens, in round 1." in text_of(app)
    assert "At a range of 1.2, 20% more than the stated 1." in text_of(app)
    round_length = (1 - 0.2) / 20
    assert float(app.metric[0].value) == pytest.approx(0.3 * round_length)


def test_the_chart_of_a_gap_draws_its_last_step():
    shares = ShareOverTime(np.array([0, 0.3, 30]), np.array([1.0, 0.0]))
    (steps,) = gap_over_time(shares, 1, 5, PALETTES["light"]).data
    assert (steps.x, steps.y) == ((1, 1.3, 6), (0, 100, 100))


def test_after_a_time_out_the_controls_stay(monkeypatch):
    def times_out(*_):
        raise OutOfTimeError

    monkeypatch.setattr(organising, "simulate", times_out)
    app = killed(replace(THREE, name="Timed out"), 0)
    assert "takes longer than the app allows" in app.error[0].value
    assert control(app.slider, "focus_loss").value == 0
    assert not next(it for it in app.button if it.label == "Revive all").disabled


def test_the_tilings_state_their_range():
    (table,) = opened("beyond", THREE, "hexagons").table
    assert table.value["At range"].tolist() == ["1.2", "1.2"]


def test_among_cameras_the_optimum_still_gains_from_extra_range():
    assert [optimum(CAMERAS, delta, UNLIMITED).lifetime for delta in (0, 0.5)] == pytest.approx([1, 2])


def test_compare_offers_the_epsilon_that_its_bars_use_and_no_delta_that_they_ignore():
    app = opened("compare", CAMERAS, k=4)
    assert [(it.key, it.disabled) for it in app.sidebar.slider] == [("epsilon", False)]


def test_a_timetable_that_needs_more_range_says_so_beside_its_download():
    warning = (
        "At the stated range, expect gaps, often nearly all the time. For one that needs no more, use the"
    )
    shown = [
        warning in text_of(opened("schedule", load_sample("nests"), view, delta=1.0))
        for view in ("play", "timetable")
    ]
    assert shown == [True, False]
