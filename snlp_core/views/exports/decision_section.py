"""The report's tables: the options, the plan, and timetables. As markup, with all text escaped."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from html import escape
from typing import NamedTuple

from snlp_core.analysis.costs import Cost
from snlp_core.analysis.decisions.decision import Decision
from snlp_core.analysis.decisions.ways_out import Way
from snlp_core.analysis.planner.trials import planners_refusal
from snlp_core.analysis.study import Study
from snlp_core.files.exports.spreadsheet import places_table
from snlp_core.files.exports.timetable import timetable
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.stop import Stop
from snlp_core.wording import decisions
from snlp_core.wording.costs import cost_figures, prices_note
from snlp_core.wording.models import ranges_of
from snlp_core.wording.plans import added_note, proposal_note
from snlp_core.wording.quantities import amount, duration
from snlp_core.wording.timetables import Timetabled, usable_start

_PLACES_LISTED = 200  # More lists more of a large plan, in a larger report.
_DUTIES_LISTED = 5000  # More lists more of a long timetable, in a larger report.


class _Option(NamedTuple):
    name: str
    cost: Cost | None
    """It holds the lifetime. None where the option was not worked out."""
    remark: str


def options_html(
    decision: Decision, start: datetime | None, shown: Study, *, is_planned: bool, is_risky: bool
) -> str:
    """Return the table of options. `shown` is the report's own schedule, which may be of the proposal."""
    if (today := decision.today) is None:
        return "<p>This site is too large or too dense to work the options out here.</p>"
    if today.result.is_refused:
        return "<p>The verifier refuses the exact solver's schedule, so no options are given.</p>"
    as_it_is = Cost(today.scenario, today.result.lifetime, len(decision.added), start, today.renewal)
    options = [_option("As it is today", today, as_it_is)]
    basis = f"Today is at {ranges_of(today.scenario, today.result.range)}. "
    basis += "Each option is a real solve, with only that one change."
    has_slots = shown.result.slot is not None
    if not (is_planned or shown.result.is_refused) and (
        has_slots or shown.result.method != today.result.method
    ):
        name = "Today, without slots" if has_slots else "Today, by the exact solver"
        options = [_option("This timetable", shown, as_it_is), options[0]._replace(name=name)]
        basis += f" Rows after the first are comparisons{', without slots' * has_slots}."
    options += [_way(way, as_it_is) for way in decision.ways]
    if today.scenario.costs.has_prices:
        options += [_option("The plan", shown, as_it_is)] if is_planned else []
        if always_on := as_it_is.always_on(today.baseline):
            options.append(_Option("All sensors always on", always_on, ""))
        basis += f" {prices_note(as_it_is)}"
    if is_risky:
        basis += " These figures are of whole lifetimes, whatever their risk."
    return f'{_options_table(options, as_it_is)}<p class="basis">{escape(basis)}</p>'


def plan_html(decision: Decision, scenario: Scenario) -> str:
    """Return what plans have added to the scenario, and what the decision proposes to add."""
    proposal = decision.proposal
    parts = []
    if decision.added:
        parts += [f"<p>{escape(added_note(len(decision.added)))}</p>", _places(scenario, decision.added)]
    if proposal is not None:
        at = f"This is at {ranges_of(proposal.given, proposal.given.range)}."
        parts.append(f"<p>{escape(f'{proposal_note(proposal)} {at}')}</p>")
    if proposal is not None and proposal.added:
        parts.append(_places(proposal.scenario, dict.fromkeys(proposal.new_ids, "")))
    if parts:
        return "".join(parts)
    if refusal := planners_refusal(scenario):
        return f"<p>{escape(refusal)}</p>"
    return "<p>No plan was worked out. The app's Plan page and <code>snlp plan</code> make one.</p>"


def dates_html(timetabled: Timetabled | None) -> str:
    """Return the timetable with its dates, or nothing if it has none."""
    if timetabled is None or (start := usable_start(timetabled)) is None:
        return ""
    return _timetable(timetabled.study, start, "The timetable, with dates")


def duties_html(study: Study) -> str:
    """Return the timetable of levels and next hops, or nothing where there are none."""
    if not (study.result.levels or study.result.routes):
        return ""
    return _timetable(study, None, "Who does what, and when")


def _timetable(study: Study, start: datetime | None, title: str) -> str:
    header, rows = timetable(study.result, study.scenario.time_unit, start, study.scenario.hardware.warm_up)
    cells = [
        [f"{it:.5g}" if isinstance(it, float) else "" if it is None else str(it) for it in row]
        for row in rows[:_DUTIES_LISTED]
    ]
    part = (
        "" if len(cells) == len(rows) else f": the first {len(cells):,} of the timetable's {len(rows):,} rows"
    )
    return f"<details><summary>{title}{part}</summary>{_table(header, cells)}</details>"


def _places(scenario: Scenario, chosen: Mapping[str, str]) -> str:
    header, rows = places_table(scenario, chosen)
    units = {"battery": scenario.time_unit, "heading": "°", "view": "°"}

    def cell(column: int, value: float | str) -> str:
        if isinstance(value, str):
            return value
        if column < 3:  # A coordinate.
            return f"{value:.9g}"
        return amount(value, units.get(header[column], scenario.length_unit))

    cells = [[cell(*numbered) for numbered in enumerate(row)] for row in rows[:_PLACES_LISTED]]
    titles = ["Sensor", *(name if name in ("x", "y") else name.title() for name in header[1:])]
    listed = "Where they go" if len(rows) <= _PLACES_LISTED else f"Where the first {_PLACES_LISTED} go"
    return f"<details><summary>{listed}</summary>{_table(titles, cells)}</details>"


def _options_table(options: list[_Option], today: Cost) -> str:
    figures = [cost_figures(option.cost) if option.cost else {} for option in options]
    titles = sorted(figures, key=len)[-1].keys()
    rows = []
    for (name, cost, remark), own in zip(options, figures, strict=True):
        lasts = duration(cost.lifetime, cost.scenario.lifetime_unit) if cost else "–"
        times = f"{cost.lifetime / today.lifetime:.1f} ×" if cost and today.lifetime else "–"
        rows.append([name, lasts, times, *(own.get(title, "–") for title in titles), remark])
    return _table(["Option", "Watched for", "Against today", *titles, "Remark"], rows)


def _way(way: Way, today: Cost) -> _Option:
    if way.study is None:
        return _Option(decisions.action_label(way), None, "Not worked out in the time allowed")
    return _option(decisions.action_label(way), way.study, today)


def _option(name: str, study: Study, today: Cost) -> _Option:
    scenario, result = study.scenario, study.result
    if result.stop == Stop.NO_COVER:
        proof = "No cover exists."
    elif result.stop == Stop.OPTIMAL:
        proof = (
            "Its schedule is proven optimal." if result.slot is None else "Proven optimal for these slots."
        )
    else:
        proof = f"At most {duration(result.upper_bound, scenario.lifetime_unit)} is possible."
    remark = f"{proof} {decisions.coverage_holes_note(scenario, study.coverage_holes)}".strip()
    return _Option(
        name,
        Cost(scenario, result.lifetime, len(scenario.ids) - today.there, today.start, study.renewal),
        remark,
    )


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{row(header, 'th')}{''.join(row(cells, 'td') for cells in rows)}</table>"
