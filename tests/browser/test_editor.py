import pytest

SQUARE = [(0.3, 0.3), (0.7, 0.3), (0.7, 0.7), (0.3, 0.7)]
TWENTY = [(0.28 + 0.11 * column, 0.29 + 0.14 * row) for row in range(4) for column in range(5)]


@pytest.fixture
def blank(arrive):
    visitor = arrive("design", has_touch=True)
    visitor.press("Start with a blank page")
    visitor.sees("0 sensors")
    return visitor


def draw(visitor, tool, corners):
    visitor.press(tool)
    visitor.click(*corners, corners[0])


def test_draw_place_drag_and_walk_every_stage(blank):
    draw(blank, "Area", SQUARE)
    blank.press("Sensor")
    blank.click(*TWENTY)
    blank.sees("20 sensors, and the area is within reach")
    before = blank.saved_scenario()["sensors"]
    blank.drag(TWENTY[0], (0.33, 0.36))
    after = blank.saved_scenario()["sensors"]
    assert after[0]["x"] > before[0]["x"]
    assert after[0]["y"] < before[0]["y"]
    assert after[1:] == before[1:]

    for page, sign in [
        ("Snap", "20 of 20"),
        ("Partitions", "The bound is"),
        ("Covers", "squares at work"),
        ("Schedule", "Verified"),
    ]:
        blank.page.get_by_role("link", name=f"Next: {page}").click()
        blank.sees(sign)
        blank.settle()
    blank.sees_the_animation_advance()
    blank.go("Design")
    blank.press("Undo")
    assert blank.saved_scenario()["sensors"] == before


def test_corners_holes_and_parts(blank):
    draw(blank, "Area", SQUARE)
    blank.drag((0.5, 0.3), (0.5, 0.2))
    assert len(blank.saved_scenario()["area"]["coordinates"][0]) == 6
    blank.click(SQUARE[2])
    blank.page.keyboard.press("Delete")
    draw(blank, "Hole", [(0.35, 0.35), (0.48, 0.35), (0.35, 0.48)])
    draw(blank, "Area", [(0.8, 0.8), (0.9, 0.8), (0.9, 0.9)])
    area = blank.saved_scenario()["area"]
    assert [[len(ring) - 1 for ring in part] for part in area["coordinates"]] == [[4, 3], [3]]
    draw(blank, "Hole", [(0.1, 0.8), (0.2, 0.8), (0.2, 0.9)])
    blank.sees("A hole must lie in the area")


def test_select_battery_delete_undo_and_redo(blank):
    blank.click(*TWENTY[:6])
    blank.press("Select")
    blank.drag((0.2, 0.2), (0.45, 0.35))
    blank.page.get_by_label("Battery", exact=True).fill("7.5")
    blank.page.keyboard.press("Enter")
    assert [it["battery"] for it in blank.saved_scenario()["sensors"]] == [7.5, 7.5, 1, 1, 1, 1]
    blank.press("Delete the selection")
    blank.sees("4 sensors")
    blank.press("Undo")
    blank.sees("6 sensors")
    blank.press("Redo")
    blank.sees("4 sensors")


def test_targets_by_touch_and_the_gap_that_they_leave(blank):
    blank.page.touchscreen.tap(*blank.spot(0.2, 0.5))
    blank.press("Target")
    blank.page.touchscreen.tap(*blank.spot(0.25, 0.5))
    blank.sees("every target is within reach")
    blank.page.touchscreen.tap(*blank.spot(0.8, 0.5))
    blank.sees("the smallest range that closes it")
    blank.press("Trim to reach")
    assert len(blank.saved_scenario()["targets"]) == 1


def test_zoom_and_pan_move_the_view_and_not_the_drawing(blank):
    blank.click((0.5, 0.5), (0.7, 0.5))
    blank.press("Zoom in")
    blank.drag((0.2, 0.2), (0.1, 0.2))
    blank.click((0.55, 0.5))
    first, second, third = (it["x"] for it in blank.saved_scenario()["sensors"])
    assert third == pytest.approx((first + second) / 2, abs=1)


def test_scatter_is_seeded(blank):
    blank.press("Scatter")
    first = blank.saved_scenario()["sensors"]
    blank.press("Start with a blank page")
    blank.page.get_by_role("tab", name="Scatter").click()
    blank.press("Scatter")
    assert len(first) == 150
    assert blank.saved_scenario()["sensors"] == first


def test_the_table_edits_by_keyboard(arrive):
    visitor = arrive("design")
    visitor.view("Table")
    visitor.type_first_battery(77)
    visitor.press("Apply the tables")
    visitor.view("Draw")
    assert visitor.saved_scenario()["sensors"][0]["battery"] == 77
