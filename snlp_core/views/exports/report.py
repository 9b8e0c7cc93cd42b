"""One HTML file that states the decision and plays the schedule. It needs no server and no network."""

import json
from collections.abc import Callable, Iterable
from datetime import datetime
from html import escape
from string import Template

import numpy as np

from snlp_core.analysis.costs import Cost
from snlp_core.analysis.decisions.decision import Decision
from snlp_core.analysis.decisions.outlook import Outlook, usual_outlook
from snlp_core.analysis.decisions.remedies import remedies
from snlp_core.analysis.study import Study
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.exports.decision_section import dates_html, duties_html, options_html, plan_html
from snlp_core.views.scenes.messages import MapLayer, Show
from snlp_core.views.scenes.playback import race_show, thin_spot_marks
from snlp_core.views.scenes.sheet import MapSheet
from snlp_core.views.web import bundle
from snlp_core.wording import decisions, models, summaries
from snlp_core.wording.accounts import battery_note
from snlp_core.wording.costs import cost_figures
from snlp_core.wording.drains import drain_assumptions
from snlp_core.wording.outlooks import outlook_figures, outlook_headline, safe_cost_notes, trials_note
from snlp_core.wording.plans import proposal_headline
from snlp_core.wording.quantities import amount
from snlp_core.wording.recommendations import comparison_note, plan_warning, recommendation
from snlp_core.wording.risk import remedies_note
from snlp_core.wording.timetables import WITHOUT_SLOTS, Timetabled, range_warning, timetable_note


def report_html(
    study: Study,
    decision: Decision,
    *,
    start: datetime | None = None,
    wants_slots: bool = False,
    outlook_for: Callable[[Study], Outlook | None] = usual_outlook,
) -> str:
    """Return the report on `study`: the schedule to be run, by any method, or the decision's proposal.

    The recommendation, the risk, the dates and the cost are all of that schedule. Dates count from `start`,
    or else from today. Where the site `wants_slots`, a schedule that has none is marked.
    """
    scenario = study.scenario
    proposal = decision.proposal
    is_proposed = proposal is not None and proposal.added > 0 and proposal.scenario is scenario
    plan = proposal if is_proposed else None
    # Thin spots are the site's own, at its stated range.
    as_stated = study if plan or study.result.is_refused else decision.today or study
    outlook = outlook_for(study)
    risk = outlook.risk if outlook else None
    new = len(decision.added) + (plan.added if plan else 0)
    cost = Cost(scenario, study.result.lifetime, new, start, study.renewal)
    timetabled = Timetabled(study, start) if study.result.slot and study.result.lifetime else None
    timing = timetable_note(timetabled) if timetabled else ""
    opening = [
        _paragraph("advice", plan_warning(study, risk) if plan else recommendation(study, decision, risk)),
        _paragraph("headline", proposal_headline(plan) if plan else summaries.headline(study)),
        _paragraph("timing", WITHOUT_SLOTS if wants_slots and not study.result.slot else timing),
        _outlook_and_cost(study, outlook, cost),
        _paragraph(
            "remedies", remedies_note(scenario, risk, remedies(study, risk, UNLIMITED)) if risk else ""
        ),
        _paragraph("comparison", "" if as_stated is study else comparison_note(study, decision.today)),
    ]
    title = escape(scenario.name or "Sensor schedule")
    body = Template((bundle.WEB / "report.html").read_text(encoding="utf-8")).substitute(
        title=title,
        opening="\n".join(opening),
        basis=escape(summaries.basis(study)),
        description=escape(scenario.description),
        notes=_each('<p class="note">{}</p>', _notes(study, as_stated)),
        options=options_html(
            decision, start, study, is_planned=is_proposed, is_risky=bool(risk and not risk.is_safe)
        ),
        plan=plan_html(decision, scenario),
        assumptions=_each("<li>{}</li>", _assumptions(study)),
        schedule_title="The schedule, with the plan carried out" if is_proposed else "The schedule",
        schedule_notes=_paragraph("method", _method_note(study)),
        figures=_tiles(_figures(study)),
        duties=duties_html(study) + dates_html(timetabled),
        verdict=_paragraph("verdict", *_verdict(study)),
    )
    marks = [*thin_spot_marks(as_stated), *_planned(scenario, decision)]
    return playing_page(title, body, race_show(study, marks), "report")


def _outlook_and_cost(study: Study, outlook: Outlook | None, cost: Cost) -> str:
    """Return the key figures and the sentences behind them. A plain scenario has neither."""
    figures = outlook_figures(outlook) if outlook else {}
    notes = ""
    if outlook is not None:
        notes += _paragraph("outlook", outlook_headline(outlook), trials_note(outlook))
    if cost.scenario.costs.has_prices and not study.result.is_refused:
        figures |= cost_figures(outlook.safe_cost(cost) if outlook else cost)
        kind = "cost part-spent" if cost.scenario.is_part_spent else "cost"
        notes += _paragraph(kind, *safe_cost_notes(cost, cost.always_on(study.baseline), outlook))
    return f"<dl>{_tiles(figures.items())}</dl>{notes}" if figures else notes


def _paragraph(kind: str, *sentences: str) -> str:
    text = " ".join(filter(None, sentences))
    return f'<p class="{kind}">{escape(text)}</p>' if text else ""


def _tiles(figures: Iterable[tuple[str, str]]) -> str:
    return "".join(f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>" for name, value in figures)


def _notes(study: Study, as_stated: Study) -> list[str]:
    notes = summaries.caveats(study.scenario, study.result, study.gap)
    if as_stated.baseline and as_stated.baseline.thin:
        notes.append(decisions.thin_spot_note(as_stated, as_stated.baseline.thin))
    if unseen := decisions.coverage_holes_note(study.scenario, study.coverage_holes):
        notes.append(unseen)
    return notes


def _method_note(study: Study) -> str:
    warning = range_warning(study.scenario, study.result, study.verdict, "take the exact solver's")
    return f"Method: {summaries.method_note(study.settings)}. {warning}".strip()


def _planned(scenario: Scenario, decision: Decision) -> list[MapLayer]:
    places = scenario.positions[[name in decision.added for name in scenario.ids]]
    if decision.proposal is not None:
        places = np.concatenate([places, decision.proposal.places])
    if not len(places):
        return []
    return [MapSheet(scenario).chosen(places, "Planned sensor") | {"shape": "square", "size": 8}]


def _each(markup: str, texts: list[str]) -> str:
    return "".join(markup.format(escape(text)) for text in texts)


def _figures(study: Study) -> list[tuple[str, str]]:
    scenario, result = study.scenario, study.result
    unit = study.scenario.lifetime_unit
    if result.is_refused:
        return []
    at = f"at {models.ranges_of(scenario, result.range)}"
    bound = "no schedule outlasts" if result.slot is None else "none in such slots outlasts"
    figures = [(f"Watched, {at}, for", amount(result.lifetime, unit))]
    if study.blackout:
        figures.append(("With all sensors always on, at that range", amount(study.blackout.time, unit)))
    return [
        *figures,
        (f"At that range {bound}", amount(result.upper_bound, unit)),
        ("Sensors used", f"{len(result.routes or result.on):,} of {len(scenario.ids):,}"),
    ]


def _verdict(study: Study) -> list[str]:
    if not study.result.lifetime:
        return ["There is no schedule to verify."]
    finding = (
        "Verified by an independent check." if study.verdict.valid else "An independent check rejects it."
    )
    return [
        f"{finding} {summaries.verdict_note(study.scenario, study.verdict)}",
        summaries.guarantee(study.scenario, study.result),
    ]


def _assumptions(study: Study) -> list[str]:
    scenario = study.scenario
    who_has = "The sensors have" if "ranges" in scenario.features else "Every sensor has"
    return [
        f"At every moment, {summaries.subject(scenario)} must be watched.",
        f"{who_has} {summaries.range_assumed(scenario, study.result)}.",
        battery_note(scenario),
        *models.assumptions(scenario),
        *drain_assumptions(scenario),
    ]


def playing_page(title: str, body: str, show: Show, kind: str) -> str:
    """Return a page of the markup `title` and `body`, whose element with the id "race" plays the show.

    `kind` is the class of the page, which `page.html` styles.
    """
    return Template((bundle.WEB / "page.html").read_text(encoding="utf-8")).substitute(
        title=title,
        kind=kind,
        body=body,
        style=bundle.style(),
        script=bundle.script(),
        # With no "<" left, nothing in a name can close the script element.
        show=json.dumps(show, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )
