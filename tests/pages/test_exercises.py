import pytest

from snlp_core.files.stored.samples import load_sample
from snlp_core.lessons.exercises import ByHand
from tests.pages.apps import opened, text_of


def exercise_on(page):
    app = opened(page, load_sample("three-sensors"))
    app.session_state["visit"].views[page] = "exercise"
    return app.run()


def labelled(controls, label):
    return next(it for it in controls if it.label == label)


def choose_sensors(app, sensors):
    labelled(app.pills, "Sensors (or click them)").set_value(list(sensors)).run()


def a_cover():
    return max(ByHand.of(1).best.covers, key=len).tolist()


@pytest.mark.parametrize("duration", [0.0, -1.0, 0.001, 101.0])
def test_a_duration_out_of_range_is_refused_and_nothing_runs(duration):
    app = exercise_on("schedule")
    choose_sensors(app, a_cover())
    labelled(app.number_input, "For how long").set_value(duration)
    labelled(app.button, "Run it").click().run()
    assert f"The duration must be from 0.01 to 100, not {duration:g}." in text_of(app)
    assert "So far" not in text_of(app)


def test_a_complaint_goes_once_the_answer_changes():
    app = exercise_on("schedule")
    choose_sensors(app, a_cover()[:1])
    labelled(app.button, "Run it").click().run()
    assert "unwatched" in text_of(app)
    choose_sensors(app, a_cover())
    assert not app.main.warning

    labelled(app.number_input, "For how long").set_value(3.0)
    labelled(app.button, "Run it").click().run()
    assert "battery" in app.main.warning[0].value
    labelled(app.number_input, "For how long").set_value(1.0).run()
    assert not app.main.warning
    labelled(app.button, "Run it").click().run()
    assert "Valid. It lasts 1," in text_of(app)


@pytest.mark.parametrize(
    ("name", "value", "complaint"),
    [
        ("ε", 0.0, "ε must be from 0.01 to 1, not 0."),
        ("δ", 15.0, "δ must be from 0 to 1, not 15."),
        ("δ", 1e-9, "δ (delta) must be 0, for no snapping, or from"),
    ],
)
def test_a_guarantee_out_of_range_is_refused(name, value, complaint):
    app = exercise_on("tradeoffs")
    labelled(app.number_input, name).set_value(value)
    labelled(app.button, "Check").click().run()
    assert complaint in app.main.warning[0].value
    assert labelled(app.number_input, "Instance").value == 1


def test_a_near_miss_is_shown_with_the_digits_that_make_it_one():
    app = exercise_on("tradeoffs")
    labelled(app.number_input, "ε").set_value(0.251)
    labelled(app.number_input, "δ").set_value(0.05)
    labelled(app.button, "Check").click().run()
    assert labelled(app.number_input, "ε").proto.format % 0.251 == "0.251"
    assert "it guarantees only 74.9%" in text_of(app)
