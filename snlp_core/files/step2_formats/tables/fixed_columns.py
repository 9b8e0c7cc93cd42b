"""A table whose columns stand at fixed places in each line, so that a cell may hold spaces or be empty."""

import re

import numpy as np

from snlp_core.files.step2_formats.tables.table import COMMENT_MARKS, Row, Table, holds_a_point

_LONGEST_LINE = 1000  # Characters. More takes wider tables, and looks at each place of every line.


def in_fixed_columns(table: Table, lines: list[str]) -> Table | None:
    """Return the table cut where all its rows have spaces, or None if that is not needed or does not fit."""
    body = [row for row in table.rows if not row.cells[0].startswith(COMMENT_MARKS)]
    if all(len(row.cells) == table.width for row in body):
        return None
    written = {row.number: lines[row.number - 1].expandtabs().replace("\u00a0", " ") for row in body}
    written = {number: line for number, line in written.items() if holds_a_point(Row(number, line.split()))}
    own = list(written.values())
    if not any("  " in line for line in own):
        return None
    if not table.header or (width := max(map(len, own))) > _LONGEST_LINE:
        return None
    is_written = np.zeros(width, bool)
    for line in own:
        is_written[: len(line)] |= np.frombuffer(line.encode("ascii", "replace"), np.uint8) != ord(" ")
    runs = [it.span() for it in re.finditer("1+", "".join(map(str, is_written.astype(int))))]
    for spans in (runs, _with_words_joined(runs, own)):
        for header in (table.header, " ".join(table.header).split()):
            if len(header) == len(spans):
                rows = [_cut(row, written.get(row.number), spans) for row in table.rows]
                return table._replace(header=header, rows=rows, separator="\t")
    return None


def _with_words_joined(runs: list[tuple[int, int]], lines: list[str]) -> list[tuple[int, int]]:
    """Join runs of text that one space parts, since all names may have a space at one place."""
    is_text = [any(re.search(r"[^\W\d]", line[start:end]) for line in lines) for start, end in runs]
    spans = runs[:1]
    for (start, end), follows_text, is_own_text in zip(runs[1:], is_text, is_text[1:], strict=False):
        if follows_text and is_own_text and start == spans[-1][1] + 1:
            start = spans.pop()[0]
        spans.append((start, end))
    return spans


def _cut(row: Row, line: str | None, spans: list[tuple[int, int]]) -> Row:
    """Cut the row's line at the spans. A row with no `line` may be a remark, a rule or a row of units."""
    if line is None:
        return row if len(row.cells) == len(spans) else Row(row.number, [" ".join(row.cells)])
    return Row(row.number, [line[start:end].strip() for start, end in spans])
