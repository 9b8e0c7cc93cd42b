"""Small work is tried with uncompiled kernels, since it often ends long before the compiler would."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from snlp_core.errors import OutOfTimeError
from snlp_core.runtime.kernels import CompilerNeeded, interpreted

Value = TypeVar("Value")

FEW_SENSORS = 250  # With more, a single call of a kernel, which nothing can interrupt, may take many seconds.


def try_uncompiled(work: Callable[[], Value], give_up: threading.Event) -> Value | None:
    """Return the work's value, or None if `give_up` is set first or the work asks for the compiler.

    The work is then to be done again, compiled.
    """
    with interpreted(give_up), suppress(CompilerNeeded, OutOfTimeError):
        value = work()
        if not give_up.is_set():  # What was cut short is not the solver's answer.
            return value
    return None
