"""Partitions: step 3 of Algorithm 4.3."""

from pages.ui.panels.exercises import count_the_squares
from pages.ui.panels.shifts import shifts_view, slip_view
from pages.ui.shell.layout import open_page
from snlp_core.lessons import guides

visit = open_page("partitions", guides.HEADINGS["partitions"])
{"shifts": shifts_view, "slip": slip_view, "exercise": count_the_squares}[visit.view](visit)
