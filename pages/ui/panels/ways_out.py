"""Overview: the ways out of a thin spot or a gap, as buttons whose figures arrive one by one."""

from collections.abc import Iterator, Sequence
from functools import partial

import streamlit as st

from pages.ui.session.controls import on_this_version
from pages.ui.session.jobs import run_cached
from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.text import plain
from pages.ui.widgets.costs import cost_on_site
from snlp_core.analysis.decisions.ways_out import Idea, Way, gains_nothing, ideas_for, try_idea
from snlp_core.analysis.study import Study
from snlp_core.runtime.budget import Budget
from snlp_core.wording.costs import brief_cost
from snlp_core.wording.decisions import action_label, outcome


class WaysOut:
    def __init__(self, visit: Visit, today: Study) -> None:
        self._visit = visit
        self._today = today
        key = (today.scenario.fingerprint, today.result.lifetime)
        self._ideas = run_cached(("ideas", key), lambda _: ideas_for(today))
        self._series = Series("ways", key, self._ideas, self._try_each)

    def buttons(self) -> None:
        """Draw one for each way that gains something, or may yet."""
        found = {way.idea: way for way in self._series.values}
        for number, idea in enumerate(self._ideas):
            way = found.get(idea, Way(idea, None))
            key = f"way_{number}"
            if way.study is None:
                st.button(
                    plain(f"{action_label(way)}: {outcome(way) if idea in found else '…'}"),
                    key,
                    disabled=True,
                )
            elif not gains_nothing(way, self._today):
                label = f"{plain(action_label(way))}: **{plain(outcome(way))}**"
                if self._visit.site.version.timing:
                    label += " without slots"
                if way.study.scenario.costs.has_prices:
                    cost = cost_on_site(self._visit, way.study, way.proposal.new_ids if way.proposal else ())
                    label += "".join(f"  \n:small[{plain(line)}]" for line in brief_cost(cost))
                st.button(label, key, on_click=on_this_version(partial(self._take, way, way.study)))

    def keep_filling(self) -> None:
        self._series.keep_filling()

    def _try_each(self, ideas: Sequence[Idea], budget: Budget) -> Iterator[Way]:
        return (try_idea(self._today, idea, budget) for idea in ideas)

    def _take(self, way: Way, found: Study) -> None:
        added = dict.fromkeys(way.proposal.new_ids if way.proposal else (), "")
        self._visit.decide(action_label(way), found.scenario, found.result, added)
