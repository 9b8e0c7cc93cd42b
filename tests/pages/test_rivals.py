"""The slice and the note on batteries appear only where they matter."""

from snlp_core.files.stored.samples import load_sample
from snlp_core.methods.registry import METHODS
from tests.pages.apps import opened


def has_slice(app):
    return "slice" in [box.key for box in app.number_input]


def notes_on_batteries(app):
    return [it.value for it in [*app.caption, *app.warning] if "equal batteries" in it.value]


def test_the_slice_comes_with_the_greedy():
    app = opened("schedule", load_sample("three-sensors"))
    assert not has_slice(app)
    app.selectbox("method").set_value("greedy").run()
    app.number_input("slice").set_value(0.5).run()
    assert app.session_state["visit"].settings.slice == 0.5
    assert notes_on_batteries(app) == []


def test_on_compare_both_follow_the_methods_shown():
    app = opened("compare", load_sample("nests"))
    assert (has_slice(app), len(notes_on_batteries(app))) == (True, 1)
    visit = app.session_state["visit"]
    visit.views["compare"] = "pair"
    for left, shown in (("disjoint", (False, 1)), ("greedy", (True, 1)), ("exact", (False, 0))):
        visit.focus["left"] = list(METHODS).index(left)
        assert (has_slice(app.run()), len(notes_on_batteries(app))) == shown
