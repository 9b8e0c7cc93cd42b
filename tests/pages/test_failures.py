"""Plan: what if one fails?"""

from snlp_core.analysis.planner.failures import intact
from snlp_core.files.stored.samples import load_sample
from snlp_core.runtime.budget import UNLIMITED
from tests.pages.apps import opened, text_of
from tests.support import scenario


def failures_of(case):
    app = opened("plan", case)
    app.session_state["visit"].views["plan"] = "failures"
    return app.run()


def test_it_opens_on_the_costliest_sensor_and_then_keeps_the_users_choice():
    case = load_sample("nests")
    app = failures_of(case)
    costliest = app.dataframe[0].value["Sensor"][0]
    assert costliest != case.ids[intact(case, UNLIMITED).suspects[0]]
    assert f"Without {costliest}," in text_of(app)
    app.main.selectbox[0].set_value(0).run()
    assert f"Without {case.ids[0]}," in text_of(app)


def test_it_says_that_the_hull_stays_fixed():
    app = failures_of(scenario([[0, 0], [1, 0], [0, 1]], reach=2))
    assert "The ground to be watched stays fixed: the hull of all the sensors" in text_of(app)
