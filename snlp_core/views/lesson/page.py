"""The offline lesson as one HTML file. Python solves everything, and the file's script only shows it."""

from html import escape
from string import Template

from snlp_core.analysis.bottleneck import bottleneck_bound
from snlp_core.analysis.study import Study
from snlp_core.files.stored.samples import FIRST_SAMPLE, load_sample
from snlp_core.lessons.guides import HEADINGS
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.paper.snap import snap
from snlp_core.paper.tilings import tiling_of
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.workers import SERIAL, Workers
from snlp_core.views.lesson import tradeoffs
from snlp_core.views.lesson.exercises import exercise_chapter, exercise_views
from snlp_core.views.lesson.messages import Contents, Setting, View
from snlp_core.views.lesson.packing import Packer
from snlp_core.views.lesson.runs import PROGRESS_SOLVED, check_lesson, first_run, offer_for, runs_of
from snlp_core.views.lesson.stages import stage_chapters, stage_views
from snlp_core.views.lesson.tour import tour_chapter, tour_views
from snlp_core.views.web import bundle
from snlp_core.wording.rivals import k_by_hand_note

_PROGRESS_DRAWN = 0.5


def lesson_html(scenario: Scenario, settings: Settings, budget: Budget, workers: Workers = SERIAL) -> str:
    """Return the lesson that opens at these settings. Each of its solves has their time limit."""
    contents = lesson_contents(scenario, settings, budget, workers)
    budget.report("Writing the file", 0.95)
    return lesson_page(scenario, contents)


def lesson_page(scenario: Scenario, contents: Contents) -> str:
    return Template((bundle.WEB / "lesson.html").read_text(encoding="utf-8")).substitute(
        title=escape(scenario.name or "Sensor schedules"),
        question=HEADINGS["overview"],
        style=bundle.style() + (bundle.WEB / "lesson.css").read_text(encoding="utf-8"),
        script=bundle.script("lesson.js"),
        contents=Packer().text(contents),
    )


def lesson_contents(
    scenario: Scenario, settings: Settings, budget: Budget, workers: Workers = SERIAL
) -> Contents:
    check_lesson(scenario, settings)
    is_example = scenario.fingerprint == load_sample(FIRST_SAMPLE).fingerprint
    budget.report("Solving the first setting", 0)
    first = first_run(scenario, settings, budget, workers)
    offer = offer_for(first)
    studies = runs_of(first, offer, budget, workers)
    dial = [snap(scenario, delta) for delta in sorted({study.settings.delta for study in studies})]
    bottleneck = bottleneck_bound(scenario, budget)
    solved: list[Setting] = []
    for study, heat in zip(studies, tradeoffs.tradeoff_views(studies, budget), strict=True):
        drawn = (_PROGRESS_DRAWN - PROGRESS_SOLVED) * len(solved) / len(studies)
        budget.report("The stages", PROGRESS_SOLVED + drawn)
        budget.check()
        stages = stage_views(study, dial, offer.hand_k, bottleneck, budget, is_example=is_example)
        solved.append(_setting(study, {**stages, tradeoffs.ADDRESS: heat}))
    budget.report("The tour", _PROGRESS_DRAWN)
    views = tour_views(first, budget, workers, is_example=is_example)
    budget.check()
    budget.report("The exercises", 0.65)
    views |= exercise_views()
    tour = tour_chapter(first, views | solved[0]["views"], is_example=is_example)
    return {
        "chapters": [
            tour,
            *stage_chapters(settings.tiling),
            tradeoffs.tradeoff_chapter(),
            exercise_chapter(),
        ],
        "settings": solved,
        "first": studies.index(first),
        "views": views,
    }


def _setting(study: Study, views: dict[str, View]) -> Setting:
    settings = study.settings
    k = tiling_of(settings).k
    size = f"epsilon={settings.epsilon:.15g}"
    name = f"ε = {settings.epsilon:g}, k = {k}"
    note = ""
    if settings.k:
        size = f"k={settings.k}"
        name = f"k = {settings.k} by hand"
        note = f"{k_by_hand_note(settings)} ε plays no part."
    return {
        "size": size,
        "sizeName": name,
        "epsilon": None if settings.k else settings.epsilon,
        "k": k,
        "delta": settings.delta,
        "note": note,
        "views": views,
    }
