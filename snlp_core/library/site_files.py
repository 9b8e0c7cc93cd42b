"""From a user's files and options to one scenario, for the command line and for Python alike."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from snlp_core.analysis.reach import trimmed_to_reach, with_enough_range
from snlp_core.arrays import Points
from snlp_core.errors import InputError, Option, options_of
from snlp_core.files.step1_source.records import Records, cell_text
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step2_formats.bundles import with_companions
from snlp_core.files.step2_formats.nested import unpacked
from snlp_core.files.step2_formats.registry import Opened, open_file
from snlp_core.files.step3_schema.charges import as_flaw_of_charges
from snlp_core.files.step3_schema.datasheet import Currents
from snlp_core.files.step3_schema.options import ReadOptions, Role
from snlp_core.files.step4_scenario.assemble import Reading
from snlp_core.files.step4_scenario.onto_map import onto_map, with_obstacles, with_sinks
from snlp_core.files.step4_scenario.recharge import (
    with_battery_life,
    with_measured_charges,
    with_sleep_current,
)
from snlp_core.files.step4_scenario.site import Given, read_site
from snlp_core.library.arrays import crs_text, levels_from
from snlp_core.library.battery_options import (
    currents_of,
    is_a_charge,
    with_currents_alone,
    with_datasheet,
)
from snlp_core.library.file_options import (
    Explanation,
    FileOptions,
    parse_figures,
    parse_read_options,
    parse_volts,
)
from snlp_core.library.hardware_options import names_sleep, with_hardware
from snlp_core.model.radio import COSTS, Radio
from snlp_core.model.scenario import NO_AREA_IN_SPACE, Scenario, check_dimensions
from snlp_core.model.sensors import check_view
from snlp_core.runtime.notes import note
from snlp_core.wording.accounts import account_text
from snlp_core.wording.plans import candidate_notes
from snlp_core.wording.quantities import amount, percent


def read_files(files: FileOptions, sensing_range: float | None, time_unit: str | None) -> Scenario:
    """Return the scenario that the files describe. What the user should know goes to `note`."""
    has_area = files.area is not None
    has_targets = files.targets is not None
    if sensing_range is None and files.sensors is None:
        raise InputError("Without sensors it needs a range.", Option("range", "R", "say how far one sees"))
    if has_area + has_targets + files.hull > 1:
        raise InputError(f"Give an area or targets, {'or the hull' if files.hull else 'not both'}.")
    options = replace(
        parse_read_options(files.columns, files.layer, files.keep),
        repeats=files.repeats,
        keeps_zero=files.keep_zero,
        full_battery=files.full_battery,
        volts=None if files.volts is None else parse_volts(files.volts),
        battery=None if files.battery is None else str(files.battery),
        currents=currents_of(files),
        time_unit=time_unit or "",
        view=files.view,
    )
    sensors = None if files.sensors is None else _given(files.sensors, Role.SENSORS, options)
    options = parse_read_options(files.watched_columns, files.watched_layer, files.watched_keep)
    ground, role = (files.targets, Role.TARGETS) if has_targets else (files.area, Role.AREA)
    if ground is None:
        options = replace(options, columns={}, unused=())  # These alone are allowed to have no file.
    watched = _if_given(ground, role, options)
    if watched is not None:
        watched.options = replace(watched.options, keeps_zero=files.keep_zero)
    obstacles = _obstacles(files)
    crs = None if files.crs is None else crs_text(files.crs)
    with _explaining(files.explain, sensors, watched, obstacles):
        reading = read_site(
            sensors,
            watched,
            sensing_range,
            crs,
            obstacles=obstacles,
            dimensions=files.dimensions,
            takes_hull=files.hull,
        )
    scenario = told(reading)
    if sensors is None:
        scenario, has_charges = with_datasheet(scenario, files, time_unit)
    else:
        has_charges = sensors.diagnostics.has_charges
        if not has_charges and is_a_charge(files.battery):  # No sensor needed it, but a new one may.
            scenario = with_sleep_current(scenario, sensors.options.currents)
            has_charges = True
    scenario = _with_hardware(with_units(scenario, None, time_unit), files, has_charges=has_charges)
    return _with_drains(scenario, files)


def read_candidates(file: Any, options: ReadOptions, scenario: Scenario, *, explains: bool = False) -> Points:
    """Return the places where a plan may add sensors, in the scenario's plane."""
    given = _given(file, Role.CANDIDATES, options)
    with _explaining(explains, given):
        points, _, notes = onto_map(given, scenario)
    told(Reading(scenario, notes + [f"{given.file.name}: {it}" for it in candidate_notes(scenario, points)]))
    return points


def told(reading: Reading) -> Scenario:
    for text in reading.notes:
        note(text)
    return reading.scenario


def with_demand(scenario: Scenario, share: float | None, watchers: int | None) -> Scenario:
    asked: dict[str, Any] = {"share": share, "watchers": watchers}
    given = {name: value for name, value in asked.items() if value is not None}
    return replace(scenario, **given) if given else scenario


def with_models(
    scenario: Scenario, files: FileOptions, time_unit: str | None = None, *, has_charges: bool = False
) -> Scenario:
    """Return a stored scenario, changed by the options for views, obstacles, drains and hardware.

    `has_charges` if the caller has a charge of its own for the currents to turn into time.
    """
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
            note(f"The view leaves the sensors with no heading as they are: {(~has_heading).sum():,}.")
        views = np.where(has_heading, files.view, scenario.sensors.columns["view"])
        scenario = replace(scenario, sensors=scenario.sensors.with_columns(view=views))
    if files.full_battery is not None and scenario.counts_battery_lives:
        scenario = with_battery_life(scenario, files.full_battery)
    elif files.full_battery is not None and files.batteries is None:
        raise InputError("The scenario has its batteries already.", Option("battery", "90", "replace them"))
    obstacles = _obstacles(files)
    with _explaining(files.explain, obstacles):
        reading = with_obstacles(obstacles, scenario) if obstacles else Reading(scenario, [])
    scenario, is_converted = with_datasheet(told(reading), files, time_unit)
    scenario = _with_hardware(
        with_units(scenario, None, time_unit), files, has_charges=has_charges or is_converted
    )
    return _with_drains(scenario, files)


def with_units(scenario: Scenario, length: str | None, time: str | None) -> Scenario:
    if length is not None and scenario.projection is not None and length not in ("m", "metres", "meters"):
        raise InputError(f"On a real map lengths are metres, so they cannot be called {length!r}.")
    named = {"length_unit": length, "time_unit": time}
    units: dict[str, Any] = {key: unit for key, unit in named.items() if unit is not None}
    return replace(scenario, **units) if units else scenario


def within_reach(scenario: Scenario, *, raise_range: bool, trim: bool) -> Scenario:
    if raise_range and trim:
        raise InputError("Raise the range or trim the area, not both.")
    if raise_range and (raised := with_enough_range(scenario)) is not scenario:
        note(f"The range was raised to {amount(raised.range, raised.length_unit, 4)}.")
        return raised
    if trim and (trimmed := trimmed_to_reach(scenario))[0] is not scenario:
        note(f"What must be watched was trimmed to the {percent(trimmed[1])} that is in reach.")
        return trimmed[0]
    return scenario


def _with_hardware(scenario: Scenario, files: FileOptions, *, has_charges: bool) -> Scenario:
    """Apply measured charges, `hardware` and `costs`. `has_charges` if the currents have met any so far."""
    currents = currents_of(files)
    options = parse_read_options(files.battery_columns, files.battery_layer, None)
    if currents.awake is not None and not has_charges and scenario.awake_currents is not None:
        note("The sensors keep the awake current that the scenario gives them.")
    if measured := _charges(files, options):
        # Currents that have met charges are in the scenario already, beside the sensors' own.
        is_applied = has_charges and scenario.awake_currents is not None
        measured.options = replace(options, currents=Currents() if is_applied else currents)
        if files.sensors is None:  # Otherwise these are about the sensors' file.
            volts = None if files.volts is None else parse_volts(files.volts)
            measured.options = replace(measured.options, repeats=files.repeats, volts=volts)
        with _explaining(files.explain, measured):
            scenario = told(with_measured_charges(measured, scenario, files.full_battery))
        has_charges = has_charges or measured.diagnostics.has_charges
    if currents and not has_charges:
        scenario = with_currents_alone(scenario, currents)
    if names_sleep(files.hardware):
        if currents.sleep is not None:
            raise InputError("Give the hardware's sleep or a sleep current, not both.")
        if own := np.count_nonzero(~np.isnan(scenario.sensors.columns["sleep"])):
            note(f"The hardware's sleep replaces the sensors' own sleep drains: {own:,}.")
        scenario = scenario.with_sleep(0.0)
    return with_hardware(scenario, files.hardware, files.costs)


def _charges(files: FileOptions, options: ReadOptions) -> Given | None:
    try:
        return _if_given(files.batteries, Role.BATTERIES, options)
    except InputError as error:
        raise InputError(as_flaw_of_charges(str(error)), *options_of(error)) from error


def _with_drains(scenario: Scenario, files: FileOptions) -> Scenario:
    if files.levels is not None:
        scenario = replace(scenario, levels=levels_from(files.levels))
    sinks = _if_given(
        files.sinks, Role.SINKS, parse_read_options(files.sink_columns, files.sink_layer, files.sink_keep)
    )
    if sinks is None and files.radio is None:
        return scenario
    figures = scenario.radio.figures if scenario.radio else {}
    figures = figures | parse_figures(files.radio, "radio", ("range", *COSTS))
    if sinks is None:
        if scenario.radio is None:
            raise InputError(
                "The radio has no sink, so no message could arrive.", Option("sinks", "FILE", "name them")
            )
        return replace(scenario, radio=Radio(scenario.radio.sinks, **figures))
    if "range" not in figures:
        raise InputError("The radio needs a range.", Option("radio", "range=200", "set one"))
    with _explaining(files.explain, sinks):
        reading = with_sinks(sinks, scenario, figures)
    return told(reading)


def _obstacles(files: FileOptions) -> Given | None:
    options = parse_read_options(files.obstacle_columns, files.obstacle_layer, files.obstacle_keep)
    return _if_given(files.obstacles, Role.OBSTACLES, options)


def _if_given(file: Any, role: Role, options: ReadOptions) -> Given | None:
    if file is None and options != parse_read_options("", None, None):
        raise InputError(
            f"Columns, layers or rows are chosen for the {role.value}, but no such file is given.",
            Option(role.value, "FILE", "name it"),
        )
    return None if file is None else _given(file, role, options)


def _given(file: Any, role: Role, options: ReadOptions) -> Given:
    if isinstance(file, str | PathLike):
        return Given(open_file(with_companions(Path(file))), role, options)
    pandas = sys.modules.get("pandas")  # Whoever has a DataFrame has loaded it, and the others need not.
    if pandas is None or not isinstance(file, pandas.DataFrame):
        raise InputError(
            f"The {role.value} must be a path or a DataFrame, not {type(file).__name__}. "
            "make_scenario takes arrays and Shapely geometry."
        )
    return Given(Opened(role.value, [unpacked(_sheet_of(file))], []), role, options)


def _sheet_of(table: Any) -> Sheet:
    """Return a DataFrame as a sheet. A named index is a column, and a GeoDataFrame names its system."""
    crs = getattr(table, "crs", None) if "crs" not in table.columns else None
    if any(table.index.names):
        table = table.reset_index(allow_duplicates=True)
    if crs is not None:
        table = table.assign(crs=crs.to_string())
    if table.empty:
        raise InputError("The DataFrame has no rows.")
    cells = table.astype(object).where(table.notna(), None)
    header = [name.strip() if isinstance(name, str) else "" for name in table.columns]

    def make_column(column: int) -> list[str]:
        return [cell_text(value) for value in cells.iloc[:, column].tolist()]

    return Sheet(Records(header, range(1, len(table) + 1), make_column))


@contextmanager
def _explaining(is_asked: bool, *files: Given | None) -> Iterator[None]:
    """Tell the files' accounts once they have been read, or as far as they came before a refusal."""
    try:
        yield
    finally:
        for file in files:
            if is_asked and file and file.diagnostics.account.rows:
                note(Explanation(account_text(file.file.name, file.diagnostics.account, file.role)))
