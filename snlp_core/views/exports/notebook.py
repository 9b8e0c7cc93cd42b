"""`show`: a schedule that plays in a notebook."""

from dataclasses import dataclass, field, replace
from html import escape

from snlp_core.analysis.study import Study, study_of_result
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.schedule import Schedule
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.exports.report import playing_page
from snlp_core.views.scenes.playback import race_show
from snlp_core.wording import summaries

_HEIGHT = 560  # pixels


@dataclass(frozen=True)
class Animation:
    summary: str
    page: str = field(repr=False)

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        # The frame keeps its script and styles apart from the notebook's.
        return (
            f'<iframe srcdoc="{escape(self.page)}" title="Sensor schedule" '
            f'sandbox="allow-scripts allow-downloads" style="width: 100%; height: {_HEIGHT}px; border: 0">'
            "</iframe>"
        )


def show(scenario: Scenario, result: Result) -> Animation:
    """Play a schedule beside all sensors always on, in a notebook, with no server and no network.

    Parameters
    ----------
    scenario
        The sensors, and what they must watch.
    result
        It is verified first, and any flaw is stated above the animation.

    Returns
    -------
    Animation
        As a cell's last value it plays, also in a saved notebook that Jupyter trusts. Elsewhere it prints
        the result in a sentence.

    Examples
    --------
    >>> site = snlp.make_scenario([[0, 0], [2, 0]], range=2, batteries=5, targets=[[1, 0]])
    >>> "for 10 time units" in repr(snlp.show(site, snlp.solve(site, "exact")))
    True
    """
    result = result.for_sensors(scenario.ids)
    study = study_of_result(scenario, Settings(method=result.method), result, 0.0, UNLIMITED)
    headline = summaries.headline(study)
    notes = summaries.caveats(scenario, study.result, study.gap)
    body = (
        f'<p class="headline">{escape(headline)}</p><p class="basis">{escape(summaries.basis(study))}</p>'
        + "".join(f'<p class="note">{escape(note)}</p>' for note in notes)
        + '<div id="race"></div>'
    )
    page = playing_page("Sensor schedule", body, race_show(_in_order(study)), "notebook")
    return Animation(" ".join([headline, summaries.basis(study), *notes]), page)


def _in_order(study: Study) -> Study:
    """Sort and merge the intervals for the player. A file from elsewhere may not have them so."""
    given = study.result.schedule
    tidy = Schedule.merging(given.lifetime, given.sensors, given.starts, given.ends)
    return replace(study, result=replace(study.result, schedule=tidy))
