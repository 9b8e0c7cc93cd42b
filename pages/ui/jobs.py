"""Solves run in a bounded pool, one a visitor. Asking for another cancels the one before."""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from typing import Any, Generic, TypeVar

import streamlit as st

from pages.ui.cache import Cache
from pages.ui.text import refuse
from pages.ui.warm_up import compiled
from snlp_core import limits
from snlp_core.budget import Budget, Progress
from snlp_core.errors import InputError
from snlp_core.kernels import interpreted

Value = TypeVar("Value")

_QUIET_SECONDS = 0.3
_POLL_SECONDS = 0.1

_pool = ThreadPoolExecutor(limits.APP_SOLVES_AT_ONCE, thread_name_prefix="snlp-job")
_cache = Cache(limits.APP_CACHE_BYTES)


class Job(Generic[Value]):
    """`is_light` work runs uncompiled rather than wait for the compiler."""

    def __init__(
        self, key: Hashable, work: Callable[[Budget], Value], seconds: float | None, is_light: bool
    ) -> None:
        self.key = key
        self.cancel = threading.Event()
        self.progress = Progress("Waiting for a free solver", 0)
        self.future: Future[Value] = _pool.submit(self._run, work, seconds, is_light)

    def _run(self, work: Callable[[Budget], Value], seconds: float | None, is_light: bool) -> Value:
        if not is_light and not compiled.is_set():
            self.progress = Progress("Getting the solver ready. This is slow only the first time.", 0)
            compiled.wait()
        with nullcontext() if compiled.is_set() else interpreted():
            budget = Budget.starting_now(seconds, self.cancel, lambda now: setattr(self, "progress", now))
            budget.check()
            value = work(budget)
        if not self.cancel.is_set():
            _cache.put(self.key, value)
        return value


def cancel_job(unless: Hashable = None) -> None:
    job = st.session_state.get("job")
    if job is not None and job.key != unless:
        job.cancel.set()
        del st.session_state["job"]


def computed(
    key: Hashable,
    work: Callable[[Budget], Value],
    seconds: float | None = None,
    *,
    is_light: bool = False,
    while_waiting: Callable[[], None] = lambda: None,
) -> Value:
    """The work's value, from the cache or after a wait behind a progress bar. Bad input stops the page."""
    if (value := _cache.get(key)) is not None:
        return value
    cancel_job(unless=key)
    if "job" not in st.session_state:
        st.session_state["job"] = Job(key, work, seconds, is_light)
    job: Job[Any] = st.session_state["job"]
    bar, pause = st.session_state["progress_bar"], _QUIET_SECONDS
    while not wait([job.future], pause).done:
        # Each Streamlit call here is also where a new slider value interrupts this run.
        bar.progress(job.progress.share, job.progress.message)
        while_waiting()
        pause = _POLL_SECONDS
    if pause != _QUIET_SECONDS:
        bar.empty()
    try:
        return job.future.result()
    except InputError as error:
        refuse(str(error))
