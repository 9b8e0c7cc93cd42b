"""What the user should hear about how work ran, though the answer is the same."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener = ContextVar[Callable[[str], object] | None]("listener", default=None)


def note(text: str) -> None:
    """Tell this thread's listener, or issue a warning if it has none."""
    if listener := _listener.get():
        listener(text)
    else:
        warnings.warn(text, RuntimeWarning, stacklevel=2)


@contextmanager
def notes_to(listener: Callable[[str], object]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
