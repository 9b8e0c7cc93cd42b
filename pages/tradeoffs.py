"""Trade-offs: the user's scenario over a grid of ε and δ."""

from pages.ui.exercises import meet_the_guarantee
from pages.ui.layout import open_page
from pages.ui.sweeping import sweep_view
from pages.ui.timing import timing_view

visit = open_page("tradeoffs", "What ε and δ cost")
{"size": timing_view, "exercise": meet_the_guarantee}.get(visit.view, sweep_view)(visit)
