"""From the command line's file options to one scenario."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from snlp_core import limits
from snlp_core.analysis.reach import trimmed_to_reach, with_enough_range
from snlp_core.cli.console import tell
from snlp_core.cli.explain import explaining
from snlp_core.cli.file_options import FileOptions
from snlp_core.cli.flags import file_answers, parse_radio, parse_volts, with_flags
from snlp_core.cli.progress import wait_for_compiler
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source
from snlp_core.files.step2_formats.bundles import with_companions
from snlp_core.files.step2_formats.registry import open_file
from snlp_core.files.step3_schema.answers import Answers, Role
from snlp_core.files.step4_scenario.assemble import Reading
from snlp_core.files.step4_scenario.onto_map import with_obstacles, with_sinks
from snlp_core.files.step4_scenario.site import Given, read_site
from snlp_core.files.stored.result_file import read_result
from snlp_core.files.stored.scenario_file import read_scenario
from snlp_core.model.levels import Levels
from snlp_core.model.radio import Radio
from snlp_core.model.result import Result
from snlp_core.model.scenario import NO_AREA_IN_SPACE, Scenario, check_dimensions
from snlp_core.model.sensors import check_view
from snlp_core.wording.quantities import amount, percent


def told(reading: Reading) -> Scenario:
    for note in reading.notes:
        tell(f"Note: {with_flags(note)}")
    return reading.scenario


def open_scenario(path: Path, sensing_range: float | None = None) -> Scenario:
    scenario = told(read_scenario(Source.at(path)))
    if sensing_range is None:
        return scenario
    if own := np.count_nonzero(~np.isnan(scenario.sensors.columns["range"])):
        tell(f"Note: --range leaves the sensors with a range of their own as they are: {own:,}.")
    return replace(scenario, range=sensing_range)


def with_demand(scenario: Scenario, share: float | None, watchers: int | None) -> Scenario:
    asked: dict[str, Any] = {"share": share, "watchers": watchers}
    given = {name: value for name, value in asked.items() if value is not None}
    return replace(scenario, **given) if given else scenario


def with_models(scenario: Scenario, files: FileOptions) -> Scenario:
    """A scenario file, changed by --view, --obstacles, --levels, --sinks and --radio."""
    if files.dimensions not in (2, scenario.dimensions):
        check_dimensions(files.dimensions)
        if scenario.targets is None:
            raise InputError(NO_AREA_IN_SPACE)
        raise InputError(
            'A scenario file keeps its targets\' heights only with "version": 2 and "dimensions": 3.'
        )
    if files.view is not None:
        check_view(files.view)
        has_heading = ~np.isnan(scenario.sensors.columns["heading"])
        if not has_heading.all():
            tell(f"Note: --view leaves the sensors with no heading as they are: {(~has_heading).sum():,}.")
        views = np.where(has_heading, files.view, scenario.sensors.columns["view"])
        scenario = replace(scenario, sensors=scenario.sensors.with_columns(view=views))
    obstacles = _obstacles(files)
    with explaining(files.explain, obstacles):
        reading = with_obstacles(obstacles, scenario) if obstacles else Reading(scenario, [])
    return _with_drains(told(reading), files)


def _with_drains(scenario: Scenario, files: FileOptions) -> Scenario:
    if files.levels is not None:
        scenario = replace(scenario, levels=Levels.parse(files.levels))
    if not files.sinks and (files.sink_columns or files.sink_layer or files.sink_keep):
        raise InputError("--sink-columns, --sink-layer and --sink-keep need --sinks.")
    if files.sinks is None and files.radio is None:
        return scenario
    figures = (scenario.radio.figures if scenario.radio else {}) | parse_radio(files.radio or "")
    if files.sinks is None:
        if scenario.radio is None:
            raise InputError(
                "The radio has no sink, so no message could arrive. Give them with --sinks FILE."
            )
        return replace(scenario, radio=Radio(scenario.radio.sinks, **figures))
    if "range" not in figures:
        raise InputError("The radio needs a range, as in --radio range=200.")
    answers = file_answers(files.sink_columns, files.sink_layer, files.sink_keep)
    sinks = given(files.sinks, Role.SINKS, answers)
    with explaining(files.explain, sinks):
        reading = with_sinks(sinks, scenario, figures)
    return told(reading)


def _obstacles(files: FileOptions) -> Given | None:
    if not files.obstacles and (files.obstacle_columns or files.obstacle_layer or files.obstacle_keep):
        raise InputError("--obstacle-columns, --obstacle-layer and --obstacle-keep need --obstacles.")
    answers = file_answers(files.obstacle_columns, files.obstacle_layer, files.obstacle_keep)
    return given(files.obstacles, Role.OBSTACLES, answers) if files.obstacles else None


def open_result(path: Path) -> Result:
    result, notes = read_result(Source.at(path, limits.RESULT_BYTES))
    for note in notes:
        tell(f"Note: {note}")
    return result


def open_scenario_or_files(
    path: Path | None, files: FileOptions, sensing_range: float | None, time_unit: str | None, *, needs: str
) -> Scenario:
    """`needs` names the file options without which the command cannot start."""
    if path and not files.are_given:
        if files.explain:
            tell(f"Note: {path.name} is a scenario file, which is read whole and with no guess.")
        return with_models(open_scenario(path, sensing_range), files)
    if path or not (files.sensors or files.area or files.targets):
        raise InputError(f"Give either a scenario file, or {needs}.")
    if sensing_range is None and not files.sensors:
        raise InputError("A plan needs --range: how far each sensor sees.")
    if sum(map(bool, (files.area, files.targets, files.hull))) > 1:
        raise InputError(f"Give --area or --targets, {'or --hull' if files.hull else 'not both'}.")
    sensors = watched = None
    if files.sensors:
        answers = replace(
            file_answers(files.columns, files.layer, files.keep),
            repeats=files.repeats,
            keeps_zero=files.keep_zero,
            full_battery=files.full_battery,
            volts=None if files.volts is None else parse_volts(files.volts),
            time_unit=time_unit or "",
            view=files.view,
        )
        sensors = given(files.sensors, Role.SENSORS, answers)
    if ground := files.area or files.targets:
        answers = file_answers(files.watched_columns, files.watched_layer, files.watched_keep)
        watched = given(
            ground, Role.AREA if files.area else Role.TARGETS, replace(answers, keeps_zero=files.keep_zero)
        )
    elif files.watched_layer or files.watched_keep:
        raise InputError(
            "--watched-layer and --watched-keep need --area or --targets, which may be the sensors' file."
        )
    models: dict[str, Any] = {"obstacles": _obstacles(files), "dimensions": files.dimensions}
    with explaining(files.explain, sensors, watched, models["obstacles"]):
        reading = read_site(sensors, watched, sensing_range, files.crs, takes_hull=files.hull, **models)
    return _with_drains(told(reading), files)


def given(path: Path, role: Role, answers: Answers) -> Given:
    return Given(open_file(with_companions(path)), role, answers)


def with_units(scenario: Scenario, length: str | None, time: str | None) -> Scenario:
    if length is not None and scenario.projection is not None and length not in ("m", "metres", "meters"):
        raise InputError(f"On a real map lengths are metres, so they cannot be called {length!r}.")
    named = {"length_unit": length, "time_unit": time}
    units: dict[str, Any] = {key: unit for key, unit in named.items() if unit is not None}
    return replace(scenario, **units) if units else scenario


def within_reach(scenario: Scenario, *, raise_range: bool, trim: bool) -> Scenario:
    if raise_range and trim:
        raise InputError("Give --raise-range or --trim, not both.")
    if raise_range or trim:
        wait_for_compiler()
    if raise_range and (raised := with_enough_range(scenario)) is not scenario:
        tell(f"Note: The range was raised to {amount(raised.range, raised.length_unit, 4)}.")
        return raised
    if trim and (trimmed := trimmed_to_reach(scenario))[0] is not scenario:
        tell(f"Note: What must be watched was trimmed to the {percent(trimmed[1])} that is in reach.")
        return trimmed[0]
    return scenario
