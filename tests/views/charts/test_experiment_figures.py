"""An experiment's figures: what their means are, and what they say of them."""

from xml.etree import ElementTree

import pytest

from snlp_core.analysis.experiments.means import Optima, mean_of, mean_seconds
from snlp_core.analysis.experiments.runs import Row
from snlp_core.views.charts.experiment_figures import FIGURES, UnsupportedError
from snlp_core.views.charts.svg_plot import Axis, Drawing


def row(method, lifetime, seed=0, **cells):
    usual = {"sensors": 100, "upper_bound": lifetime, "stop": "optimal", "verified": True, "time_limit": 4}
    usual |= {"seconds": 3.0, "cpu_seconds": 1.0}
    return Row("field", seed=seed, method=method, lifetime=lifetime, **usual | cells)


def paper(lifetime, seed=0, **cells):
    return row("paper", lifetime, seed, **{"epsilon": 0.2, "delta": 0.5, "stop": "finished"} | cells)


def words(name, rows):
    return " ".join(" ".join(ElementTree.fromstring(FIGURES[name](rows)).itertext()).split())


def test_an_interval_is_student_s():
    mean = mean_of([row("exact", it) for it in (1, 2, 3, 4, 5)], lambda it: it.lifetime)
    margin = 2.776445 * (2.5 / 5) ** 0.5
    assert mean[:4] == pytest.approx((3, 3 - margin, 3 + margin, 5))
    assert mean_of([row("exact", 7)], lambda it: it.lifetime)[:4] == (7, 7, 7, 1)


def test_time_is_the_processor_s_where_it_is_known():
    assert mean_seconds([row("exact", 1, cpu_seconds=it) for it in (1, 100)]).value == pytest.approx(10)
    assert mean_seconds([row("mine", 1, cpu_seconds=None)]).value == pytest.approx(3)
    assert "mine (wall time)" in words("methods.svg", [row("mine", 1, cpu_seconds=None)])


def test_the_optimum_is_the_exact_solver_s_bound_on_that_instance_and_at_that_range():
    rows = [
        row("exact", 8, upper_bound=10, stop="time limit"),
        row("exact-stretched", 20, delta=0.5),
        row("exact", 0, seed=1, stop="no cover"),
        row("exact", 5, seed=2, verified=False),
    ]
    assert [Optima(rows, at_range_used=it).ratio(paper(12)) for it in (False, True)] == [1.2, 0.6]
    assert [paper(12, seed) in Optima(rows) for seed in range(4)] == [True, False, False, False]
    assert "upper bound; gap ≤ 20%" in words("lifetime.svg", [*rows, paper(12)])
    assert "optimum proven" in words("same-range.svg", [*rows, paper(12)])


def test_a_marker_stands_at_the_mean_of_each_seed_s_ratio(monkeypatch):
    markers, guides = [], []
    monkeypatch.setattr(Drawing, "marker", lambda _, x, y, *rest, **style: markers.append((y, style)))
    monkeypatch.setattr(Drawing, "guide", lambda _, points, series: guides.append(points[0][1]))
    FIGURES["lifetime.svg"]([row("exact", 1), paper(1), row("exact", 9, 1), paper(18, 1, stop="time limit")])
    (optimum, floor), (height, style) = guides, markers[-1]
    assert 1 + 0.2 * (optimum - height) / (floor - optimum) == pytest.approx(1.5)
    assert style == {"is_hollow": True}


def test_the_caption_says_what_the_means_rest_on():
    rows = [row("exact", 5), paper(6)]
    assert "One seed gives no confidence interval" in words("lifetime.svg", rows)
    rows += [row("exact", 4, 1), paper(3, 1, stop="time limit"), Row("field", 100, 2, "paper")]
    caption = words("lifetime.svg", rows)
    for part in ("2 seeds, with 95% confidence intervals (Student's t)", "limit of 4 s", "Left out: 1 run"):
        assert part in caption


def test_the_methods_state_their_range_and_a_user_s_name_stays_text():
    found = words("methods.svg", [paper(6, scaling="tight"), row("<b>&\x01", 2)])
    assert "δ = 0.5, scaling tight: range 1.5 <b>&: range 1" in found
    assert "optimum" not in found


@pytest.mark.parametrize("name", FIGURES)
def test_no_figure_comes_of_failed_runs(name):
    with pytest.raises(UnsupportedError):
        FIGURES[name]([Row("field", size, 0, "exact") for size in (10, 20)])


@pytest.mark.parametrize("highest", [0, 1e-4, 0.3, 1, 1.01, 2.5, 7, 999])
def test_an_axis_holds_its_values(highest):
    assert Axis.from_zero(highest).holds(highest)


def test_the_command_draws_what_the_rows_support_and_names_the_rest(snlp, tmp_path):
    folder = tmp_path / "new" / "figures"
    flags = ["experiment", "--family", "field", "--seeds", 2, "--workers", 1, "--figures", folder]
    flags += ["--out", tmp_path / "runs.csv"]
    assert "time.svg is left out: it needs two sizes" in snlp(*flags, "--sensors", 20).err
    assert sorted(it.name for it in folder.iterdir()) == ["lifetime.svg", "methods.svg"]
    assert "left out" not in snlp(*flags, "--sensors", 30, "--method", "paper,exact-stretched").err
    assert [ElementTree.parse(folder / name).getroot().tag[-3:] for name in FIGURES] == ["svg"] * 4
