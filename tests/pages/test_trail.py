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
    trail = Trail()
    turn(trail, "snap", seen="overview")
    turn(trail, "snap", seen="snap")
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
