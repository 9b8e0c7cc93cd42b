"""What the user sees while the compiler or a solver works."""

import math
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from typing import TypeVar

from rich import progress
from rich.console import Console

from snlp_core.cli.console import discard, tell
from snlp_core.runtime.budget import Budget, NestedCancel, Progress
from snlp_core.runtime.kernels import compile_kernels, load_cached_kernels
from snlp_core.runtime.uncompiled import FEW_SENSORS, try_uncompiled

Value = TypeVar("Value")

_UNCOMPILED_SECONDS = 4.0  # More spares more first runs the compiler, but leaves later runs as slow.
_UNCOMPILED_PART = 0.1  # of a time limit. With more, a step's own part of the limit may cut it short.


def wait_for_compiler() -> None:
    tell_once = cache(tell)
    compile_kernels(on_compile=lambda: tell_once("Compiling the solver. This takes some seconds."))


def sparing_the_compiler(
    work: Callable[[threading.Event | None], Value], sensors: int, time_limit: float | None = None
) -> Value:
    """Return the work's value, uncompiled if nothing is compiled yet and it ends within a few seconds.

    Otherwise the work begins again, so it must print and write nothing. Its argument cancels it.
    """
    if sensors <= FEW_SENSORS and not load_cached_kernels():
        give_up = threading.Event()
        timer = threading.Timer(
            min(_UNCOMPILED_SECONDS, _UNCOMPILED_PART * (time_limit or math.inf)), give_up.set
        )
        timer.start()
        try:
            value = try_uncompiled(lambda: work(give_up), give_up)
        finally:
            timer.cancel()
        if value is not None:
            return value
    wait_for_compiler()
    return work(None)


class _ProgressConsole(Console):
    def on_broken_pipe(self) -> None:
        """Rich would drop standard output too, and exit 1."""
        discard(sys.stderr)


@contextmanager
def working(
    time_limit: float | None, outer: threading.Event | None = None, *, keep_bar: bool = False
) -> Iterator[Budget]:
    """Yield a budget that drives a progress bar. It is cancelled by `outer`, or when the block is left."""
    wait_for_compiler()
    console = _ProgressConsole(stderr=True)
    cancel = NestedCancel(outer)
    columns = progress.BarColumn(), progress.TaskProgressColumn(), progress.TextColumn("{task.description}")
    hidden = not (keep_bar or console.is_terminal)
    bar = progress.Progress(*columns, console=console, transient=not keep_bar)
    with nullcontext() if hidden else bar:
        task = bar.add_task("Starting", total=1)

        def update(now: Progress) -> None:
            bar.update(task, description=now.message, completed=now.share)

        try:
            yield Budget.starting_now(time_limit, cancel, None if hidden else update)
        finally:
            cancel.set()
