"""Solves run in bounded pools, one a visitor. Asking for another cancels the one before.

Quick solves, series of solves, long solves and solves ahead each have a pool, so no kind holds up another.
"""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, Generic, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.session.cache import Cache
from pages.ui.session.controls import guarded
from pages.ui.session.state import visit
from pages.ui.session.turns import turns
from pages.ui.session.warm_up import compiled
from pages.ui.text import refuse
from snlp_core import limits
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.runtime.budget import Budget, NestedCancel, Progress
from snlp_core.runtime.kernels import is_interpreting
from snlp_core.runtime.uncompiled import FEW_SENSORS, try_uncompiled

Value = TypeVar("Value")

_QUIET_SECONDS = 0.3
POLL_SECONDS = 0.03
_ABANDONED_SECONDS = 10
_LARGE_VALUES_KEPT = 2

_pools = {kind: ThreadPoolExecutor(size, f"snlp-{kind}") for kind, size in limits.APP_JOBS_AT_ONCE.items()}
cache = Cache(limits.APP_CACHE_BYTES)


class Job(Generic[Value]):
    """Work in a pool. If it `is_light`, it runs uncompiled for as long as the compiler is busy."""

    def __init__(
        self, key: Hashable, kind: str, work: Callable[[Budget], Value], seconds: float | None, is_light: bool
    ) -> None:
        self.key = key
        self.cancel = threading.Event()
        self.progress = Progress("Waiting for a free solver", 0)
        self._awaited_at = time.monotonic()
        self.future: Future[Value] = _pools[kind].submit(self._run, work, seconds, is_light)

    def is_done_within(self, seconds: float) -> bool:
        turns.give_up()
        self._awaited_at = time.monotonic()
        return bool(wait([self.future], seconds).done)

    def _hear(self, progress: Progress) -> None:
        self.progress = progress
        if time.monotonic() - self._awaited_at > _ABANDONED_SECONDS:
            self.cancel.set()  # The visitor has left.

    def _run(self, work: Callable[[Budget], Value], seconds: float | None, is_light: bool) -> Value:
        if is_light and not compiled.is_set():
            give_up = NestedCancel(self.cancel, compiled)
            if (value := try_uncompiled(lambda: work(self._begin(None, give_up)), give_up)) is not None:
                return value
        if not (compiled.is_set() or self.cancel.is_set()):
            self.progress = Progress("Getting the solver ready. This takes some seconds.", 0)
            compiled.wait()
        return work(self._begin(seconds, self.cancel))

    def _begin(self, seconds: float | None, cancel: threading.Event) -> Budget:
        budget = Budget.starting_now(seconds, cancel, self._hear)
        budget.report("Solving", 0)
        budget.check()
        return budget


def cancel_job() -> None:
    if (job := st.session_state.pop("job", None)) is not None:
        job.cancel.set()


def job_for(
    key: Hashable, kind: str, work: Callable[[Budget], Value], seconds: float | None = None
) -> Job[Value]:
    """Return the visitor's job if it is this one, and otherwise start a new one in its place."""
    job = st.session_state.get("job")
    if job is None or job.key != key or job.cancel.is_set():
        cancel_job()
        is_light = kind == "quick" and len(visit().scenario.ids) <= FEW_SENSORS
        job = st.session_state["job"] = Job(key, kind, work, seconds, is_light)
    return job


def run_cached(
    key: Hashable,
    work: Callable[[Budget], Value],
    seconds: float | None = None,
    *,
    kind: str = "quick",
    may_fail: bool = False,
) -> Value:
    """Return the work's value, from the cache or after a wait behind a progress bar.

    Bad input or a time-out stops the page, unless the work `may_fail`: then it raises `InputError`.
    """
    # Its run time must not pass for the solver's, so an uncompiled value serves only until that is ready.
    uncompiled_key = "uncompiled", key
    if not compiled.is_set() and (value := cache.get(uncompiled_key)) is not None:
        return value
    # The cache turns away very large values. A page that needs two of those must not solve them for ever.
    too_large: dict[Hashable, Any] = st.session_state.setdefault("too_large", {})
    if (value := too_large.get(key, cache.get(key))) is not None:
        return value

    def work_and_keep(budget: Budget) -> Value:
        if (value := cache.get(key)) is not None:
            return value  # Another visitor was ahead in the queue with the same work.
        value = work(budget)
        if not budget.cancelled and not cache.put(uncompiled_key if is_interpreting() else key, value):
            too_large[key] = value
            for old in list(too_large)[:-_LARGE_VALUES_KEPT]:
                too_large.pop(old, None)
        return value

    kind = "long" if seconds and seconds > limits.APP_FIRST_SOLVE else kind
    job: Job[Any] = job_for(key, kind, work_and_keep, seconds)
    _wait_for(job)
    if job.cancel.is_set():
        st.rerun()
    try:
        return job.future.result()
    except InputError as error:
        reason = error
    except OutOfTimeError:
        reason = InputError(
            "That takes longer than the app allows. Try fewer sensors, a small k or a larger δ."
        )
    if may_fail:
        raise reason
    return refuse(str(reason))


def _wait_for(job: Job[Any]) -> None:
    """Wait behind a progress bar. It is sent only when it changes, or a queue would swamp the server."""
    shown = None
    bar = None
    quiet_until = time.monotonic() + _QUIET_SECONDS
    while not job.is_done_within(POLL_SECONDS):
        # Each look at the state is also where a new slider value interrupts this run.
        place = st.session_state["progress_bar"]
        if job.progress != shown and time.monotonic() > quiet_until:
            shown = job.progress
            bar = bar or _bar_in(place, job)
            bar.progress(shown.share, shown.message)
    turns.take()
    if shown is not None:
        st.session_state["progress_bar"].empty()


def _bar_in(place: DeltaGenerator, job: Job[Any]) -> DeltaGenerator:
    """Return the bar's place. Whoever has asked for more time can stop, and has the first answer again."""
    if (visit().settings.time_limit or 0) <= limits.APP_FIRST_SOLVE:
        return place
    row = place.container(horizontal=True, vertical_alignment="center")
    bar = row.empty()
    row.button("Stop", f"stop_{id(job)}", on_click=guarded(visit().change))
    return bar
