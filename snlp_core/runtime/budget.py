"""How long work may go on, who may cancel it, and who hears how it is going."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from snlp_core.errors import InputError, OutOfTimeError


class Progress(NamedTuple):
    """What a solve is doing, and roughly how much of it is done, from 0 to 1."""

    message: str
    share: float


class NestedCancel(threading.Event):
    """An event that stops one piece of work. It also counts as set once an outer one is, and sets none."""

    def __init__(self, *outer: threading.Event | None) -> None:
        super().__init__()
        self._outer = [event for event in outer if event is not None]

    def is_set(self) -> bool:
        return super().is_set() or any(event.is_set() for event in self._outer)


@dataclass(frozen=True)
class Budget:
    deadline: float = math.inf
    cancel: threading.Event | None = None
    on_progress: Callable[[Progress], None] | None = None

    @staticmethod
    def clock() -> float:
        """Return the time in seconds. Every deadline is on this clock, so a test can replace it."""
        return time.monotonic()

    @classmethod
    def starting_now(
        cls,
        time_limit: float | None,
        cancel: threading.Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> "Budget":
        check_time_limit(time_limit)
        return cls(math.inf if time_limit is None else Budget.clock() + time_limit, cancel, on_progress)

    @property
    def cancelled(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.cancelled else max(0.0, self.deadline - Budget.clock())

    @property
    def spent(self) -> bool:
        return self.seconds_left == 0

    def check(self) -> None:
        if self.spent:
            raise OutOfTimeError

    def report(self, message: str, share: float) -> None:
        if self.on_progress:
            self.on_progress(Progress(message, min(max(share, 0.0), 1.0)))

    def part(self, seconds: float | None = None) -> "Budget":
        """Return a silent budget for a sub-task, of at most `seconds` if they are given."""
        own = math.inf if seconds is None else Budget.clock() + seconds
        return Budget(min(self.deadline, own), self.cancel)

    def for_fraction(self, fraction: float) -> "Budget":
        """Return a budget for a first step, with this fraction of the time left. It still reports."""
        return replace(self, deadline=min(self.deadline, Budget.clock() + fraction * self.seconds_left))

    def renewed(self, time_limit: float | None) -> "Budget":
        """Return a silent budget with a time limit of its own, which the same event cancels."""
        return Budget.starting_now(time_limit, self.cancel)

    def keeping_back(self, seconds: float) -> "Budget":
        return replace(self, deadline=self.deadline - seconds)


def check_time_limit(time_limit: float | None) -> None:
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"The time limit must be more than 0 seconds, not {time_limit:g}.")


UNLIMITED = Budget()
