"""Covers: step 4 of Algorithm 4.3."""

from pages.ui.exercises import find_the_bottleneck
from pages.ui.layout import open_page
from pages.ui.squares import square_view

visit = open_page("covers", "Solve each square on its own")
if visit.view == "exercise":
    find_the_bottleneck(visit)
else:
    square_view(visit)
