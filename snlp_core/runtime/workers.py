"""Where independent tasks run: in this thread, on this machine's cores, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any, NamedTuple

from snlp_core.errors import InputError
from snlp_core.runtime.kernels import is_interpreting
from snlp_core.runtime.notes import note

_WORTH_THREADS = 200  # sensors; with fewer, threads mostly wait for the interpreter lock


class WorkersLostError(Exception):
    """The workers can take no more tasks. The message says why, as a sentence for the user."""


class Workers(NamedTuple):
    executor: Executor
    size: int
    are_local: bool = True
    """Whether they run in this process."""
    fall_back: Callable[[WorkersLostError], "Workers"] | None = None
    """Gives the workers that take over once these are lost."""


class _InThisThread(Executor):
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future:
        future: Future = Future()
        future.set_result(fn(*args, **kwargs))
        return future


SERIAL = Workers(_InThisThread(), 1)


@contextmanager
def open_workers(sensors: int, count: int | None = None, scheduler: str | None = None) -> Iterator[Workers]:
    """Yield `count` threads, or the cluster at `scheduler`. By default, few sensors get one core."""
    check_workers(count)
    with on_threads(count or (cores() if sensors >= _WORTH_THREADS else 1)) as local:
        if scheduler is None:
            yield local
        else:
            with on_cluster(scheduler, local) as remote:
                yield remote


def check_workers(count: int | None) -> None:
    if count is not None and count < 1:
        raise InputError(f"The number of workers must be at least 1, not {count}.")


@contextmanager
def on_threads(count: int) -> Iterator[Workers]:
    if count == 1 or is_interpreting():
        yield SERIAL
        return
    threads = ThreadPoolExecutor(count, thread_name_prefix="snlp")
    try:
        yield Workers(threads, count)
    finally:
        threads.shutdown(cancel_futures=True)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def on_cluster(address: str, local: Workers) -> Iterator[Workers]:
    if find_spec("distributed") is None:
        raise InputError('A scheduler needs Dask. Install the extra: pip install ".[cluster]"')
    from snlp_core.runtime.cluster import open_cluster

    with open_cluster(address) as cluster:
        fall_back = falling_back_on(local, "This machine")
        yield Workers(cluster, max(cluster.threads, 1), are_local=False, fall_back=fall_back)


def falling_back_on(others: Workers, name: str) -> Callable[[WorkersLostError], Workers]:
    """Return a `fall_back` that gives the other workers, and notes the loss once."""
    is_noted = False

    def fall_back(loss: WorkersLostError) -> Workers:
        nonlocal is_noted
        if not is_noted:
            is_noted = True
            note(f"{loss} {name} does the rest.")
        return others

    return fall_back
