"""A call packed as plain bytes, which only a process with this very code will make.

A Dask worker that cannot import a task's function shuts down. Given `pickle.loads` and bytes, it
reports an ordinary error instead.
"""

import hashlib
import pickle
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import cloudpickle

_PACKAGE = Path(__file__).parent.parent


class OtherVersionError(Exception):
    """The caller's code differs from this process's."""


def packed(call: Callable[[], Any]) -> bytes:
    """Return bytes on which `pickle.loads` makes the call, and returns its value."""
    return pickle.dumps(_MadeOnLoading(cloudpickle.dumps(call)))


class _MadeOnLoading:
    def __init__(self, call: bytes) -> None:
        self._call = call

    def __reduce__(self) -> tuple:
        return _make, (_code_digest(), self._call)


def _make(callers_digest: str, call: bytes) -> Any:
    if callers_digest != _code_digest():
        raise OtherVersionError
    return pickle.loads(call)()


@cache
def _code_digest() -> str:
    """Return a digest of the source, since two checkouts can have one version number."""
    names = sorted(path.relative_to(_PACKAGE).as_posix() for path in _PACKAGE.rglob("*.py"))
    texts = [(_PACKAGE / name).read_text("utf-8") for name in names if not name.startswith("bundled/")]
    return hashlib.sha256("".join(texts).encode()).hexdigest()
