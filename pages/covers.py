"""Covers: step 4 of Algorithm 4.3."""

from pages.ui.panels.exercises import find_the_bottleneck
from pages.ui.panels.squares import all_squares_view, square_view
from pages.ui.shell.layout import open_page
from snlp_core.lessons import guides

visit = open_page("covers", guides.HEADINGS["covers"])
if visit.view == "exercise":
    find_the_bottleneck(visit)
elif visit.view == "squares":
    all_squares_view(visit)
else:
    square_view(visit)
