from pages.ui.shell.trail import Trail


def turn(trail, to, seen):
    """An action on the page `seen` turns the visit to `to`. The server's own run follows."""
    page = trail.settle(to, seen, has_acted=True)
    if page != seen:
        assert trail.settle(page, page, has_acted=False) == page
        trail.is_leading = False
    return page


def test_a_link_is_followed_also_to_a_page_just_left():
    trail = Trail()
    turn(trail, "snap", seen="overview")
    assert trail.settle("snap", "overview", has_acted=False) == "overview"


def test_a_link_that_arrives_with_an_action_is_followed_once_the_browser_has_caught_up():
    trail = Trail(clock=lambda: 0)
    turn(trail, "snap", seen="overview")
    turn(trail, "snap", seen="snap")
    trail.clock = lambda: 10
    assert trail.settle("snap", "overview", has_acted=True) == "overview"


def test_a_lagging_browser_does_not_turn_back_a_tour_that_revisits_a_page():
    trail = Trail()
    steps = [("partitions", "compare"), ("covers", "compare"), ("compare", "compare"), ("schedule", "covers")]
    assert [turn(trail, to, seen) for to, seen in steps] == [to for to, _ in steps]


def test_an_action_that_joins_the_servers_own_run_says_nothing_about_the_browser():
    trail = Trail()
    assert trail.settle("snap", "overview", has_acted=True) == "snap"
    assert trail.settle("snap", "snap", has_acted=True) == "snap"
    assert trail.settle("compare", "overview", has_acted=True) == "compare"


def test_an_action_that_overtakes_the_servers_own_run_is_unheard_but_no_wish():
    trail = Trail()
    assert trail.settle("snap", "overview", has_acted=True) == "snap"
    assert trail.settle("snap", "snap", has_acted=False) == "snap"
    assert trail.settle("snap", "overview", has_acted=False) == "snap"


def test_a_page_that_showed_for_a_moment_after_a_late_request_is_no_wish():
    trail = Trail(clock=lambda: 0)
    steps = [
        ("covers", "overview"),
        ("compare", "overview"),
        ("tradeoffs", "covers"),
        ("compare", "compare"),
    ]
    for to, seen in steps:
        turn(trail, to, seen)
    assert turn(trail, "design", seen="covers") == "design"


def test_an_action_that_came_with_a_page_ahead_of_the_browser_does_not_make_the_earlier_ones_wishes():
    trail = Trail(clock=lambda: 0)
    for to, seen in [("hardness", "overview"), ("compare", "overview"), ("covers", "compare")]:
        turn(trail, to, seen)
    assert turn(trail, "compare", seen="hardness") == "compare"
