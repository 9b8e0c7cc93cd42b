"""The Trade-offs page: its verdicts on a site, Theorem 1's charts, and the links to its folded views."""

import json
import re

import pytest

from pages.ui.panels import sweeping
from pages.ui.session.state import Visit
from pages.ui.shell.links import open_link
from snlp_core import solve
from snlp_core.analysis.bargains import Bargain, both_bargains
from snlp_core.analysis.sweep import grid, sweep
from snlp_core.files.stored.lesson import Lesson, lesson_text
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import SCALINGS, Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.wording.tradeoffs import delta_bargain, no_cover_note
from tests.pages.apps import opened, text_of
from tests.support import ROOT, scenario, with_sensors

MEADOW = load_sample("meadow")
# Far apart in a row: squares part them, and no grid merges them.
ROW = scenario([[3 * it, 0] for it in range(15)], targets=[[3 * it, 0.5] for it in range(15)])
OFFER = "Open a site where both pay"


def following(text):
    visit = Visit()
    open_link(visit, text)
    return visit.view, visit.focus


@pytest.mark.parametrize(
    ("key", "view", "focus"),
    [
        ("heat", "heat", {}),
        ("cost", "heat", {}),
        ("epsilon", "theorem", {"along": 0}),
        ("delta", "theorem", {"along": 1}),
    ],
)
def test_a_link_to_a_folded_view_opens_the_one_that_took_it_over(key, view, focus):
    lesson = Lesson(MEADOW, Settings(), "meadow", "tradeoffs", key, {"row": 2})
    assert following(lesson_text(lesson)) == (view, {"row": 2} | focus)


def test_the_lesson_s_stored_links_open_their_views():
    links = re.findall(
        r"/tradeoffs\?lesson=(\S+)", (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    )
    assert [following(it)[0] for it in links] == ["theorem", "size", "exercise"]
    assert following(links[0])[1]["along"] == 1


@pytest.mark.parametrize(
    ("case", "said", "unsaid"),
    [(MEADOW, "too small for ε", "too sparse"), (ROW, "too sparse for δ", "too small")],
)
def test_a_site_hears_which_setting_saves_it_few_places(case, said, unsaid):
    app = opened("tradeoffs", case, state={"sweep_epsilons": "0.2, 0.75, 1", "sweep_deltas": "0, 1"})
    assert (said in text_of(app), unsaid in text_of(app)) == (True, False)
    assert OFFER in [it.label for it in app.button]


def test_a_verdict_waits_for_its_whole_line_and_takes_two_values():
    epsilons = [0.05, 0.1, 0.75]
    line = list(sweep(ROW, grid(Settings(), epsilons, [0]), UNLIMITED))
    assert both_bargains(line[1:], epsilons, [0], is_over=False) == (None, None)
    assert both_bargains(line[1:], epsilons, [0], is_over=True)[0].saves_places
    assert both_bargains(line, epsilons, [0], is_over=False) == (Bargain(line[0], line[2]), None)


@pytest.mark.parametrize(
    ("places", "seconds", "said"),
    [(50, 4, "rise from 2.00 to 4.00"), (99, 0.2, "fall from 2.00 to 0.20"), (50, 0.2, ""), (99, 1.9, "")],
)
def test_seconds_are_mentioned_where_they_go_against_the_places(places, seconds, said):
    low, high = sweep(ROW, grid(Settings(), [0.5], [0, 1]), UNLIMITED)
    found = Bargain(low._replace(places=96, seconds=2), high._replace(places=places, seconds=seconds))
    evidence = delta_bargain(ROW, found, "square")[1]
    assert evidence.partition("Yet the seconds ")[2].partition(":")[0] == said


def test_a_cover_that_only_the_larger_delta_finds_is_the_headline():
    case = scenario([[0, 0]], targets=[[1.4, 0]])
    cells = list(sweep(case, grid(Settings(), [0.5], [0.5, 1]), UNLIMITED))
    found = both_bargains(cells, [0.5], [0.5, 1], is_over=True)[1]
    assert "makes a cover possible" in delta_bargain(case, found, "square")[0]
    assert no_cover_note(case, cells).startswith("At δ = 0.5 the algorithm finds no cover")


def test_the_cheap_cells_come_first(monkeypatch):
    asked = []
    real = sweeping.sweep_outcomes
    monkeypatch.setattr(
        sweeping, "sweep_outcomes", lambda case, cells, *rest: asked.extend(cells) or real(case, cells, *rest)
    )
    opened("tradeoffs", scenario([[0, 0.123]], targets=[[0, 0]]))
    assert [(it.epsilon, it.delta) for it in asked] == [(1, 0.5), (0.2, 0.5), (1, 0), (0.2, 0)]


def test_the_bars_rise_from_the_floor_through_each_scaling():
    app = opened("tradeoffs", MEADOW, "theorem", state={"sweep_epsilons": "0.2, 0.5"}, delta=0.5)
    lifetimes, places = (json.loads(it.proto.spec)["data"] for it in app.get("plotly_chart"))
    tops = [bar["base"][1] + bar["y"][1] for bar in lifetimes[:4]]
    results = [solve(MEADOW, epsilon=0.5, delta=0.5, scaling=it) for it in SCALINGS]
    floor = 0.5 * solve(MEADOW, "exact").lifetime
    assert lifetimes[0]["name"] == "Floor: (1 − ε) · optimum"
    assert tops == pytest.approx([floor, *(it.lifetime for it in results)])
    assert [it["y"][1] for it in places] == [results[0].stages.most_grid_points, 91**2]
    assert "(⌊(k + 2 + δ)/g⌋ + 1)² places, on a grid of g = δ/2" in text_of(app)


@pytest.mark.parametrize(
    ("case", "delta", "words"),
    [
        (ROW, 0, "At δ = 0 there is no grid"),
        (with_sensors(ROW, range=[1] + [0.9] * 14), 0.5, "unequal ranges"),
    ],
)
def test_where_there_is_no_cap_it_is_said_and_none_is_drawn(case, delta, words):
    app = opened("tradeoffs", case, "theorem", delta=delta)
    assert words in text_of(app)
    assert len(json.loads(app.get("plotly_chart")[1].proto.spec)["data"]) == 1
