"""The tour, on the lesson's own scenario, with the views that only the tour visits."""

from contextlib import suppress
from functools import cache
from html import escape

from snlp_core.analysis.decisions.advice import advise
from snlp_core.analysis.decisions.ways_out import FIRST_ANSWER
from snlp_core.analysis.study import Study
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.lessons import guides, hardness
from snlp_core.lessons.comparison import rival_row, rivals_of, solve_rivals, what_differs
from snlp_core.lessons.tour import STOPS, TourStop
from snlp_core.methods.registry import refusal, title_of
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.workers import Workers
from snlp_core.views.lesson import markup
from snlp_core.views.lesson.markup import paragraph, paragraphs
from snlp_core.views.lesson.messages import Chapter, Exhibit, Step, View
from snlp_core.views.lesson.runs import verified_study
from snlp_core.views.lesson.stages import caveats
from snlp_core.views.scenes.exercise_scenes import duality_briefing
from snlp_core.views.scenes.failures import FAILURES, Failure
from snlp_core.views.scenes.plan_scenes import advice_scene
from snlp_core.views.scenes.playback import race_show, thin_spot_marks
from snlp_core.wording import decisions, summaries
from snlp_core.wording.advice import advice_figures, best_place_note, limit_note, real_solves_note
from snlp_core.wording.quantities import listed, of_cells
from snlp_core.wording.rivals import equal_batteries_note

_HEADINGS = {
    "limits": "What limits this network?",
    "prices": "Hunt for a cheap cover",
    "simpler": "Why not something simpler?",
    "table": "How do other methods fare?",
}
_CLOSING = (
    "That was the whole idea. Next come the steps one by one, each with its proof, and then exercises "
    "that mark themselves."
)


def tour_chapter(first: Study, views: dict[str, View], *, is_example: bool) -> Chapter:
    """Return the tour without the stops that this scenario has no view for. Its last leads to the stages."""
    tiling = first.settings.tiling
    steps: list[Step] = []
    for stop in STOPS[:-1]:
        view, choice = _view_of(stop)
        if view not in views or (view == "schedule/play" and choice and first.settings.scaling != "paper"):
            continue
        words = stop.words if is_example else stop.words_about(summaries.subject(first.scenario))
        if view == "overview/race" and not _has_two_lanes(views[view]):
            words = words.partition(" In one picture")[0]
        heading = _HEADINGS.get(stop.view) or guides.HEADINGS[stop.page]
        cell = "square" if stop.view == "simpler" else tiling
        steps.append(
            Step(
                address=f"tour/{len(steps) + 1}",
                name=str(len(steps) + 1),
                heading=of_cells(heading, cell),
                lead=of_cells(words, cell),
                view=view,
                choice=choice,
            )
        )
    name = str(len(steps) + 1)
    heading = "Algorithm 4.3, in five steps"
    steps.append(Step(address=f"tour/{name}", name=name, heading=heading, lead=_CLOSING, view="algorithm"))
    return {"title": "Tour", "steps": steps}


def _has_two_lanes(race: View) -> bool:
    picture = race["exhibits"][0]["picture"]
    return picture["widget"] == "player" and len(picture["runs"]) == 2


def _view_of(stop: TourStop) -> tuple[str, int]:
    """Return the stop's view, and 1 if its switch is on."""
    focus = dict(stop.focus)
    if (failure := focus.pop("failure", None)) is not None:
        return f"simpler/{failure}", int(any(focus.values()))
    return f"{stop.page}/{stop.view}", int(any(focus.values()))


def tour_views(first: Study, budget: Budget, workers: Workers, *, is_example: bool) -> dict[str, View]:
    best = first
    with suppress(InputError):  # Some sites are too dense for the exact solver.
        best = verified_study(first.scenario, FIRST_ANSWER, budget, workers)
    views = {
        "overview/race": _race(best, "" if is_example else first.scenario.description),
        "compare/table": _comparison(first, budget),
        "algorithm": _algorithm(first.settings.tiling),
        **_own_instances(),
    }
    if best is not first and best.scenario.has_plain_drains:
        with suppress(InputError, OutOfTimeError):
            views["overview/limits"] = _limits(best, budget)
    return views


@cache
def _own_instances() -> dict[str, View]:
    shortcuts = {f"simpler/{place}": _shortcut(failure) for place, failure in enumerate(FAILURES)}
    return {"hardness/prices": _prices(), **shortcuts}


def _race(best: Study, description: str) -> View:
    basis = [summaries.basis(best)]
    if best.settings.method != "exact":
        basis.append(f"Shown: {summaries.method_note(best.settings)}.")
    elif best.result.lifetime:
        basis.append(decisions.how_good(best))
    notes = (
        paragraph(summaries.headline(best), "headline")
        + paragraph(" ".join([*basis, description]), "aside")
        + caveats(best)
    )
    return {"exhibits": [{"picture": race_show(best, thin_spot_marks(best)), "notes": notes}], "isWide": True}


def _limits(best: Study, budget: Budget) -> View:
    advice = advise(best.scenario, best.settings, budget.part())
    notes = (
        markup.guide(limit_note(best, advice))
        + markup.figures(advice_figures(best, advice))
        + paragraph(best_place_note(best.scenario, advice))
        + paragraph(real_solves_note(best), "aside")
    )
    return {"exhibits": [{"picture": advice_scene(best.scenario, advice), "notes": notes}]}


def _prices() -> View:
    puzzle = hardness.puzzle(1)
    even = [hardness.FIRST_PRICE] * len(hardness.NAMES)
    best = puzzle.best.prices
    hunt: Exhibit = {
        "picture": duality_briefing(puzzle, even, [], "even", revealed=False),
        "notes": paragraph(f"{hardness.NOTICE} {hardness.OWN_INSTANCE}"),
    }
    cheapest = puzzle.cheapest(best).tolist()
    proof: Exhibit = {
        "picture": duality_briefing(puzzle, best.tolist(), cheapest, "best", revealed=True),
        "notes": paragraph(hardness.finding(puzzle, best), opening="At the best prices:"),
    }
    return {"exhibits": [hunt, proof], "label": "Use the best prices", "isWide": True}


def _shortcut(failure: Failure) -> View:
    shortcut = failure.solved(UNLIMITED)
    exhibits: list[Exhibit] = []
    for is_taken in (False, True):
        mark = shortcut.mark(is_taken)
        notes = (
            markup.guide(failure.temptation)
            + paragraph(mark.why, "right" if mark.right else "wrong")
            + paragraph(failure.moral if is_taken else "")
            + paragraph("This is a small instance of its own.", "aside")
        )
        exhibits.append({"picture": failure.scene(shortcut, is_taken), "notes": notes})
    return {"exhibits": exhibits, "label": failure.switch}


def _comparison(first: Study, budget: Budget) -> View:
    scenario = first.scenario
    rivals = rivals_of(first.settings)
    wanted = [settings for settings in rivals if not refusal(scenario, settings)]
    outcomes = list(solve_rivals(scenario, wanted, budget))
    studies = [it for it in outcomes if isinstance(it, Study)]
    left_out = list(dict.fromkeys(title_of(it.method) for it in rivals if it not in wanted))
    remarks = [
        f"This table is for ε = {first.settings.epsilon:g} and δ = {first.settings.delta:g}.",
        equal_batteries_note(scenario, [it.method for it in wanted]),
        f"These cannot take this scenario: {listed(left_out)}." if left_out else "",
        *(it for it in outcomes if isinstance(it, str)),
    ]
    notes = paragraph(what_differs(first.settings)) + paragraph(" ".join(filter(None, remarks)), "aside")
    return {"exhibits": [{"board": _rivals_table(studies), "notes": notes}], "isWide": True}


def _rivals_table(studies: list[Study]) -> str:
    columns = ("Range used", "Verifier", "Guarantee")
    longest = max((it.result.lifetime for it in studies), default=0) or 1
    rows = []
    for study in studies:
        row = {name: escape(text) for name, text in rival_row(study).items()}
        tone = "cut" if study.result.range > study.scenario.range else "sensor"
        bar = f'<i class="{tone}" style="--part: {study.result.lifetime / longest:.4f}"></i>'
        rest = "".join(f'<td data-column="{name}">{row[name]}</td>' for name in columns)
        rows.append(f'<tr><th scope="row">{row["Method"]}</th><td>{bar}{row["Lifetime"]}</td>{rest}</tr>')
    head = "".join(f'<th scope="col">{name}</th>' for name in ("Method", "Lifetime", *columns))
    return f'<table class="rivals"><thead><tr>{head}</tr></thead><tbody>{"".join(rows)}</tbody></table>'


def _algorithm(tiling: str) -> View:
    steps = "".join(
        f'<li><a href="#{page}"><b>{number}</b><span>{of_cells(text, tiling)}</span>'
        f"<small>{page.capitalize()}</small></a></li>"
        for number, (page, text) in enumerate(guides.ALGORITHM, 1)
    )
    notes = paragraphs(
        [
            "Every figure in this file comes from the real solver, and an independent verifier has checked "
            "every schedule. They were solved in advance: the file itself solves nothing.",
            "Print it for a handout, with one figure for each stage. For a site of your own, use the app, "
            "SNLP Explorer.",
        ]
    )
    return {"exhibits": [{"board": f'<ol class="algorithm">{steps}</ol>', "notes": notes}]}
