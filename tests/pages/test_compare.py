"""Compare where no cover exists."""

import pytest

from snlp_core.files.stored.samples import load_sample
from snlp_core.model.radio import Radio
from tests.pages.apps import opened, text_of
from tests.support import scenario

OUT_OF_REACH = {
    "an area": load_sample("blind-spot"),
    "targets": scenario([[0, 0]], targets=[[9, 9], [20, 0]]),
}


def has_chart(app):
    return bool(app.get("plotly_chart"))


def button(app, start):
    return next(it for it in app.main.button if it.label.startswith(start))


@pytest.mark.parametrize("case", OUT_OF_REACH)
def test_the_ways_out_stand_in_for_an_empty_chart(case):
    app = opened("compare", OUT_OF_REACH[case])
    assert not has_chart(app)
    assert "No cover exists" in text_of(app)
    assert "nothing to compare" in text_of(app)
    button(app, "Raise range").click().run()
    assert has_chart(app)
    assert "No cover exists" not in text_of(app)


def test_the_chart_stays_where_the_extra_range_closes_the_gap():
    app = opened("compare", scenario([[0, 0]], targets=[[1.01, 0]]))
    assert has_chart(app)
    assert "No cover exists" in text_of(app)
    assert "nothing to compare" not in text_of(app)


def test_a_sink_out_of_reach_is_named():
    app = opened("compare", scenario([[5, 0]], targets=[[5.5, 0]], radio=Radio(sinks=[[0, 0]], range=2)))
    assert not has_chart(app)
    assert "1 sensor can reach no sink" in text_of(app)


def test_side_by_side_offers_the_ways_out_too():
    app = opened("compare", OUT_OF_REACH["targets"])
    app.session_state["visit"].views["compare"] = "pair"
    assert "No cover exists" in text_of(app.run())
    button(app, "Raise range").click().run()
    assert "No cover exists" not in text_of(app)
