"""The flags that say what a file means: how their values are typed, and how advice names them."""

import csv
import re
from collections.abc import Sequence

from snlp_core.errors import InputError, Option, worded
from snlp_core.files.step1_source.columns import ROLES
from snlp_core.files.step3_schema.answers import ALL, Answers, Role
from snlp_core.model.radio import COSTS

_UNUSED = "unused"
_OF_EACH_FILE = ("columns", "layer", "keep")
_PREFIXES = {
    Role.AREA.value: "watched-",
    Role.TARGETS.value: "watched-",
    Role.CANDIDATES.value: "candidate-",
    Role.OBSTACLES.value: "obstacle-",
    Role.SINKS.value: "sink-",
}
# What sh, cmd.exe or PowerShell would act on even between double quotes.
_ACTIVE_IN_A_SHELL = re.compile(r'["“”„$`\\!\x00-\x1f]|%.*%')


def with_flags(message: str | InputError) -> str:
    """Return a note or an error, with the flag for each of its options."""
    return worded(message, lambda option: f"give {flag_for(option)}")


def flag_for(option: Option) -> str:
    """Return the flag with its value, as sh, cmd.exe and PowerShell all take it.

    Only double quotes work in all three. A column's name that they cannot protect gives way to NAME.
    """
    prefix = _PREFIXES.get(option.file_role, "") if option.name in _OF_EACH_FILE else ""
    value = option.value.format("NAME" if _ACTIVE_IN_A_SHELL.search(option.column) else option.column)
    if "{}" in option.value and option.column not in ("NAME", "NUMBER", "none"):
        value = f'"{value}"'
    return f"--{prefix}{option.name.replace('_', '-')} {value}".strip()


def file_answers(columns: str, layers: Sequence[str] | None, keep: Sequence[str] | None) -> Answers:
    """Return what --columns, --layer and --keep say, or their likes for another file."""
    chosen = [_role_and_column(item) for item in columns.split(",") if item.strip()]
    return Answers(
        columns={role: column for role, column in chosen if role != _UNUSED},
        unused=tuple(column for role, column in chosen if role == _UNUSED),
        layers=layers or (),
        keep=_parse_keep(keep or ()),
        keeps_all=ALL in (keep or ()),
    )


def _role_and_column(item: str) -> tuple[str, str]:
    role, _, column = (part.strip() for part in item.partition("="))
    role = {"lon": "x", "lat": "y"}.get(role.lower(), role.lower())
    if role not in (*ROLES, _UNUSED) or not column:
        roles = ", ".join(ROLES)
        raise InputError(f"Cannot read {item!r} in --columns. Write ROLE=COLUMN, with {roles} or {_UNUSED}.")
    return role, column


def _parse_keep(texts: Sequence[str]) -> dict[str, list[str]]:
    """Read "status=active,spare". A value with a comma stands in double quotes."""
    keep: dict[str, list[str]] = {}
    for text in texts:
        column, equals, values = text.partition("=")
        if equals and column.strip():
            cells = next(csv.reader([" ".join(values.split())], skipinitialspace=True)) or [""]
            keep.setdefault(column.strip(), []).extend(cells)
        elif text != ALL:
            raise InputError(f"Cannot read {text!r} in --keep. Write COLUMN=VALUE,VALUE, or {ALL}.")
    return keep


def parse_volts(text: str) -> tuple[float, float]:
    try:
        empty, full = (float(part.replace(",", ".")) for part in text.split(":"))
    except ValueError as error:
        raise InputError(f"Cannot read {text!r} in --volts. Write EMPTY:FULL, as in 3.0:4.2.") from error
    return empty, full


def parse_radio(text: str) -> dict[str, float]:
    """Read "range=200,send=0.05"."""
    figures: dict[str, float] = {}
    for part in filter(str.strip, text.split(",")):
        name, _, value = (word.strip() for word in part.partition("="))
        if name not in ("range", *COSTS) or name in figures:
            raise InputError(
                f"Cannot read {part[:60]!r} in --radio. Write NAME=NUMBER, once for each of range, "
                f"{', '.join(COSTS)} that you give. Decimals take a point."
            )
        try:
            figures[name] = float(value)
        except ValueError as error:
            raise InputError(f"The radio's {name} must be a number, not {value[:60]!r}.") from error
    return figures
