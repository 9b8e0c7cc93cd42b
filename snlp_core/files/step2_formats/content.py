"""A file as the readers look at it: its bytes, the members of its archive, its text, its JSON or its XML."""

import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import decode, parse_json, unzip
from snlp_core.files.step2_formats.maps.markup import parse_xml

_ZIP = b"PK\x03\x04"
_COMMENT_LINES = re.compile(r"\A(?:(?://|#)[^\n]*\n\s*)+")
_ONE_A_ROW = ('"Feature"', '"attributes"', '"node"')
_ONE_A_LINE = re.compile(r"\}[ \t\r]*\n\s*\x1e?(?=\{)")


class Content:
    """A file in each form that a reader may ask for. Each is worked out once."""

    def __init__(self, data: bytes, notes: list[str], *, is_member: bool = False) -> None:
        (limits.UNPACKED_BYTES if is_member else limits.FILE_BYTES).check(len(data))
        self.data = data
        self.notes = notes
        self._is_member = is_member

    @cached_property
    def members(self) -> dict[str, bytes]:
        """The members of its zip archive. Empty if it is none."""
        return unzip(self.data) if self.data.startswith(_ZIP) else {}

    @cached_property
    def text(self) -> str:
        return decode(self.data, self.notes)

    @cached_property
    def stripped(self) -> str:
        return self.text.strip()

    @cached_property
    def xml(self) -> Any:
        """The root of its XML, or None."""
        return parse_xml(self.stripped) if self.stripped.startswith("<") else None

    @cached_property
    def json(self) -> Any:
        """Its JSON, or None. An object on each line makes a list. One under a comment is refused."""
        text = _COMMENT_LINES.sub("", self.stripped, count=1)
        if not (text.startswith("{") or (text.startswith("[") and text[1:].lstrip()[:1] in "{[]")):
            return None
        limits.ROWS.check(max(text.count("[") / 2, text.count("{") / 8, *map(text.count, _ONE_A_ROW)))
        if text.startswith("{") and _ONE_A_LINE.search(text):
            return parse_json("[" + _ONE_A_LINE.sub("},\n", self.stripped) + "]")
        return parse_json(self.stripped)

    def main_member(self, endings: Sequence[str]) -> "Content":
        """Return the one member whose name has one of the `endings`."""
        readable = [name for name in self.members if PurePosixPath(name).suffix.lower() in endings]
        readable = [name for name in readable if name.lower() == "doc.kml"] or readable
        if len(readable) != 1 or self._is_member:
            raise InputError(
                "The archive should hold one map, table or shapefile. It holds: "
                f"{', '.join(name[:60] for name in list(self.members)[:8])}."
            )
        return Content(self.members[readable[0]], self.notes, is_member=True)
