"""Overview: the lifetime against the share that must be watched."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pages.ui.session.current_study import best_solve, need_something_to_solve, watching_everything
from pages.ui.session.jobs import run_cached
from pages.ui.session.series import Series
from pages.ui.session.solves import Solve
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, figures, say, warn
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import big_chart, palette
from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER, shares_to_chart
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError
from snlp_core.runtime.budget import Budget
from snlp_core.views.charts.decision_charts import against_share
from snlp_core.wording import decisions
from snlp_core.wording.quantities import amount, exact_percent
from snlp_core.wording.summaries import subject


def share_view(visit: Visit) -> None:
    need_something_to_solve(visit)
    scenario = visit.scenario
    whole = watching_everything(visit)
    shares = run_cached(("shares", scenario.fingerprint), lambda _: shares_to_chart(scenario))
    solves = {share: best_solve(visit, replace(scenario, share=share), FIRST_ANSWER) for share in shares}
    key = whole.fingerprint, solves[scenario.share].key if visit.site.version.promise else None
    series = Series("shares", key, shares, lambda missing, budget: _solve(solves, missing, budget))
    studies = [value for value in series.values if isinstance(value, Study)]
    version = visit.site.version

    def use(point: Any) -> None:
        (share,) = point.values() if isinstance(point, dict) else point
        for found in studies:
            if found.scenario.share == share != scenario.share and visit.site.version is version:
                visit.decide(f"Watch {exact_percent(share)}", found.scenario, found.result)

    picture, notes = picture_and_notes()
    with picture:
        # A new key clears the selection, so that any point can be clicked again.
        big_chart(against_share(scenario, studies, shares, palette()), f"share_chart_{scenario.share}", use)
    with notes:
        guide(
            "The last few percent are the dearest. A schedule that may leave them out is no longer held "
            "back by its thinnest corner.",
            "Click a point to use its share on every page.",
        )
        for found in studies:
            if found.scenario.share == scenario.share:
                _chosen(found)
        warn([value for value in series.values if isinstance(value, str)][:1])
        aside("Each point is a short, real solve. The optimum lies between it and the dotted line.")
        series.controls("shares")
        series.keep_filling()


def _chosen(found: Study) -> None:
    scenario = found.scenario
    result = found.result
    figures(Share=exact_percent(scenario.share), Lifetime=amount(result.lifetime, scenario.lifetime_unit))
    if found.gap is not None:
        say(f"The sensors reach less than {subject(scenario)}. The next point is all that they do reach.")
    elif unseen := decisions.coverage_holes_note(scenario, found.coverage_holes):
        say(unseen)


def _solve(solves: Mapping[float, Solve], shares: Sequence[float], budget: Budget) -> Iterator[Study | str]:
    """Yield the study at each share, or the reason why it is refused."""
    for share in shares:
        try:
            yield solves[share].now(budget)
        except InputError as error:
            yield str(error)
