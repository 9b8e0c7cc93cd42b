from tests.browser.driver import link_to
from tests.browser.test_real_sensors import at

FRAMES = "root => root.stage.scene.frames"


def marked(frame, label):
    xy = next((layer["xy"] for layer in frame["layers"] if layer["label"] == label), [])
    return list(zip(xy[::2], xy[1::2], strict=True))


def test_a_leader_is_killed_and_its_square_elects_another(arrive):
    visitor = arrive(link_to("meadow", "beyond", "organise", k=4, delta=0.6))
    visitor.sees("nothing is ever unwatched")
    stage = visitor.page.locator(".stage")
    frames = stage.evaluate(FRAMES)
    steps = list(dict.fromkeys(frame["name"].split(",")[0] for frame in frames))
    assert steps == ["discovery", "election", "reports", "schedules", *(f"round {it}" for it in range(1, 5))]
    leader = marked([it for it in frames if it["name"].startswith("schedules")][-1], "Leader")[0]

    visitor.page.mouse.click(*at(visitor, *leader))
    visitor.sees("of the 33 squares planned again")
    visitor.settle()
    frames = stage.evaluate(FRAMES)
    last = max(index for index, frame in enumerate(frames) if "repair" in frame["caption"])
    assert marked(frames[last], "Dead") == [leader]
    assert marked(frames[last], "Leader")
    assert leader not in marked(frames[last], "Leader")
    stage.evaluate("(root, frame) => root.stage.transport.scrubTo(frame)", last)
    visitor.sees("Round 2, repair. Schedules")

    visitor.press("Kill a watcher")
    visitor.sees("Measured gap: up to")
    visitor.sees("It is over by the end of round 2")
    visitor.settle()
    assert any(layer["kind"] == "gaps" for frame in stage.evaluate(FRAMES) for layer in frame["layers"])


def test_hexagons_reach_the_stage_pages_and_a_turned_shift_breaks_the_bound(arrive):
    visitor = arrive(link_to("meadow", "beyond", k=4, delta=0.6))
    visitor.sees("Squares win")
    visitor.press("Use hexagons on every page")
    visitor.view("Turn the shift")
    visitor.sees("within k + 12")
    visitor.slide("focus_direction_1", "End")
    visitor.sees("The bound breaks")
    visitor.go("Partitions")
    visitor.sees("hexagons in all. The bound is 16.")
    assert visitor.page.locator(".stage").evaluate(
        "root => root.stage.drawn.layers.some((it) => it.kind === 'hexagons')"
    )
