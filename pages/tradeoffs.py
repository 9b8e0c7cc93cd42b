"""Trade-offs: the user's scenario over a grid of ε and δ."""

from pages.ui.panels.exercises import meet_the_guarantee
from pages.ui.panels.run_time import timing_view
from pages.ui.panels.sweep import gain_and_price_view
from pages.ui.panels.theorem import theorem_view
from pages.ui.shell.layout import open_page
from snlp_core.lessons import guides

visit = open_page("tradeoffs", guides.HEADINGS["tradeoffs"])
views = {"theorem": theorem_view, "size": timing_view, "exercise": meet_the_guarantee}
views.get(visit.view, gain_and_price_view)(visit)
