"""`snlp lesson`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from snlp_core import limits
from snlp_core.cli import options
from snlp_core.cli.console import check_outputs, deliver, tell
from snlp_core.cli.file_options import NO_FILES, names_files, paths_in, with_file_options
from snlp_core.cli.inputs import open_scenario_or_files
from snlp_core.cli.progress import wait_for_compiler, working
from snlp_core.files.exports.output import make_folder
from snlp_core.files.stored.samples import FIRST_SAMPLE, sample_path
from snlp_core.lessons.tour import FIRST_SETTINGS
from snlp_core.library.file_options import FileOptions
from snlp_core.library.site_files import with_demand, with_units, within_reach
from snlp_core.methods.registry import checked, key_or_plugin
from snlp_core.model.settings import Settings
from snlp_core.runtime.workers import open_workers
from snlp_core.views.exports.headless import find_browser
from snlp_core.views.lesson.figures import FIGURE_NAMES, lesson_figures
from snlp_core.views.lesson.page import lesson_contents, lesson_page
from snlp_core.views.lesson.runs import check_lesson
from snlp_core.wording.models import NO_SNAPPING


@with_file_options
def lesson_command(
    context: typer.Context,
    scenario_file: Annotated[
        Path | None, typer.Argument(metavar="[SCENARIO]", help="Without one, the app's first example.")
    ] = None,
    sensing_range: options.Range = None,
    files: FileOptions = NO_FILES,
    watchers: options.Watchers = None,
    raise_range: options.RaiseRange = False,
    trim: options.Trim = False,
    length_unit: options.LengthUnit = None,
    time_unit: options.TimeUnit = None,
    epsilon: options.Epsilon = Settings.epsilon,
    delta: options.Delta = Settings.delta,
    k: options.K = None,
    scaling: options.Scaling = Settings.scaling,
    tiling: options.Tiling = Settings.tiling,
    inner: options.Inner = Settings.inner,
    slice: options.Slice = Settings.slice,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For each solve.")
    ] = limits.APP_FIRST_SOLVE,
    workers: options.WorkerCount = None,
    scheduler: options.Scheduler = None,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The HTML file.")] = Path("lesson.html"),
    figures: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="The stages as SVG, for slides. Needs Chrome, Chromium or Edge."),
    ] = None,
) -> None:
    settings = checked(
        Settings(
            epsilon=epsilon,
            delta=delta,
            k=k,
            scaling=scaling,
            tiling=tiling,
            inner=key_or_plugin(inner),
            slice=slice,
            time_limit=time_limit,
        )
    )
    if not (scenario_file or names_files(files)):
        scenario_file = sample_path(FIRST_SAMPLE)
        settings = _as_the_app_opens(settings, context)
    browser = find_browser() if figures else None
    if figures:
        make_folder(figures)
    figure_files = [figures / name for name in FIGURE_NAMES] if figures else []
    check_outputs([out, *figure_files], inputs=[scenario_file, *paths_in(files)])
    needs = "--sensors with --range and the other file options"
    scenario = open_scenario_or_files(scenario_file, files, sensing_range, time_unit, needs=needs)
    scenario = with_demand(with_units(scenario, length_unit, time_unit), None, watchers)
    check_lesson(scenario, settings)
    if raise_range or trim:
        wait_for_compiler()
    scenario = within_reach(scenario, raise_range=raise_range, trim=trim)
    if scenario.has_blind_sides and delta:
        tell(f"Note: {NO_SNAPPING}")
    with open_workers(len(scenario.ids), workers, scheduler) as pool, working(None) as budget:
        contents = lesson_contents(scenario, settings, budget, pool)
        budget.report("Writing the file", 0.95)
        page = lesson_page(scenario, contents)
    deliver(out, page)
    if browser:
        _deliver_figures(figure_files, lesson_figures(contents, browser))


def _deliver_figures(paths: list[Path], drawn: dict[str, str]) -> None:
    for path in paths:
        if path.name in drawn:
            deliver(path, drawn[path.name])
        else:
            stale = " The file of that name is from another run." if path.exists() else ""
            tell(f"Note: {path.name} is left out: this run has nothing to show in it.{stale}")


def _as_the_app_opens(settings: Settings, context: typer.Context) -> Settings:
    """Return the settings with the app's first k and δ, where no option says otherwise."""

    def is_given(name: str) -> bool:
        return getattr(context.get_parameter_source(name), "name", "") != "DEFAULT"

    return replace(
        settings,
        k=settings.k if is_given("k") or is_given("epsilon") else FIRST_SETTINGS.k,
        delta=settings.delta if is_given("delta") else FIRST_SETTINGS.delta,
    )
