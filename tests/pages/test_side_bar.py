"""The side bar shows only the controls that act on the view."""

import pytest

from snlp_core.files.stored.samples import load_sample
from tests.pages.apps import control, opened

SITE = {"scenario", "range"}
CUTS = {"delta", "by_hand", "epsilon", "tiling"}
BY_HAND = {"k", "k_from_epsilon"}


def keys_in(block):
    controls = [*block.selectbox, *block.number_input, *block.slider, *block.toggle]
    buttons = [it for it in block.button if it.label == "Let ε decide k"]
    return {it.key for it in controls + buttons}


@pytest.mark.parametrize(
    ("slide", "settings", "shown"),
    [
        ("design/draw", {}, SITE | {"share"}),
        ("snap/grid", {}, SITE | {"delta"}),
        ("covers/squares", {}, SITE | CUTS | {"inner"}),
        ("covers/squares", {"k": 4}, SITE | CUTS - {"epsilon"} | BY_HAND | {"inner"}),
        ("covers/squares", {"k": 4, "inner": "garg-konemann"}, SITE | CUTS | BY_HAND | {"inner"}),
        ("schedule/play", {}, SITE | CUTS | {"share", "method", "inner", "scaling"}),
        ("schedule/play", {"method": "exact"}, SITE | {"share", "method"}),
        ("schedule/play", {"method": "garg-konemann", "k": 4}, SITE | {"share", "method", "epsilon"}),
        ("partitions/slip", {}, {"delta"}),
        ("hardness/prices", {}, set()),
    ],
)
def test_the_controls_of_a_view(slide, settings, shown):
    page, view = slide.split("/")
    bar = opened(page, load_sample("three-sensors"), view, **settings).sidebar
    assert keys_in(bar) == shown


@pytest.mark.parametrize(("settings", "for_k"), [({}, "epsilon"), ({"k": 4}, "k_from_epsilon")])
def test_one_control_decides_k_until_more_is_unfolded(settings, for_k):
    bar = opened("schedule", load_sample("three-sensors"), "play", **settings).sidebar
    unfolded = keys_in(bar) - keys_in(bar.expander[0])
    assert unfolded == SITE | {"share", "method", "delta", for_k}


def test_one_click_gives_k_back_to_epsilon():
    app = opened("schedule", load_sample("three-sensors"), "play", k=4, epsilon=0.5)
    app.sidebar.button("k_from_epsilon").click().run()
    assert app.session_state["visit"].settings.k is None
    assert not control(app.sidebar.toggle, "by_hand").value
    assert "This ε gives k = 20." in [caption.value for caption in app.sidebar.caption]
