"""The files that a visitor has handed in. Each is opened once, and keeps what they have said about it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source
from snlp_core.files.step2_formats.registry import Opened, open_file
from snlp_core.files.step3_schema.options import ReadOptions


@dataclass
class Upload:
    key: str
    name: str
    file: Opened | None
    flaw: str = ""
    """Why it did not open."""
    options: ReadOptions = field(default_factory=ReadOptions)
    use: str | None = None
    """What the visitor says that it is. None leaves that to the proposal."""

    def answer(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)


def uploads(shelf: str, sources: Sequence[Source]) -> list[Upload]:
    """Return an upload for each source. What was on the `shelf` and is not among them is forgotten."""
    before = st.session_state.get(f"{shelf}_files", {})
    now = {}
    for source in sources:
        key = hashlib.sha256(source.name.encode(errors="replace") + source.data).hexdigest()[:12]
        now[key] = before.get(key) or _opened(f"{shelf}_{key}", source)
    st.session_state[f"{shelf}_files"] = now
    return list(now.values())


def _opened(key: str, source: Source) -> Upload:
    try:
        return Upload(key, source.name, open_file(source))
    except InputError as error:
        return Upload(key, source.name, None, str(error))
