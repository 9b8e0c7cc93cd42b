"""The offline lesson's settings, views and text, with no browser."""

import math
from dataclasses import replace
from html import unescape

import pytest

from snlp_core.analysis.bottleneck import bottleneck_bound
from snlp_core.analysis.families import field
from snlp_core.analysis.sweep import grid, sweep_outcomes
from snlp_core.files.stored.samples import load_sample
from snlp_core.methods.solving import run_method
from snlp_core.model.backdrop import Backdrop, Picture
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.runtime.notes import notes_to
from snlp_core.runtime.workers import SERIAL
from snlp_core.views.lesson import markup
from snlp_core.views.lesson.packing import Packer
from snlp_core.views.lesson.runs import Offer, first_run, offer_for, runs_of
from snlp_core.views.lesson.stages import stage_chapters, stage_views
from snlp_core.views.lesson.tradeoffs import tradeoff_views
from snlp_core.views.scenes.sweep_scene import heat_map
from tests.support import scenario

TRIANGLE = load_sample("three-sensors")


def run_of(case, **settings):
    return first_run(case, Settings(**settings), UNLIMITED, SERIAL)


def views_of(case, **settings):
    bottleneck = bottleneck_bound(case, UNLIMITED)
    return stage_views(run_of(case, **settings), [], 4, bottleneck, UNLIMITED, is_example=False)


def small(sample, *features):
    case = load_sample(sample)
    assert set(features) <= case.features
    return replace(case, hardware=replace(case.hardware, warm_up=0.0))


@pytest.mark.parametrize(
    ("make", "settings", "words"),
    [
        (lambda: small("courtyard", "obstacles", "views"), {}, "Lemma 1 fails behind a wall"),
        (lambda: small("floors", "heights", "watchers"), {}, "None merge"),
        (lambda: small("landfill", "sleep", "reserve"), {}, "set aside"),
        (lambda: replace(TRIANGLE, levels=load_sample("vineyard").levels), {}, "narrowest level"),
        (lambda: load_sample("blind-spot"), {"delta": 0}, "There is no schedule to play"),
        (lambda: load_sample("nests"), {"tiling": "hexagon", "k": 4}, "All hexagons work at once"),
        (lambda: TRIANGLE, {"epsilon": 1}, "scales every duration"),
    ],
)
def test_every_step_has_a_view_that_says_what_is_special(make, settings, words):
    views = views_of(make(), **settings)
    assert set(views) == {step["view"] for chapter in stage_chapters("square") for step in chapter["steps"]}
    assert words in " ".join(exhibit["notes"] for view in views.values() for exhibit in view["exhibits"])
    assert Packer().text(views)  # It refuses what JSON cannot hold.


def test_the_theorem_names_the_bound_that_the_exact_solver_proves():
    meadow = load_sample("meadow")
    bound = run_method(meadow, Settings(method="exact"), UNLIMITED).upper_bound
    proof = views_of(meadow, k=4, delta=0.6)["schedule/why"]["exhibits"][0]["notes"]
    assert f"lasts more than <b>{bound:g} days</b>" in proof


def test_the_offer_holds_the_user_s_setting_and_a_small_k():
    offer = offer_for(run_of(TRIANGLE, epsilon=0.3, delta=0.15))
    assert offer.first in offer.settings
    assert [(it.epsilon, it.k) for it in offer.settings if it.delta == 0.15][2:] == [
        (0.2, None),
        (0.3, None),
        (0.35, None),
        (0.5, None),
        (0.75, None),
        (0.3, 4),
    ]


def test_among_walls_only_delta_0_is_on_offer():
    assert offer_for(run_of(load_sample("courtyard"), delta=0.5)).deltas == [0]


def test_a_large_site_gets_fewer_settings():
    crowd = scenario([[index / 600, 0] for index in range(600)], targets=[[0.5, 0.5]])
    assert len(offer_for(run_of(crowd)).settings) == 16


def test_the_map_is_that_of_the_app_s_sweep():
    case = load_sample("meadow")
    epsilons, deltas = [0.2, 0.5], [0.2, 1.0]
    first = run_of(case)
    studies = runs_of(first, Offer(first.settings, epsilons, deltas), UNLIMITED, SERIAL)
    ours = tradeoff_views(studies, UNLIMITED)[studies.index(first)]["exhibits"][0]["picture"]
    outcomes = list(sweep_outcomes(case, grid(Settings(), epsilons, deltas), UNLIMITED))

    def untimed(picture):
        measures = [it for it in picture["measures"] if it["key"] != "seconds"]
        return {**picture, "measures": measures, "summaries": None}

    assert untimed(ours) == untimed(heat_map(case, outcomes, epsilons, deltas, Settings()))


def test_a_delta_at_which_the_site_is_too_dense_is_left_out():
    crowd = replace(field(3500, side=1.2), area=None)
    first = run_of(crowd, delta=1)
    assert bottleneck_bound(crowd, UNLIMITED) == math.inf
    said = []
    with notes_to(said.append):
        studies = runs_of(first, Offer(first.settings, [0.2], [0, 1]), UNLIMITED, SERIAL)
    assert {it.settings.delta for it in studies} == {1}
    assert said[0].startswith("The lesson leaves out δ = 0. Too many discs")


def test_a_backdrop_is_stored_once():
    source = "data:image/png;base64," + "".join(f"{hash((it, it)):x}" for it in range(8000))
    backdrop = Backdrop(Picture(source, 1, 1), (0, 1), (1, 1))
    bare, with_backdrop = (
        Packer().text(views_of(it)) for it in (TRIANGLE, replace(TRIANGLE, backdrop=backdrop))
    )
    assert len(source) / 4 < len(with_backdrop) - len(bare) < len(source)


@pytest.mark.parametrize("words", ["*a* **b**", "<img src=x>", "a\\", "&lt;", "x\n\n1. y"])
def test_a_user_s_words_stay_text_in_a_lemma(words):
    html = markup.from_markdown(f"**{markup.as_markdown(words)}**")
    inner = html.removeprefix("<p><b>").removesuffix("</b></p>")
    assert "<" not in inner
    assert unescape(inner) == " ".join(words.split())
