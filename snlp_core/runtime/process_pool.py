"""An executor with a process for each worker. They share no interpreter lock, and end at once when it closes.

With a standard pool, one process that dies fails every task, and each would import the caller's script.
"""

import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any

from snlp_core.runtime.budget import Budget
from snlp_core.runtime.spare_processes import ProcessLostError, SpareProcess
from snlp_core.runtime.workers import Workers, WorkersLostError, falling_back_on


@contextmanager
def open_processes(count: int, module: str, otherwise: Workers) -> Iterator[Workers]:
    """Yield `count` processes that import `module`, and start as they are needed.

    A task whose process dies raises `ProcessLostError`. If none can start, `otherwise` takes over.
    """
    pool = _ProcessPool(count, module)
    try:
        yield Workers(pool, count, are_local=False, fall_back=falling_back_on(otherwise, "This process"))
    finally:
        pool.close()


class _ProcessPool(Executor):
    def __init__(self, count: int, module: str) -> None:
        self._module = module
        self._threads = ThreadPoolExecutor(count, thread_name_prefix="snlp-process")
        self._own = threading.local()
        self._started: list[SpareProcess] = []
        self._is_closed = False
        self._lock = threading.Lock()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future:
        return self._threads.submit(self._run, partial(fn, *args, **kwargs))

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for process in self._started:
                process.child.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._started:
            process.end()

    def _run(self, call: Callable[[], Any]) -> Any:
        if getattr(self._own, "process", None) is None:
            self._own.process = self._start()
        try:
            value, error = self._own.process.outcome_of(
                partial(_make, call), math.inf, lambda _: (False, False)
            )
        except ProcessLostError:
            self._own.process.child.kill()
            self._own.process = None
            raise
        if error is not None:
            raise error
        return value

    def _start(self) -> SpareProcess:
        try:
            with self._lock:
                if self._is_closed:
                    raise ProcessLostError
                self._started.append(process := SpareProcess(self._module))
            process.wait_until_ready()
        except (OSError, ProcessLostError) as error:
            raise WorkersLostError("No process could be started for a worker.") from error
        return process


def _make(call: Callable[[], Any], budget: Budget, workers: Workers) -> Any:
    return call()
