"""Visitors' pages are drawn in turn.

Drawn all at once they would share one interpreter lock, so all would end late, and the thread that sends them
would starve.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_TURN = 0.1  # seconds; with more, a slow page holds up the others; with less, more pages overlap


class Turns:
    """Lets one thread go at a time. One that overruns its turn goes on, but no longer holds up the next."""

    def __init__(self, longest: float) -> None:
        self._longest = longest
        self._first_in_line = threading.Lock()
        self._holder: int | None = None
        self._due = 0.0
        self._ended = threading.Condition()

    @contextmanager
    def taken(self) -> Iterator[None]:
        self.take()
        try:
            yield
        finally:
            self.give_up()

    def take(self) -> None:
        """Wait for this thread's turn."""
        self.give_up()
        with self._first_in_line, self._ended:
            self._ended.wait_for(lambda: self._holder is None, self._due - time.monotonic())
            self._holder = threading.get_ident()
            self._due = time.monotonic() + self._longest

    def give_up(self) -> None:
        """End this thread's turn, if it has one. Call it before waiting for anything."""
        with self._ended:
            if self._holder == threading.get_ident():
                self._holder = None
                self._ended.notify()


turns = Turns(_LONGEST_TURN)
