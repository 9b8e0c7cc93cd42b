"""The account of a reading, in words: for the preview, for `--explain`, and beside a lifetime."""

from collections.abc import Sequence
from typing import NamedTuple

from snlp_core.files.step3_schema.datasheet import current_text
from snlp_core.files.step3_schema.options import Account, Role
from snlp_core.model.scenario import Scenario
from snlp_core.wording.quantities import amount, count, duration, span_of

NOT_USED = "not used"
ROLE_NAMES = {
    "x": "x or longitude",
    "y": "y or latitude",
    "place": "whole place",
    "zone": "zone or system",
    "id": "id",
    "battery": "battery",
    "awake_current": "awake current",
    "sleep_current": "sleep current",
    "sleep": "sleep drain",
    "filter": "which rows count",
    "time": "time of reading",
    "start": "start of deployment",
    "end": "end of deployment",
    "range": "range",
    "heading": "heading",
    "view": "angle of view",
    "z": "height",
    "radius": "radius of a circle",
    "part": "part of the outline",
    "second place": "place, where the first is empty",
    "second id": "tells sensors apart",
    "building": "marks a building",
}
_MADE = {
    Role.SENSORS: "sensor",
    Role.TARGETS: "target",
    Role.CANDIDATES: "candidate",
    Role.SINKS: "sink",
    Role.BATTERIES: "measured charge",
    Role.AREA: "outline",
    Role.OBSTACLES: "obstacle",
}
_ROWS_NAMED = 5
_EXAMPLES = 3
_WIDEST_NAME = 40


class ColumnLine(NamedTuple):
    name: str
    examples: str
    role: str
    """A key of `ROLE_NAMES`, another role's own name, or `NOT_USED`."""


def role_name(role: str) -> str:
    return ROLE_NAMES.get(role, role)


def row_lines(account: Account, role: Role) -> list[tuple[int, str]]:
    """Return how many rows met each fate. Once the reading has ended, they add up to all that came in."""
    lines = [
        (len(numbers), f"{reason}: {_numbered(numbers)}") for reason, numbers in account.left_out.items()
    ]
    if account.used is None:
        return [(account.rows - sum(rows for rows, _ in lines), "not yet read"), *lines]
    return [(account.used, f"became {count(account.made, _MADE[role])}"), *lines]


def rows_used(account: Account, role: Role) -> str:
    part = "" if account.used == account.rows else f"{account.used:,} of "
    return f"{part}{count(account.rows, 'row')} became {count(account.made, _MADE[role])}"


def column_line(account: Account, column: int) -> ColumnLine:
    records = account.records
    values = list(dict.fromkeys(" ".join(cell[:80].split()) for cell in records.filled(column, 20)))
    examples = " · ".join(it if len(it) <= 24 else f"{it[:23]}…" for it in values[:_EXAMPLES])
    return ColumnLine(records.names[column], examples or "(empty)", account.roles.get(column, NOT_USED))


def account_text(name: str, account: Account, role: Role) -> str:
    """Return the whole account as plain lines, with a table of the columns."""
    lines = [f"{name}, as the {role.value}: {count(account.rows, 'row')} came in"]
    lines += [f"  {rows:>9,}  {fate}" for rows, fate in row_lines(account, role)]
    columns = [column_line(account, column) for column in range(len(account.records.header))]
    table = [("Column", "Role", "Values")] * bool(columns)
    table += [(" ".join(it.name.split())[:_WIDEST_NAME], role_name(it.role), it.examples) for it in columns]
    widths = [max(len(row[at]) for row in table) for at in (0, 1) if table]
    lines += [f"  {own:<{widths[0]}}  {use:<{widths[1]}}  {values}" for own, use, values in table]
    return "\n".join([*lines, ""])


def reading_note(scenario: Scenario) -> str:
    """Return what was assumed in reading the scenario's files, as far as it still holds, or ""."""
    batteries, reading = scenario.assumed
    return " ".join(filter(None, [batteries if (scenario.full_batteries == 1).any() else "", reading]))


def battery_note(scenario: Scenario) -> str:
    """Say how long the batteries last, or ask for it where the user's file did not say."""
    if scenario.counts_battery_lives:
        return (
            "No battery life was given, so times are in battery lives. "
            "Enter the real one, on the app's Overview or with --full-battery."
        )
    now, full = (
        span_of(batteries.tolist(), lambda it: duration(it, scenario.time_unit))
        for batteries in (scenario.batteries, scenario.full_batteries)
    )
    lasts = f"A battery has {now} left, of {full}." if scenario.is_part_spent else f"A battery lasts {now}."
    return f"{lasts} {datasheet_note(scenario)}".strip()


def datasheet_note(scenario: Scenario) -> str:
    """Give the capacity and the currents, or "" where the scenario does not know them."""
    awake = scenario.awake_currents
    if awake is None or scenario.capacities is None:
        return ""
    holds = span_of(scenario.capacities.tolist(), lambda it: amount(it, "mAh", 4))
    draws = f"{span_of(awake.tolist(), current_text)} awake"
    if "sleep" in scenario.features:
        draws += f" and {span_of((awake * scenario.sleep_drains).tolist(), current_text)} asleep"
    return f"A full one holds {holds}, and a sensor draws {draws}."


def _numbered(numbers: Sequence[int]) -> str:
    first = ", ".join(map(str, numbers[:_ROWS_NAMED]))
    return f"{'row' if len(numbers) == 1 else 'rows'} {first}{', …' if len(numbers) > _ROWS_NAMED else ''}"
