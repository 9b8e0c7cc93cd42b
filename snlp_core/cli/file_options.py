"""The options that say which files to read, and what they mean. `solve` and `plan` share them."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from snlp_core.files.step1_source.columns import ROLES
from snlp_core.files.step3_schema.options import REPEATS
from snlp_core.library.file_options import FileOptions


def _option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text)


def _switch(name: str, text: str) -> Any:
    return typer.Option(name, help=text)


COLUMNS = "ROLE=COLUMN,..."
LAYER = "NAME"
KEEP = "COLUMN=VALUE,..."
_FIGURES = "NAME=NUMBER,..."
_OF_HARDWARE = (
    "hardware",
    "costs",
    "battery",
    "awake_current",
    "sleep_current",
    "batteries",
    "battery_columns",
    "battery_layer",
)
_OF_EITHER_TABLE = ("repeats", "volts")  # The sensors', or else that of measured charges.
_OF_A_STORED_SCENARIO = ("view", "obstacles", "levels", "sinks", "radio", *_OF_HARDWARE)
_CHANGING_A_SCENARIO = (*_OF_A_STORED_SCENARIO, "full_battery", "dimensions", "obstacle_", "sink_", "explain")


@dataclass(frozen=True)
class _Flags:
    """How the command line offers each field of `FileOptions`."""

    sensors: Annotated[Path | None, _option("FILE", "A table or map of sensors, instead of a scenario.")] = (
        None
    )
    area: Annotated[Path | None, _option("FILE", "The area. Without one: the sensors' convex hull.")] = None
    targets: Annotated[Path | None, _option("FILE", "Points to watch, instead of an area.")] = None
    hull: Annotated[bool, _switch("--hull", "Watch the hull, though the sensors' file holds a site.")] = False
    crs: Annotated[str | None, _option("CODE|plane", "The system of files that do not name theirs.")] = None
    columns: Annotated[
        str,
        _option(COLUMNS, f"The sensors' columns: {', '.join(ROLES)}, unused."),
    ] = ""
    explain: Annotated[bool, _switch("--explain", "Print what became of each file's rows and columns.")] = (
        False
    )
    layer: Annotated[
        list[str] | None,
        _option(
            LAYER, "The sensors' sheet, folder or layer, or all. It may be repeated.", "--layer", "--sheet"
        ),
    ] = None
    keep: Annotated[
        list[str] | None, _option(KEEP, "Only these rows are sensors, or all. It may be repeated.")
    ] = None
    watched_columns: Annotated[str, _option(COLUMNS, "As --columns, for the area or the targets.")] = ""
    watched_layer: Annotated[list[str] | None, _option(LAYER, "As --layer, for the same.")] = None
    watched_keep: Annotated[list[str] | None, _option(KEEP, "As --keep, for the same.")] = None
    repeats: Annotated[str | None, _option("|".join(REPEATS), "Which rows of one sensor count.")] = None
    keep_zero: Annotated[bool, _switch("--keep-zero", "On a real map, 0, 0 is a place.")] = False
    full_battery: Annotated[
        float | None, _option("T", "The time that a full battery lasts, for percentages or volts.")
    ] = None
    volts: Annotated[str | None, _option("EMPTY:FULL", "The volts of an empty and a full battery.")] = None
    dimensions: Annotated[int, _option("2|3", "With 3, the heights of sensors and targets count.")] = 2
    view: Annotated[float | None, _option("DEGREES", "The full angle that a sensor with a heading sees.")] = (
        None
    )
    obstacles: Annotated[Path | None, _option("FILE", "Buildings and walls, which block sight.")] = None
    obstacle_columns: Annotated[str, _option(COLUMNS, "As --columns, for the obstacles.")] = ""
    obstacle_layer: Annotated[list[str] | None, _option(LAYER, "As --layer, for the same.")] = None
    obstacle_keep: Annotated[list[str] | None, _option(KEEP, "As --keep, for the same.")] = None
    levels: Annotated[
        str | None,
        _option("RANGE:DRAIN,...", "Multiples of the range to choose from. With no drains: their squares."),
    ] = None
    sinks: Annotated[Path | None, _option("FILE", "Where messages must arrive. It needs --radio.")] = None
    radio: Annotated[
        str | None, _option(_FIGURES, "Its range, and the costs send, receive, amplifier and relay.")
    ] = None
    sink_columns: Annotated[str, _option(COLUMNS, "As --columns, for the sinks.")] = ""
    sink_layer: Annotated[list[str] | None, _option(LAYER, "As --layer, for the same.")] = None
    sink_keep: Annotated[list[str] | None, _option(KEEP, "As --keep, for the same.")] = None
    hardware: Annotated[
        str | None, _option(_FIGURES, "Any of sleep, reserve and warm_up, as in sleep=0.01,reserve=0.1.")
    ] = None
    costs: Annotated[str | None, _option(_FIGURES, "Prices, as in sensor=120,visit=800,currency=EUR.")] = None
    battery: Annotated[
        str | None,
        _option(
            "B",
            "Such as 2400mAh or 50days: for all in a scenario file, or for a table's sensors with none.",
        ),
    ] = None
    awake_current: Annotated[
        str | None, _option("CURRENT", "Such as 2mA. It turns batteries in mAh or Ah into time.")
    ] = None
    sleep_current: Annotated[
        str | None, _option("CURRENT", "Such as 20uA. With the awake current it sets sleep.")
    ] = None
    batteries: Annotated[
        Path | None, _option("FILE", "Measured charges by id: times, percentages or mAh.")
    ] = None
    battery_columns: Annotated[str, _option(COLUMNS, "As --columns, for the measured charges.")] = ""
    battery_layer: Annotated[list[str] | None, _option(LAYER, "As --layer, for the same.")] = None


def paths_in(files: FileOptions) -> list[Path | None]:
    return [files.sensors, files.area, files.targets, files.obstacles, files.sinks, files.batteries]


def names_files(files: FileOptions) -> bool:
    """Whether any option is given, apart from those that can also change a scenario file."""
    changing = _CHANGING_A_SCENARIO + (_OF_EITHER_TABLE if files.batteries else ())
    own = (it for it in fields(files) if not it.name.startswith(changing))
    return any(getattr(files, it.name) not in (it.default, [], ()) for it in own)


def with_file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Offer each file option as a flag, in the place of the command's `files`, which gets them as one."""
    return _with_flags(command, [it.name for it in fields(FileOptions)])


def with_scenario_options(command: Callable[..., None]) -> Callable[..., None]:
    """Offer only the options that change a scenario file, in the same way. `with_models` applies them."""
    return _with_flags(command, _OF_A_STORED_SCENARIO)


def with_hardware_options(command: Callable[..., None]) -> Callable[..., None]:
    """Offer only the options for hardware and batteries, in the same way."""
    return _with_flags(command, _OF_HARDWARE)


def _with_flags(command: Callable[..., None], names: Sequence[str]) -> Callable[..., None]:
    flags = inspect.signature(_Flags).parameters
    own_flags = inspect.signature(command).parameters
    spliced = {name: flags[name] for name in names if name not in own_flags}

    @wraps(command)
    def gathering(**given: Any) -> None:
        command(files=FileOptions(**{name: given.pop(name) for name in spliced}), **given)

    parameters = [
        parameter
        for own in own_flags.values()
        for parameter in (spliced.values() if own.name == "files" else [own])
    ]
    gathering.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gathering.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gathering


NO_FILES = FileOptions()
