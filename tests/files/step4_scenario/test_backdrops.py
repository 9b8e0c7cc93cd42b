"""A backdrop from Python, through files and the editor's document, to the exports."""

import io
import json
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from pages.ui.sites.joining import carried_over
from snlp_core import InputError, make_scenario
from snlp_core.analysis.study import solve_and_study
from snlp_core.files.stored.lesson import LESSON, Lesson, lesson_text, read_lesson
from snlp_core.files.stored.packing import packed, unpacked
from snlp_core.files.stored.scenario_file import scenario_document, scenario_from_document
from snlp_core.model.sensors import NO_SENSORS, Sensors
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.exports.gif import race_gif
from snlp_core.views.scenes.draft import from_draft, to_draft
from tests.pictures import encoded, flag, hall, middle_of_the_red, noise

PLACED = {"picture": encoded(flag()), "top_left": [8.41, 49.02], "top_right": [8.43, 49.021]}


def campus(places=((8.415, 49.015), (8.42, 49.016)), **keywords):
    return make_scenario(places, range=500, crs="EPSG:4326", **keywords)


def reopened(scenario):
    return scenario_from_document(json.loads(json.dumps(scenario_document(scenario))), "file").scenario


def test_only_a_backdrop_makes_the_file_version_2():
    case, plain = hall(), replace(hall(), backdrop=None)
    assert (scenario_document(case)["version"], scenario_document(plain)["version"]) == (2, 1)
    assert reopened(case).fingerprint == case.fingerprint != plain.fingerprint
    assert "backdrop" not in scenario_document(plain) | to_draft(plain)
    assert case.features == frozenset()


def test_the_fingerprint_follows_the_pixels_and_the_place():
    moved = replace(hall(), backdrop=hall().backdrop.reshaped(20, 1))
    assert len({case.fingerprint for case in (hall(), hall(), hall(noise(200, 100)), moved)}) == 3


def test_version_1_ignores_the_key():
    scenario, notes = scenario_from_document(scenario_document(hall()) | {"version": 1}, "file")
    assert scenario.backdrop is None
    assert "ignored: backdrop" in notes[0]


@pytest.mark.parametrize("sensors", [Sensors.of(np.array([[30_000.0, 9000]]), ["far"]), NO_SENSORS])
def test_it_stays_in_place_when_the_map_gets_a_new_centre(sensors):
    before = replace(campus(backdrop=PLACED), sensors=sensors)
    after = reopened(before)
    assert after.projection != before.projection
    assert after.user_coordinates(after.backdrop.corners) == pytest.approx(
        before.user_coordinates(before.backdrop.corners), abs=1e-7
    )
    assert scenario_document(after)["backdrop"]["top_right"] == pytest.approx(PLACED["top_right"], abs=1e-9)


@pytest.mark.parametrize(
    ("width", "complaint"), [(1e9, "limit is 2,000,000"), (1e-7, "at least 0.01 m"), (-1, "above 0")]
)
def test_a_width_that_a_real_site_could_not_save(width, complaint):
    case = campus(backdrop=PLACED)
    with pytest.raises(InputError, match=complaint):
        replace(case, backdrop=case.backdrop.reshaped(width, 0))


def test_a_new_width_and_turn_keep_the_middle():
    turned = hall().backdrop.reshaped(40, 90)
    assert turned.corners == pytest.approx(np.array([[20, 25], [20, -15], [0, -15], [0, 25]]))
    assert (turned.width, turned.turn) == pytest.approx((40, 90))


@pytest.mark.parametrize(
    ("backdrop", "complaint"),
    [
        ("plan.png", "dict with the keys picture, top_left and top_right"),
        (PLACED | {"top_right": PLACED["top_left"]}, "no width"),
        (PLACED | {"top_left": 1, "top_right": 2}, "needs an x and a y"),
        (PLACED | {"top_left": [np.nan, 0]}, "not a usable place"),
        (PLACED | {"picture": 7}, "a path or bytes"),
        (PLACED | {"picture": "no such plan.png"}, "Cannot read"),
        (PLACED | {"picture": "http://127.0.0.1/plan.png"}, "never fetched"),
    ],
)
def test_bad_keywords(backdrop, complaint):
    with pytest.raises(InputError, match=f"^backdrop: .*{complaint}"):
        make_scenario([[0, 0]], range=1, backdrop=backdrop)


def test_a_path_and_the_key_of_a_file_are_keywords_too(tmp_path):
    (tmp_path / "plan.png").write_bytes(PLACED["picture"])
    case = campus(backdrop=PLACED | {"picture": tmp_path / "plan.png"})
    assert campus(backdrop=scenario_document(case)["backdrop"]).backdrop.picture == case.backdrop.picture


def test_new_files_inherit_it_only_where_it_lies():
    old, near = campus(backdrop=PLACED), campus([[8.42, 49.015], [8.6, 49.1]])
    corners = near.user_coordinates(carried_over(old, near).corners)
    assert corners[0] == pytest.approx(PLACED["top_left"], abs=1e-9)
    assert carried_over(old, campus([[2.3, 48.8]])) is None
    assert carried_over(old, hall()) is None
    assert carried_over(hall(), make_scenario([[1, 1]], range=1)) == hall().backdrop


def test_the_draft_names_the_picture_and_does_not_hold_it():
    case = hall(noise(200, 100))
    draft = json.loads(json.dumps(to_draft(case)))
    assert len(json.dumps(draft)) < 1000
    assert from_draft(draft, case).scenario.fingerprint == case.fingerprint


def test_a_lesson_holds_the_picture_or_is_followed_by_it():
    case = hall(noise(200, 100))
    document = unpacked(lesson_text(Lesson(case, Settings())), LESSON)
    del document["scenario"]["backdrop"]["picture"]
    short = packed(document)
    assert len(short) < 1000
    for text in (lesson_text(Lesson(case, Settings())), f"{short}~{case.backdrop.picture.data_url}"):
        assert read_lesson(text, "kept").scenario.fingerprint == case.fingerprint


@pytest.mark.parametrize("turn", [0, 180])
def test_the_gif_draws_it_the_right_way_round(turn, monkeypatch):
    monkeypatch.setattr("snlp_core.views.exports.gif._FRAMES", 2)
    case = replace(hall(), backdrop=hall().backdrop.reshaped(20, turn))
    first_frame = Image.open(
        io.BytesIO(race_gif(solve_and_study(case, Settings(method="always-on"), UNLIMITED)))
    )
    # The map is 39.9 high, in 415 pixels round (480, 257.5). The red lies 5 across and 2.5 up from there.
    side, scale = (-1 if turn else 1), 415 / 39.9
    assert middle_of_the_red(first_frame) == pytest.approx(
        (480 - side * 5 * scale, 257.5 - side * 2.5 * scale), abs=4
    )
