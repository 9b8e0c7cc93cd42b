import json

import numpy as np
import pytest

from snlp_core import solve
from snlp_core.analysis.sweep import grid, sweep_outcomes
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.scenes.sweep_scene import heat_map

ORCHARD = load_sample("orchard")
EPSILONS = [0.1, 0.5]
DELTAS = [0.0, 0.2]


def drawn(outcomes):
    message = heat_map(ORCHARD, outcomes, EPSILONS, DELTAS, Settings())
    return json.loads(json.dumps(message, allow_nan=False))


def test_a_preview_is_the_solvers_own_grid_and_squares():
    stages, message = solve(ORCHARD, epsilon=0.5, delta=0.2).stages, drawn([])
    frame, (cuts,) = stages.snapping.frame, message["squares"][1]["layers"]
    shift = frame.inward(np.array(cuts["xy"]))
    assert cuts["radius"] == stages.k * ORCHARD.range
    assert shift == pytest.approx([round(shift[0])] * 2, abs=1e-3)
    layers = {layer["label"]: layer for layer in message["grids"][1]["layers"]}
    assert layers["Grid"]["radius"] == pytest.approx(stages.snapping.grid * ORCHARD.range)
    places = np.reshape(layers["Snapped"]["xy"], (-1, 1, 2))
    assert (
        np.linalg.norm(places - frame.outward(stages.snapping.grid_points), axis=2).min(axis=1).max() < 1e-2
    )


def test_the_shades_span_what_has_arrived_and_equal_values_share_one():
    outcomes = list(sweep_outcomes(ORCHARD, grid(Settings(), EPSILONS, DELTAS), UNLIMITED))
    first_row, second_row = drawn(outcomes[:3])["measures"][0]["cells"]
    assert [cell["shade"] for cell in first_row] == pytest.approx([1, 0])
    assert second_row[1] is None
    assert [row[0]["shade"] for row in drawn(outcomes[::2])["measures"][0]["cells"]] == [0, 0]


def test_a_cell_with_no_schedule_shows_no_range_and_no_work():
    (outcome,) = sweep_outcomes(ORCHARD, grid(Settings(), [0.1], [0.0]), UNLIMITED)
    cell = outcome.cell._replace(lifetime=0, range_needed=0, squares=0, places=0, stop="time limit")
    texts = [it["cells"][0][0]["text"] for it in drawn([outcome._replace(cell=cell)])["measures"]]
    assert texts[:4] == ["0*", "–*", "–*", "–*"]
