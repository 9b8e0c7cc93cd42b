"""What `--explain` prints: the account of each file that was read."""

from collections.abc import Iterator
from contextlib import contextmanager

from snlp_core.cli.console import tell
from snlp_core.files.step4_scenario.site import Given
from snlp_core.wording.accounts import column_line, role_name, row_lines
from snlp_core.wording.quantities import count

_WIDEST_NAME = 40


@contextmanager
def explaining(is_asked: bool, *files: Given | None) -> Iterator[None]:
    """Print the files' accounts once they have been read, or as far as they came before a refusal."""
    try:
        yield
    finally:
        for file in files:
            if is_asked and file and file.findings.account.rows:
                tell(_account(file))


def _account(file: Given) -> str:
    account = file.findings.account
    lines = [f"{file.file.name}, as the {file.role.value}: {count(account.rows, 'row')} came in"]
    lines += [f"  {rows:>9,}  {fate}" for rows, fate in row_lines(account, file.role)]
    columns = [column_line(account, column) for column in range(len(account.records.header))]
    table = [("Column", "Role", "Values")] * bool(columns)
    table += [(" ".join(it.name.split())[:_WIDEST_NAME], role_name(it.role), it.examples) for it in columns]
    widths = [max(len(row[at]) for row in table) for at in (0, 1) if table]
    lines += [f"  {name:<{widths[0]}}  {role:<{widths[1]}}  {values}" for name, role, values in table]
    return "\n".join([*lines, ""])
