"""What is drawn is what the solver sees."""

import io

import numpy as np
import pytest
import shapely
from PIL import Image

from snlp_core import make_scenario
from snlp_core.analysis.study import solve_and_study
from snlp_core.files.stored.samples import load_sample
from snlp_core.geometry.footprints import polygons_of
from snlp_core.lessons.one_sensor import FIRST_PLACE, nesting_at
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.charts.space_chart import space_chart
from snlp_core.views.exports.gif import race_gif
from snlp_core.views.scenes.playback import race_show
from snlp_core.views.scenes.sheet import MapSheet
from snlp_core.views.web.bundle import PALETTES
from tests.support import with_awkward_names


def solved(case):
    return solve_and_study(case, Settings(method="exact"), UNLIMITED)


def test_a_plain_scenario_sends_no_shapes():
    assert race_show(solved(load_sample("three-sensors")))["shapes"] == {}


def test_the_player_gets_each_range_and_fan():
    wall = shapely.LineString([(-1, 1), (1, 1)])
    case = make_scenario([(0, 0), (0, 9)], range=[2, 4], view=[90, 360], obstacles=wall, targets=[(0, 1)])
    show = race_show(solved(case))
    assert show["shapes"]["radii"] == [0.5, 1]
    assert show["shapes"]["fans"][0] == pytest.approx(
        [np.pi / 4, 3 * np.pi / 4, 0.5**0.5, 0.5**0.5], abs=1e-4
    )
    assert [run["seenBy"] for run in show["runs"]] == [[[0]], [[0]]]


def test_polygons_hold_what_is_seen():
    frame, discs = MapSheet(load_sample("courtyard")).sight
    places = frame.inward(np.random.default_rng(0).uniform(-5, 65, (500, 2)))
    drawn = shapely.contains_xy(np.array(polygons_of(discs)), places[:, :1], places[:, 1:])
    assert 0.2 < drawn.mean() < 0.8
    assert (drawn != discs.seeing(places).toarray()).mean() < 1e-3


@pytest.mark.slow
def test_the_gif_leaves_the_ground_behind_a_camera_dark():
    case = make_scenario([(1, 1)], range=9, heading=90, view=180, area=shapely.box(0, 0, 2, 2), share=0.4)
    picture = Image.open(io.BytesIO(race_gif(solved(case)))).convert("RGB")
    behind, ahead = (picture.getpixel((x, 230)) for x in (180, 300))
    assert behind[0] - behind[1] > 50 > abs(ahead[0] - ahead[1])


def test_the_chart_in_space_has_a_frame_for_each_cover_and_keeps_names_as_text():
    found = solved(with_awkward_names(load_sample("floors")))
    figure, covers = (
        space_chart(found, PALETTES["light"]),
        found.result.schedule.covers(),
    )
    for frame, (awake, _) in zip(figure.frames, covers, strict=True):
        traces = {trace.name: trace for trace in frame.data}
        assert list(traces["Awake"].z) == found.scenario.heights[awake].tolist()
        assert (len(traces["Target"].x), len(traces["Watches"].x)) == (32, 32 * 2 * 3)
    assert "<img" not in str(figure.to_dict())


def test_lemma_1_fails_only_near_the_wall():
    assert nesting_at(*FIRST_PLACE).false > 0.9
    assert 0 < nesting_at(2.0, 2.0).false < 0.2
    assert nesting_at(4.1, 1.3)[1:] == (0, 0)
