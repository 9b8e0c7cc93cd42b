"""What a user says about their files. Each field is a keyword of `read_scenario`, and a flag.

A value may be typed as on the command line, or be the Python value that it stands for.
"""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import ROLES
from snlp_core.files.step3_schema.options import ALL, ReadOptions, Role

_UNUSED = "unused"
_PREFIXES = {
    Role.AREA.value: "watched_",
    Role.TARGETS.value: "watched_",
    Role.CANDIDATES.value: "candidate_",
    Role.OBSTACLES.value: "obstacle_",
    Role.SINKS.value: "sink_",
    Role.BATTERIES.value: "battery_",
}

Columns = str | Mapping[str, Any]
Layers = str | Sequence[str] | None
Keep = str | Sequence[str] | Mapping[str, Any] | None
Figures = str | Mapping[str, Any] | None


class Explanation(str):
    """A file's account. It travels with the notes, but is printed as it stands."""


@dataclass(frozen=True)
class FileOptions:
    """A file is a path or a DataFrame."""

    sensors: Any = None
    area: Any = None
    targets: Any = None
    hull: bool = False
    crs: Any = None
    columns: Columns = ""
    explain: bool = False
    layer: Layers = None
    keep: Keep = None
    watched_columns: Columns = ""
    watched_layer: Layers = None
    watched_keep: Keep = None
    repeats: str | None = None
    keep_zero: bool = False
    full_battery: float | None = None
    volts: str | tuple[float, float] | None = None
    dimensions: int = 2
    view: float | None = None
    obstacles: Any = None
    obstacle_columns: Columns = ""
    obstacle_layer: Layers = None
    obstacle_keep: Keep = None
    levels: Any = None
    sinks: Any = None
    radio: Figures = None
    sink_columns: Columns = ""
    sink_layer: Layers = None
    sink_keep: Keep = None
    hardware: Figures = None
    costs: Figures = None
    battery: str | float | None = None
    awake_current: str | None = None
    sleep_current: str | None = None
    batteries: Any = None
    battery_columns: Columns = ""
    battery_layer: Layers = None


def keyword_of(option: Option) -> str:
    """Return the option's keyword. Each file but the sensors' has its own for columns, layers and rows."""
    is_of_each_file = option.name in ("columns", "layer", "keep")
    return (_PREFIXES.get(option.file_role, "") if is_of_each_file else "") + option.name


def parse_read_options(columns: Columns, layers: Layers, keep: Keep) -> ReadOptions:
    """Return what `columns`, `layer` and `keep` say, or their likes for another file."""
    if isinstance(columns, str):
        pairs = [item.partition("=")[::2] for item in columns.split(",") if item.strip()]
    else:
        pairs = [(role, name) for role, names in columns.items() for name in _listed(names)]
    chosen = [_role_and_column(role, name) for role, name in pairs]
    return ReadOptions(
        columns={role: column for role, column in chosen if role != _UNUSED},
        unused=tuple(column for role, column in chosen if role == _UNUSED),
        layers=_listed(layers or []),
        keep=_kept_values(keep or []),
        keeps_all=not isinstance(keep, Mapping) and ALL in _listed(keep or []),
    )


def _listed(value: Any) -> list[str]:
    return [str(it) for it in value] if isinstance(value, list | tuple | set) else [str(value)]


def _role_and_column(given_role: str, column: str) -> tuple[str, str]:
    role = given_role.strip().lower().replace("-", "_")
    role = {"lon": "x", "lat": "y"}.get(role, role)
    if role not in (*ROLES, _UNUSED) or not column.strip():
        item = f"{given_role}={column}".rstrip("=")
        raise InputError(
            f"Cannot read {item!r} as a column. Write ROLE=COLUMN, with {', '.join(ROLES)} or {_UNUSED}."
        )
    return role, "none" if column == "None" else column.strip()


def _kept_values(given: Keep) -> dict[str, list[str]]:
    """Read a mapping, or texts such as "status=active,spare". A value with a comma is in double quotes."""
    if isinstance(given, Mapping):
        return {column: _listed(values) for column, values in given.items()}
    keep: dict[str, list[str]] = {}
    for text in _listed(given):
        column, equals, values = text.partition("=")
        if equals and column.strip():
            cells = next(csv.reader([" ".join(values.split())], skipinitialspace=True)) or [""]
            keep.setdefault(column.strip(), []).extend(cells)
        elif text != ALL:
            raise InputError(f"Cannot read {text!r} as the rows to keep. Write COLUMN=VALUE,VALUE, or {ALL}.")
    return keep


def parse_volts(given: str | Sequence[float]) -> tuple[float, float]:
    try:
        parts = given.replace(",", ".").split(":") if isinstance(given, str) else given
        empty, full = map(float, parts)
    except (TypeError, ValueError) as error:
        raise InputError(f"Cannot read {given!r} as volts. Write EMPTY:FULL, as in 3.0:4.2.") from error
    return empty, full


def parse_figures(given: Figures, of: str, names: Sequence[str], texts: Sequence[str] = ()) -> dict[str, Any]:
    """Read a mapping, or a text such as "range=200,send=0.05". All but the `texts` are numbers."""
    if isinstance(given, Mapping):
        pairs = [(str(name), str(value)) for name, value in given.items()]
    else:
        pairs = [part.partition("=")[::2] for part in str(given or "").split(",") if part.strip()]
    figures: dict[str, Any] = {}
    for key, value in pairs:
        name = key.strip().replace("-", "_")
        if name not in names or name in figures:
            part = f"{key}={value}".rstrip("=")
            raise InputError(
                f"Cannot read {part[:60]!r} for the {of}. Write NAME=NUMBER, once for each of "
                f"{', '.join(names)} that you give. Decimals take a point."
            )
        try:
            figures[name] = value.strip() if name in texts else float(value)
        except ValueError as error:
            owner = f"{of}'" if of.endswith("s") else f"{of}'s"
            raise InputError(f"The {owner} {name} must be a number, not {value.strip()[:60]!r}.") from error
    return figures
