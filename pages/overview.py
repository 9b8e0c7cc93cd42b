"""Overview: the best schedule in one sentence, playing; and what would make it last longer."""

from pages.ui.panels.advice import advice_view
from pages.ui.panels.first_screen import race_view
from pages.ui.panels.shares import share_view
from pages.ui.shell.layout import open_page
from snlp_core.lessons import guides

visit = open_page("overview", guides.HEADINGS["overview"])
{"race": race_view, "limits": advice_view, "share": share_view}[visit.view](visit)
