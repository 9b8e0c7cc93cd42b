"""What the user sees while the compiler or a solver works."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache

from rich import progress
from rich.console import Console

from snlp_core.cli.console import discard, tell
from snlp_core.runtime.budget import Budget, Progress
from snlp_core.runtime.kernels import compile_kernels


def wait_for_compiler() -> None:
    tell_once = cache(tell)
    compile_kernels(on_compile=lambda: tell_once("Compiling the solver. This takes some seconds."))


class _ProgressConsole(Console):
    def on_broken_pipe(self) -> None:
        """Rich would drop standard output too, and exit 1."""
        discard(sys.stderr)


@contextmanager
def working(time_limit: float | None, *, keep_bar: bool = False) -> Iterator[Budget]:
    """Yield a budget that drives a progress bar, and that is cancelled when the block is left."""
    wait_for_compiler()
    console = _ProgressConsole(stderr=True)
    cancel = threading.Event()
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
