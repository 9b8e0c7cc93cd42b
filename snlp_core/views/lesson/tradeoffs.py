"""The ε/δ map, from the same runs that the stages show."""

from collections.abc import Sequence

from snlp_core.analysis.bargains import both_bargains
from snlp_core.analysis.study import Study
from snlp_core.analysis.sweep import Outcome, cell_of, sleep_caveat
from snlp_core.lessons.guides import HEADINGS
from snlp_core.paper.results import stages_of
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.views.lesson.markup import paragraph
from snlp_core.views.lesson.messages import Chapter, Exhibit, Step, View
from snlp_core.views.scenes.sweep_scene import heat_map, in_use
from snlp_core.wording.tradeoffs import delta_bargain, epsilon_bargain, no_cover_note, starred_note

ADDRESS = "tradeoffs/heat"
_ON_THE_MAP = "Click a cell to use its ε and δ at every step."
_BY_HAND = "A k set by hand has no cell. Click one to use its ε and δ."


def tradeoff_chapter() -> Chapter:
    step = Step(address=ADDRESS, name="Heat maps", heading=HEADINGS["tradeoffs"], view=ADDRESS)
    return {"title": "Trade-offs", "steps": [step], "isPrinted": True}


def tradeoff_views(studies: Sequence[Study], budget: Budget) -> list[View]:
    """Return the map for each study, with its setting marked. A k set by hand has no cell."""
    scenario, settings = studies[0].scenario, studies[0].settings
    outcomes = [_outcome(study, budget) for study in studies if study.settings.k is None]
    cells = [outcome.cell for outcome in outcomes]
    epsilons = sorted({cell.epsilon for cell in cells})
    deltas = sorted({cell.delta for cell in cells})
    by_epsilon, by_delta = both_bargains(cells, epsilons, deltas, is_over=True)
    bargains = [
        epsilon_bargain(scenario, by_epsilon, settings.tiling),
        delta_bargain(scenario, by_delta, settings.tiling),
    ]
    stops = {cell.stop for cell in cells}
    remarks = [
        starred_note(settings.time_limit or 0) if Stop.TIME_LIMIT.value in stops else "",
        no_cover_note(scenario, cells),
        sleep_caveat(scenario, settings.scaling),
    ]
    notes = "".join(paragraph(evidence, "bargain", headline) for headline, evidence in bargains)
    picture = heat_map(scenario, outcomes, epsilons, deltas, settings)
    views: list[View] = []
    for study in studies:
        hint = _BY_HAND if study.settings.k else _ON_THE_MAP
        asides = paragraph(hint, "aside attempt") + paragraph(" ".join(filter(None, remarks)), "aside")
        exhibit: Exhibit = {"picture": in_use(picture, study.settings), "notes": notes + asides}
        views.append({"exhibits": [exhibit], "isWide": True})
    return views


def _outcome(study: Study, budget: Budget) -> Outcome:
    stages = stages_of(study.result)
    cell = cell_of(study.settings, study.result, study.verdict, study.seconds, budget)
    return Outcome(cell, stages.snapped.goal.wanted if stages else 0.0)
