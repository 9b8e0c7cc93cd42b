"""The views of one run: Snap, Partitions, Covers and Schedule, from the app's own scenes and texts."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from snlp_core import limits
from snlp_core.analysis.study import Study
from snlp_core.errors import OutOfTimeError
from snlp_core.lessons import guides
from snlp_core.lessons.inside import trace
from snlp_core.lessons.lemmas import duality
from snlp_core.lessons.shortcuts import full_turns
from snlp_core.lessons.tour import SMALL_K
from snlp_core.paper.results import stages_of
from snlp_core.paper.snap import Snapping
from snlp_core.paper.stages import Stages
from snlp_core.runtime.budget import Budget
from snlp_core.views.lesson import formulas, markup
from snlp_core.views.lesson.markup import as_markdown, from_markdown, paragraph, paragraphs
from snlp_core.views.lesson.messages import Chapter, Exhibit, Step, View
from snlp_core.views.scenes.cover_scene import cover_scene, square_outline
from snlp_core.views.scenes.inside_scenes import round_scene
from snlp_core.views.scenes.messages import Bounds, Order, Scene
from snlp_core.views.scenes.partition_scene import busiest_sensor, first_shift, partition_scene
from snlp_core.views.scenes.playback import overdrawn_show, schedule_show
from snlp_core.views.scenes.snap_scene import snap_scene, telling_sensor
from snlp_core.views.scenes.squares_scene import squares_scene
from snlp_core.wording import summaries
from snlp_core.wording.decisions import coverage_holes_note
from snlp_core.wording.quantities import amount, of_cells, spans

_STEPS = {
    "snap": {"grid": "Grid", "why": "Lemma 1"},
    "partitions": {"shifts": "Shifts", "why": "Lemma 2"},
    "covers": {"squares": "All squares", "covers": "One square", "rounds": "Rounds", "why": "The LP"},
    "schedule": {"play": "Play", "why": "Theorem 1"},
}
_MOST_SQUARES = 12  # Whose covers are kept. More makes a larger file.


def stage_chapters(tiling: str) -> list[Chapter]:
    chapters: list[Chapter] = []
    for page, names in _STEPS.items():
        heading = of_cells(guides.HEADINGS[page], tiling)
        steps = [
            Step(address=f"{page}/{key}", name=of_cells(name, tiling), heading=heading, view=f"{page}/{key}")
            for key, name in names.items()
        ]
        numbers = [number for number, (own, _) in enumerate(guides.ALGORITHM, 1) if own == page]
        part = f"Algorithm 4.3, {'steps' if len(numbers) > 1 else 'step'} {spans(numbers)}"
        chapters.append({"title": page.capitalize(), "steps": steps, "part": part, "isPrinted": True})
    return chapters


def stage_views(
    study: Study,
    dial: Sequence[Snapping],
    hand_k: int,
    bottleneck: float,
    budget: Budget,
    *,
    is_example: bool,
) -> dict[str, View]:
    """Return the view for each step's address. A run that ended before its stages shows why in all."""
    if (stages := stages_of(study.result)) is None:
        view = _alone(schedule_show(study), markup.guide(guides.NO_SCHEDULE) + caveats(study))
        return {f"{page}/{key}": view for page, names in _STEPS.items() for key in names}
    run = _Run(study, stages, first_shift(stages, is_example=is_example), hand_k)
    return run.snap(dial) | run.partitions() | run.squares() | run.rounds(budget) | run.schedule(bottleneck)


def caveats(study: Study) -> str:
    mild = summaries.mild_caveats(study.scenario, study.result)
    notes = summaries.caveats(study.scenario, study.result, study.gap)
    return "".join(paragraph(note, "caveat aside" if note in mild else "caveat warning") for note in notes)


def _alone(picture: Order, notes: str) -> View:
    return {"exhibits": [{"picture": picture, "notes": notes}]}


def _playing(scene: Scene) -> Scene:
    return {**scene, "plays": True, "clickable": False}


@dataclass(frozen=True)
class _Run:
    study: Study
    stages: Stages
    shift: int
    hand_k: int

    @cached_property
    def caveats(self) -> str:
        return paragraph(guides.set_aside_note(self.study.scenario), "caveat aside") + caveats(self.study)

    @cached_property
    def smaller_squares(self) -> str:
        """A button to the k set by hand, where this run's squares are too wide to show the idea."""
        if not self.hand_k <= SMALL_K < self.stages.k:
            return ""
        label = of_cells(guides.SMALLER_SQUARES, self.stages.tiling.name)
        return f'<p><button type="button" data-size="k={self.hand_k}">{label}</button></p>'

    @cached_property
    def weakest(self) -> int:
        return self.stages.weakest_square(self.stages.partition_of(self.shift))

    def snap(self, dial: Sequence[Snapping]) -> dict[str, View]:
        scenario = self.study.scenario
        snapping = self.stages.snapping
        sensor = telling_sensor(scenario, snapping)
        notice, attempt, why = guides.snap_guide(self.study, self.stages, as_markdown)
        picture = _playing(snap_scene(scenario, snapping, sensor, dial))
        moves = " ".join(guides.move_notes(scenario, snapping, sensor))
        notes = (
            markup.guide(notice, "" if scenario.has_blind_sides else attempt)
            + markup.figures(guides.grid_figures(scenario, snapping))
            + paragraph(moves, opening=self._ringed(sensor))
            + paragraphs(guides.grid_notes(scenario, snapping), "aside")
            + self.caveats
        )
        proof = markup.proof(why, formulas.NESTED_DISCS if snapping.grid else "")
        return {"snap/grid": _alone(picture, notes), "snap/why": _alone(picture, proof)}

    def _ringed(self, sensor: int) -> str:
        return f"Sensor {self.study.scenario.ids[sensor]} is ringed."

    def partitions(self) -> dict[str, View]:
        scenario, stages = self.study.scenario, self.stages
        epsilon = self.study.settings.epsilon
        sensor = busiest_sensor(stages)
        point = int(stages.snapping.grid_point_of[sensor])
        notice, _, why = guides.shifts_guide(self.study, stages)
        picture = _playing(partition_scene(scenario, stages, self.shift, point, stages.tiling.k_for(epsilon)))
        notes = (
            markup.guide(notice)
            + from_markdown(f"**{as_markdown(self._ringed(sensor))}** {guides.load_note(stages, point)}")
            + paragraph("" if scenario.has_plain_sensors else guides.REAL_SENSORS_NOTE)
            + paragraphs(
                [guides.cuts_note(scenario, stages), guides.theorems_k_note(stages, epsilon)], "aside"
            )
            + self.smaller_squares
            + self.caveats
        )
        return {
            "partitions/shifts": _alone(picture, notes),
            "partitions/why": _alone(picture, markup.proof(why, formulas.load_formula(self.study, stages))),
        }

    def squares(self) -> dict[str, View]:
        scenario, stages = self.study.scenario, self.stages
        cell = stages.tiling.name
        names = guides.square_names(stages, self.shift)
        kept = list(names) if len(names) <= _MOST_SQUARES else [self.weakest]
        notice, attempt, _ = guides.squares_guide(stages)
        has_choice = len(kept) > 1
        notes = (
            markup.guide(notice, attempt if has_choice else "")
            + markup.figures(guides.partition_figures(scenario, stages, self.shift))
            + paragraph(of_cells(guides.LABELS_NOTE, cell), "aside")
            + self.smaller_squares
            + self.caveats
        )
        together: Exhibit = {"picture": _playing(squares_scene(scenario, stages, self.shift)), "notes": notes}
        singly = [self._square(square, names[square]) for square in kept]
        if has_choice:
            boxes: list[Bounds] = [list(square_outline(stages, square).bounds) for square in kept]
            for exhibit in [together, *singly]:
                exhibit["boxes"] = boxes
                exhibit["leadsTo"] = "covers/covers"
        return {
            "covers/squares": {"exhibits": [together]},
            "covers/covers": {
                "exhibits": singly,
                "first": kept.index(self.weakest),
                "label": f"{cell.capitalize()} (or click one)",
                "names": [str(number) for number in range(1, len(kept) + 1)],
            },
        }

    def _square(self, square: int, name: str) -> Exhibit:
        cell = self.stages.tiling.name
        notice, attempt, _ = guides.SQUARE_GUIDES["covers"]
        figures, facts = guides.square_facts(self.study, self.stages, self.shift, square)
        notes = (
            markup.guide(of_cells(notice, cell), attempt)
            + markup.figures(figures)
            + paragraph(" ".join(facts), opening=f"{cell.capitalize()} {name}.")
            + self.caveats
        )
        return {
            "picture": _playing(cover_scene(self.study.scenario, self.stages, self.shift, square)),
            "notes": notes,
        }

    def rounds(self, budget: Budget) -> dict[str, View]:
        scenario, stages, square = self.study.scenario, self.stages, self.weakest
        cell = stages.tiling.name
        steps = []
        is_small = len(stages.squares[square].grid_points) <= limits.GRID_POINTS_LOOKED_INTO.most
        if is_small:
            with suppress(OutOfTimeError):
                steps = trace(stages, square, budget.renewed(self.study.settings.time_limit))
        notice, attempt, _ = guides.SQUARE_GUIDES["rounds"]
        if steps:
            picture = round_scene(scenario, stages, self.shift, square, steps)
            remark = guides.ROUNDS_NOTE
        else:
            picture = cover_scene(scenario, stages, self.shift, square)
            remark = "This square has no rounds to show." if is_small else guides.TOO_FULL_NOTE
        notes = markup.guide(notice, attempt if steps else "") + paragraph(of_cells(remark, cell), "aside")
        solved = stages.solved[square]
        supply = amount(solved.bottleneck_supply, scenario.lifetime_unit) if solved else ""
        formula = formulas.LIFETIME_LP if scenario.has_plain_drains else ""
        why = markup.proof(duality(supply, as_markdown), formula) if solved else self.caveats
        return {
            "covers/rounds": _alone(_playing(picture), notes + self.caveats),
            "covers/why": _alone(_playing(picture), why),
        }

    def schedule(self, bottleneck: float) -> dict[str, View]:
        study, scenario = self.study, self.study.scenario
        notice, _, why = guides.schedule_guide(study, self.stages, bottleneck, as_markdown)
        picture = schedule_show(study)
        notes = (
            markup.guide(notice if study.result.lifetime else guides.NO_SCHEDULE)
            + markup.figures(guides.schedule_figures(study))
            + paragraph(guides.both_at_note(study), "aside")
        )
        if study.result.lifetime:
            notes += paragraph(guides.guarantee_note(study), opening="Guarantee.")
            notes += paragraph(summaries.verdict_note(scenario, study.verdict), "right", "Verified.")
        notes += paragraph(coverage_holes_note(scenario, study.coverage_holes)) + self.caveats
        play = _alone(picture, notes)
        if guides.has_factor(study):
            play["exhibits"].append(self._without_factor())
            play["label"] = guides.factor_switch(study.settings)[0]
        proof = markup.proof(why, formulas.guarantee_formula(study, self.stages))
        return {"schedule/play": play, "schedule/why": _alone(picture, proof)}

    def _without_factor(self) -> Exhibit:
        turns = full_turns(self.study)
        verdict = turns.study.verdict
        notes = markup.guide(guides.full_turns_notice(turns)) + markup.figures(
            guides.full_turns_figures(turns)
        )
        if verdict.valid:
            notes += paragraph(guides.NOT_THE_WORST_CASE, "right", "Verified.")
        else:
            notes += paragraph(verdict.problems[0], "wrong", "Not valid.")
        notes += paragraph(guides.overdrawn_note(turns))
        notes += paragraph(guides.with_factor_note(self.study), "aside")
        return {"picture": overdrawn_show(turns), "notes": notes}
