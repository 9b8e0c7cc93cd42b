"""Compare: the methods of the paper's §2 beside its own."""

from pages.ui.comparing import pair_view, table_view
from pages.ui.layout import open_page
from pages.ui.solving import need_something_to_solve

visit = open_page("compare", "Seven methods, one scenario")
need_something_to_solve(visit)
{"table": table_view, "pair": pair_view}[visit.view](visit)
