"""The side bar shows only the controls that act on the view."""

import pytest

from snlp_core.files.stored.samples import load_sample
from tests.pages.apps import opened

SITE = {"scenario", "range"}
CUTS = {"delta", "by_hand", "epsilon", "tiling"}


@pytest.mark.parametrize(
    ("slide", "settings", "shown"),
    [
        ("design/draw", {}, SITE | {"share"}),
        ("snap/grid", {}, SITE | {"delta"}),
        ("covers/squares", {}, SITE | CUTS | {"inner"}),
        ("covers/squares", {"k": 4}, SITE | CUTS - {"epsilon"} | {"inner", "k"}),
        ("covers/squares", {"k": 4, "inner": "garg-konemann"}, SITE | CUTS | {"inner", "k"}),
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
    assert {it.key for it in [*bar.selectbox, *bar.number_input, *bar.slider, *bar.toggle]} == shown
