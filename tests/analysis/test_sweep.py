import csv
import math
import threading
from dataclasses import replace

import numpy as np
import pytest
import shapely

import snlp_core
from snlp_core import InputError, solve, verify
from snlp_core.analysis.families import field
from snlp_core.analysis.sweep import grid, optimum, sweep
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.model.settings import SCALINGS, Settings
from snlp_core.paper import squares
from snlp_core.runtime.budget import UNLIMITED, Budget
from tests.support import CASES, scenario, with_sensors

CASE = field(150)
PAIR = scenario([[0, 0.5], [0, 0.51]], targets=[[0, 1]])


@pytest.mark.parametrize("inner", ["exact", "garg-konemann"])
def test_each_cell_equals_a_solve_of_its_own(inner):
    cells = list(sweep(CASE, grid(Settings(inner=inner), [0.3, 0.9], [0, 0.4]), UNLIMITED))
    assert [cell[:2] for cell in cells] == [(0.3, 0), (0.9, 0), (0.3, 0.4), (0.9, 0.4)]
    for cell in cells:
        results = [
            solve(CASE, epsilon=cell.epsilon, delta=cell.delta, scaling=it, inner=inner) for it in SCALINGS
        ]
        assert [cell.paper, cell.tight, cell.optimal] == pytest.approx([it.lifetime for it in results])
        assert (cell.lifetime, cell.range_needed) == (
            results[0].lifetime,
            verify(CASE, results[0]).range_needed,
        )
        assert cell.unscaled <= optimum(CASE, cell.delta, UNLIMITED).upper_bound * (1 + 1e-9)


def test_cells_share_their_squares(monkeypatch):
    calls, real = [], squares.coverage_of
    monkeypatch.setattr(squares, "coverage_of", lambda *given: calls.append(1) or real(*given))
    cells = list(sweep(CASE, grid(Settings(), [0.1, 0.2, 0.5], [0.2]), UNLIMITED))
    assert len(calls) == cells[0].squares == cells[2].squares


def test_a_cancelled_sweep_keeps_what_it_has():
    cancel, cells = threading.Event(), []
    for cell in sweep(CASE, grid(Settings(), [0.1, 0.2, 0.5], [0.2]), Budget(cancel=cancel)):
        cells.append(cell)
        cancel.set()
    assert [cell.stop for cell in cells] == ["finished"]


def crowd():
    """Put a sensor on every point of the grid of δ = 1, so that the squares are as full as can be."""
    line = np.arange(-1.5, 8, 0.5)
    return scenario(np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2), area=shapely.box(0, 0, 6, 6))


@pytest.mark.parametrize(("tiling", "cap", "filled"), [("square", 13**2, 0.65), ("hexagon", 13 * 13, 0.55)])
def test_the_cap_holds_the_fullest_square_closely(tiling, cap, filled):
    case = crowd()
    stages = solve(case, k=3, delta=1, tiling=tiling, inner="greedy").stages
    points = shapely.points(stages.snapping.grid_points)
    counted = max((shapely.distance(it.piece, points) < 1.5 - 1e-6).sum() for it in stages.squares)
    assert (stages.most_grid_points, stages.grid_point_cap) == (counted, cap)
    assert filled * cap < counted <= cap


@pytest.mark.parametrize(("sample", "fineness"), [("meadow", 2), ("nests", 4)])
def test_the_cap_follows_its_formula(sample, fineness):
    for cell in sweep(load_sample(sample), grid(Settings(), [0.3, 1], [0.3, 1]), UNLIMITED):
        across = math.floor((cell.k + 2 + cell.delta) * fineness / cell.delta + 1e-9) + 1
        assert 0 < cell.places <= cell.place_cap == across**2


@pytest.mark.parametrize(
    ("case", "delta"),
    [
        (PAIR, 0),
        (with_sensors(PAIR, range=[1, 0.9]), 0.5),
        (with_sensors(PAIR, view=90), 0.5),
        (replace(PAIR, watchers=2), 0.5),
    ],
)
def test_there_is_no_cap_where_sensors_need_not_merge(case, delta):
    (cell,) = sweep(case, grid(Settings(), [0.5], [delta]), UNLIMITED)
    assert (cell.places, cell.place_cap) == (2, math.inf)


def test_a_grid_refuses_too_many_cells():
    with pytest.raises(InputError, match="limit is 400"):
        grid(Settings(), [0.5] * 21, [0.5] * 20)


def test_with_sleep_drain_the_command_and_python_say_what_is_not_exact(snlp, tmp_path):
    sleepy = with_sensors(PAIR, sleep=0.1)
    words = "“unscaled”, “paper” and “optimal” are estimates"
    with pytest.warns(RuntimeWarning, match=words):
        snlp_core.sweep(sleepy, epsilon=0.5, delta=0, scaling="tight")
    for case in (sleepy, PAIR):
        (tmp_path / "a.json").write_text(scenario_text(case), encoding="utf-8")
        run = snlp("sweep", tmp_path / "a.json", "--epsilon", "0.5", "--delta", "0", "--scaling", "tight")
        assert (run.code, words in " ".join(run.err.split())) == (0, case is sleepy)


def test_the_command(snlp, tmp_path):
    run = snlp(
        "sweep",
        CASES / "scenarios" / "triangle.json",
        "--epsilon",
        "0.1,0.5",
        "--delta",
        "0,0.5",
        "--out",
        tmp_path / "a.csv",
    )
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text(encoding="utf-8").splitlines()))
    assert (run.code, run.out, "4 of 4 cells" in run.err) == (0, "", True)
    assert [(float(it["epsilon"]), float(it["range"])) for it in rows] == [
        (0.1, 1),
        (0.5, 1),
        (0.1, 1.5),
        (0.5, 1.5),
    ]
    assert float(rows[0]["lifetime"]) >= 0.9 * 1.5 - 1e-9


@pytest.mark.parametrize(
    ("epsilon", "complaint"),
    [
        ("0.1,x", "'x'"),
        ("", "at least one"),
        ("0.1,2", "not 2"),
        ("nan", "not nan"),
        (",".join(f"0.1{it}1" for it in range(99)), "limit is 400"),
    ],
)
def test_bad_values(snlp, tmp_path, epsilon, complaint):
    run = snlp(
        "sweep", CASES / "scenarios" / "triangle.json", "--epsilon", epsilon, "--out", tmp_path / "a.csv"
    )
    assert (run.code, complaint in run.err, list(tmp_path.iterdir())) == (2, True, [])
