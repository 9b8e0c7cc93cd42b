"""The processor time of one piece of work, which other threads and other programs hardly disturb."""

import threading
import time
from collections.abc import Callable
from typing import TypeVar

Value = TypeVar("Value")


class _Account:
    seconds = 0.0


class _Helped(threading.local):
    def __init__(self) -> None:
        self.account = _Account()


_helped = _Helped()


def cpu_seconds() -> float:
    """Return the processor time of this thread, with what other threads have done on its behalf."""
    return time.thread_time() + _helped.account.seconds


def on_my_behalf(work: Callable[[], Value]) -> Callable[[], Value]:
    """Return the work for another thread to do, such that its time counts as this thread's."""
    account = _helped.account

    def counted() -> Value:
        began = time.thread_time()
        try:
            return work()
        finally:
            account.seconds += time.thread_time() - began

    return counted
