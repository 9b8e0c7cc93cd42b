import pytest

from pages.ui.panels import tables
from snlp_core import InputError
from snlp_core.files.stored.samples import load_sample
from tests.pages.apps import labelled, opened
from tests.pictures import hall


def test_the_backdrop_takes_a_width_and_a_turn_by_keyboard():
    app = opened("design", hall())
    visit = app.session_state["visit"]
    app.number_input("backdrop_width").set_value(50).run()
    app.number_input("backdrop_turn").set_value(30).run()
    app.number_input("backdrop_width").set_value(0).run()
    assert "width must be above 0" in visit.error
    assert (round(visit.scenario.backdrop.width, 9), round(visit.scenario.backdrop.turn, 9)) == (50, 30)


def importing(text):
    app = opened("design", load_sample("three-sensors"), "import", {"paste_sensors_0": text})
    return app.session_state["visit"], app


def test_each_choice_about_a_file_has_a_control():
    rows = [
        "a,0,0,3.5,ok",
        "b,8,49,3.9,ok",
        "b,8,49,3.6,ok",
        "c,8.00001,49,4,repair",
        "d,8,49.00001,4,retired",
    ]
    visit, app = importing("\n".join(["id,lon,lat,Battery (V),status", *rows]))
    assert "Which rows count" in app.error[0].value
    labelled(app.multiselect, "Rows that count").set_value(["ok", "repair"]).run()
    assert "holds volts" in app.error[0].value
    for label, value in {"A full battery": 100, "Volts when empty": 3, "Volts when full": 4}.items():
        labelled(app.number_input, label).set_value(value).run()
    labelled(app.selectbox, "Unit of time").set_value("days").run()
    labelled(app.selectbox, "Of a sensor").set_value("first").run()
    assert not labelled(app.checkbox, "0, 0").value
    labelled(app.button, "Use these").click().run()
    assert (visit.scenario.batteries.round(6).tolist(), visit.scenario.time_unit) == ([90, 100], "days")


def test_the_tables_read_a_decimal_comma_or_refuse_it():
    case = load_sample("three-sensors")
    sensors, points = tables._sensor_table(case), tables._point_table(case)
    sensors.loc[0, "battery"] = "12,5"
    assert tables.from_tables(case, sensors, points, as_targets=True).scenario.batteries[0] == 12.5
    sensors.loc[1, "x"] = "1,250"
    with pytest.raises(InputError, match=r"Row 2 of the sensors, x: '1,250' may be"):
        tables.from_tables(case, sensors, points, as_targets=True)
