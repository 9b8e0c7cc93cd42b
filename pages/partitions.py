"""Partitions: step 3 of Algorithm 4.3."""

from pages.ui.exercises import count_the_squares
from pages.ui.layout import open_page
from pages.ui.shifting import shifts_view, slip_view

visit = open_page("partitions", "Cut the plane into squares, k ways")
{"shifts": shifts_view, "slip": slip_view, "exercise": count_the_squares}[visit.view](visit)
