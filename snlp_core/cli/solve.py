"""`snlp solve`."""

import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from snlp_core.analysis.decisions.decision import decide
from snlp_core.analysis.decisions.outlook import Outlook, has_outlook, outlook_of
from snlp_core.analysis.risk.hazards import USUAL_HAZARDS, Hazards
from snlp_core.analysis.study import Study, study_of_result
from snlp_core.cli import options
from snlp_core.cli.answer import Answer, Question
from snlp_core.cli.console import STANDARD_OUTPUT, check_outputs, deliver, show, tell
from snlp_core.cli.file_options import NO_FILES, paths_in, with_file_options
from snlp_core.cli.inputs import open_scenario_or_files
from snlp_core.cli.progress import sparing_the_compiler, wait_for_compiler, working
from snlp_core.errors import InputError
from snlp_core.files.exports.map_export import map_geojson
from snlp_core.files.exports.timetable import check_dates_possible, parse_start, timetable_csv
from snlp_core.files.stored.result_file import result_text
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.library.file_options import FileOptions
from snlp_core.library.site_files import with_demand, with_units, within_reach
from snlp_core.methods.registry import checked, key_or_plugin, or_exact, refuse_unused_function
from snlp_core.methods.solving import check_method
from snlp_core.methods.user_functions import UserFunction
from snlp_core.model.settings import DEFAULT_TIME_LIMIT, Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.runtime.stop import Stop
from snlp_core.runtime.workers import open_workers
from snlp_core.views.exports.gif import race_gif
from snlp_core.views.exports.report import report_html
from snlp_core.wording.timetables import range_warning


def _output(help_text: str) -> typer.models.OptionInfo:
    return typer.Option(metavar="FILE", help=help_text)


@with_file_options
def solve_command(
    context: typer.Context,
    scenario_file: options.ScenarioFile = None,
    sensing_range: options.Range = None,
    files: FileOptions = NO_FILES,
    share: options.Share = None,
    watchers: options.Watchers = None,
    raise_range: options.RaiseRange = False,
    trim: options.Trim = False,
    length_unit: options.LengthUnit = None,
    time_unit: options.TimeUnit = None,
    method: options.Method = Settings.method,
    epsilon: options.Epsilon = Settings.epsilon,
    delta: options.Delta = Settings.delta,
    k: options.K = None,
    scaling: options.Scaling = Settings.scaling,
    tiling: options.Tiling = Settings.tiling,
    inner: options.Inner = Settings.inner,
    slice: options.Slice = Settings.slice,
    slot: options.Slot = None,
    start: options.Start = None,
    spread: options.Spread = USUAL_HAZARDS.spread,
    failures: options.Failures = USUAL_HAZARDS.failures,
    neighbour_range: options.NeighbourRange = Settings.neighbour_range,
    message_loss: options.MessageLoss = Settings.message_loss,
    round_length: options.RoundLength = None,
    seed: options.Seed = Settings.seed,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    workers: options.WorkerCount = None,
    scheduler: options.Scheduler = None,
    out: Annotated[Path | None, _output("Write the result. - prints only its JSON.")] = None,
    timetable: Annotated[Path | None, _output("Write who is on when, as CSV.")] = None,
    geojson: Annotated[Path | None, _output("Write the map, in your own coordinates.")] = None,
    report: Annotated[Path | None, _output("Write an offline HTML report that plays the schedule.")] = None,
    gif: Annotated[Path | None, _output("Write the animation, for slides.")] = None,
    save_scenario: Annotated[Path | None, _output("Write what was read, as a scenario file.")] = None,
) -> None:
    settings = Settings(
        method=key_or_plugin(method),
        epsilon=epsilon,
        delta=delta,
        k=k,
        scaling=scaling,
        inner=key_or_plugin(inner),
        slice=slice,
        slot=slot,
        tiling=tiling,
        neighbour_range=neighbour_range,
        message_loss=message_loss,
        round_length=round_length,
        seed=seed,
        time_limit=time_limit,
    )
    refuse_unused_function(checked(settings))
    hazards = Hazards(spread, failures)
    first_day = None if start is None else parse_start(start)

    @cache
    def studied() -> Study:
        return study_of_result(scenario, settings, result, found.seconds, UNLIMITED)

    def outlook_for(study: Study) -> Outlook | None:
        """Return the summary's outlook. Unlike the summary, a report may go beyond the time limit for it."""
        if not has_outlook(scenario, study.result, hazards):
            return None
        if found.outlook and found.outlook.risk:
            return found.outlook
        return outlook_of(scenario, settings, study.result, hazards)

    def report_text() -> str:
        return report_html(studied(), decide(studied(), UNLIMITED), start=first_day, outlook_for=outlook_for)

    writers: list[tuple[Path | None, Callable[[], str | bytes]]] = [
        (out, lambda: result_text(result)),
        (timetable, lambda: timetable_csv(result, scenario.time_unit, first_day, scenario.hardware.warm_up)),
        (geojson, lambda: map_geojson(scenario, result)),
        (report, report_text),
        (gif, lambda: race_gif(studied())),
        (save_scenario, lambda: scenario_text(scenario)),
    ]
    check_outputs([path for path, _ in writers], inputs=[scenario_file, *paths_in(files)])
    has_summary = STANDARD_OUTPUT not in (path for path, _ in writers)
    needs = "--sensors with --range and the other file options"
    if not (scenario_file or files.sensors):
        raise InputError(f"Give either a scenario file, or {needs}.")
    scenario = open_scenario_or_files(scenario_file, files, sensing_range, time_unit, needs=needs)
    scenario = with_demand(with_units(scenario, length_unit, time_unit), share, watchers)
    if raise_range or trim:
        wait_for_compiler()
    scenario = within_reach(scenario, raise_range=raise_range, trim=trim)
    if getattr(context.get_parameter_source("method"), "name", "") == "DEFAULT":
        settings, note = or_exact(scenario, settings)
        if note:
            tell(f"Note: {note}")
    check_method(scenario, settings)
    if first_day and not (timetable or scenario.costs.has_prices):
        raise InputError(
            "--start dates the timetable and the next visit, so it needs --timetable FILE or --costs."
        )
    if first_day and timetable:
        check_dates_possible(scenario.time_unit)
    if geojson and scenario.backdrop:
        tell("Note: GeoJSON cannot hold the backdrop. --report, --gif and --save-scenario do.")

    question = Question(scenario, settings, hazards, first_day, has_summary, must_verify=bool(report or gif))

    def answer(cancel: threading.Event | None) -> Answer:
        with (
            open_workers(len(scenario.ids), workers, scheduler) as pool,
            working(time_limit, cancel) as budget,
        ):
            return question.answer(budget, pool)

    # A report solves many variants, and a cluster or a user's function must not be given work twice.
    has_plugin = any(isinstance(key, UserFunction) for key in (settings.method, settings.inner))
    if report or gif or scheduler or has_plugin:
        found = answer(None)
    else:
        found = sparing_the_compiler(answer, len(scenario.ids), time_limit)
    result = found.result
    for note in found.notes:
        tell(f"Note: {note}")
    if timetable and (
        warning := range_warning(scenario, result, found.verdict, "use --method exact or --delta 0")
    ):
        tell(f"Note: {warning}")
    for path, text in writers:
        if path is not None:
            deliver(path, text())
    if has_summary:
        show(found.summary)
    raise typer.Exit(result.stop == Stop.NO_COVER or result.is_refused)
