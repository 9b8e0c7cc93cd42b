"""The scenario and the result that a command is given."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from snlp_core import limits
from snlp_core.cli.file_options import names_files
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source
from snlp_core.files.stored.result_file import read_result
from snlp_core.files.stored.scenario_file import read_scenario
from snlp_core.library.battery_options import is_a_charge
from snlp_core.library.file_options import FileOptions
from snlp_core.library.site_files import read_files, told, with_models
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.notes import note


def open_scenario(path: Path, sensing_range: float | None = None) -> Scenario:
    scenario = told(read_scenario(Source.at(path)))
    if sensing_range is None:
        return scenario
    if own := np.count_nonzero(~np.isnan(scenario.sensors.columns["range"])):
        note(f"--range leaves the sensors with a range of their own as they are: {own:,}.")
    return replace(scenario, range=sensing_range)


def open_result(path: Path) -> Result:
    result, notes = read_result(Source.at(path, limits.RESULT_BYTES))
    for text in notes:
        note(text)
    return result


def open_scenario_or_files(
    path: Path | None,
    files: FileOptions,
    sensing_range: float | None,
    time_unit: str | None,
    *,
    needs: str,
    new_battery: str | None = None,
) -> Scenario:
    """Return the scenario from either source. `needs` names the options that files require.

    If a plan's `new_battery` is a charge, currents have a use. A table's sensors with no battery get it too.
    """
    has_charges = is_a_charge(new_battery)
    if path and not names_files(files):
        if files.explain:
            note(f"{path.name} is a scenario file, which is read whole and with no guess.")
        return with_models(open_scenario(path, sensing_range), files, time_unit, has_charges=has_charges)
    if path or not (files.sensors or files.area or files.targets):
        raise InputError(f"Give either a scenario file, or {needs}.")
    return read_files(replace(files, battery=new_battery) if has_charges else files, sensing_range, time_unit)
