"""The options that say which files to read, and what they mean. `solve` and `plan` share them."""

import inspect
from collections.abc import Callable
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
View = Annotated[float | None, _option("DEGREES", "The full angle that a sensor with a heading sees.")]
ObstacleFile = Annotated[Path | None, _option("FILE", "Buildings and walls, which block sight.")]
LevelList = Annotated[
    str | None,
    _option("RANGE:DRAIN,...", "Multiples of the range to choose from. With no drains: their squares."),
]
SinkFile = Annotated[Path | None, _option("FILE", "Where messages must arrive. It needs --radio.")]
RadioFigures = Annotated[
    str | None, _option("NAME=NUMBER,...", "Its range, and the costs send, receive, amplifier and relay.")
]
_CHANGING_A_SCENARIO = ("dimensions", "view", "obstacle", "levels", "sink", "radio", "explain")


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
    view: View = None
    obstacles: ObstacleFile = None
    obstacle_columns: Annotated[str, _option(COLUMNS, "As --columns, for the obstacles.")] = ""
    obstacle_layer: Annotated[list[str] | None, _option(LAYER, "As --layer, for the same.")] = None
    obstacle_keep: Annotated[list[str] | None, _option(KEEP, "As --keep, for the same.")] = None
    levels: LevelList = None
    sinks: SinkFile = None
    radio: RadioFigures = None
    sink_columns: Annotated[str, _option(COLUMNS, "As --columns, for the sinks.")] = ""
    sink_layer: Annotated[list[str] | None, _option(LAYER, "As --layer, for the same.")] = None
    sink_keep: Annotated[list[str] | None, _option(KEEP, "As --keep, for the same.")] = None


def paths_in(files: FileOptions) -> list[Path | None]:
    return [files.sensors, files.area, files.targets, files.obstacles, files.sinks]


def names_files(files: FileOptions) -> bool:
    """Whether any option is given, apart from those that can also change a scenario file."""
    own = (it for it in fields(files) if not it.name.startswith(_CHANGING_A_SCENARIO))
    return any(getattr(files, it.name) not in (it.default, [], ()) for it in own)


def with_file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Offer each file option as a flag, in the place of the command's `files`, which gets them as one."""
    spliced = inspect.signature(_Flags).parameters

    @wraps(command)
    def gathering(**given: Any) -> None:
        command(files=FileOptions(**{name: given.pop(name) for name in spliced}), **given)

    parameters = [
        parameter
        for own in inspect.signature(command).parameters.values()
        for parameter in (spliced.values() if own.name == "files" else [own])
    ]
    gathering.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gathering.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gathering


NO_FILES = FileOptions()
