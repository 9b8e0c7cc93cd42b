"""Many solves in one job, shown as they arrive. The user can stop it, and keeps what is there."""

import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, TypeVar

import streamlit as st

from pages.ui.session.jobs import POLL_SECONDS, Job, cache, cancel_job, job_for
from pages.ui.text import refuse
from snlp_core.errors import InputError
from snlp_core.runtime.budget import Budget

Item = TypeVar("Item", bound=Hashable)
Value = TypeVar("Value")

_REDRAW_SECONDS = 0.5


class Series(Generic[Item, Value]):
    """`produce` yields a value for each item that it is given, in order. A new `key` starts afresh."""

    def __init__(
        self,
        name: str,
        key: Hashable,
        items: Sequence[Item],
        produce: Callable[[Sequence[Item], Budget], Iterable[Value]],
        *,
        shared: bool = True,
    ) -> None:
        self._name = f"series_{name}"
        self._key = (name, key)
        self._items = items
        self._produce = produce
        self._shared = shared
        if st.session_state.get(self._name, {}).get("key") != key:
            st.session_state[self._name] = {"key": key, "found": {}}
        self._state = st.session_state[self._name]
        found: dict[Item, Value] = self._state["found"]
        for item in found.keys() - set(items):
            del found[item]
        for item in items if shared else ():
            if item not in found and (value := cache.get((self._key, item))) is not None:
                found[item] = value
        self._job: Job[None] | None = None
        # A switch, since the press of a button can be lost between two of the page's own runs.
        self._switch = f"{self._name}_stop_{hash(key)}"
        if st.session_state.get(self._switch):
            cancel_job()
        elif any(item not in found for item in items):
            self._job = job_for((self._key, tuple(items)), "series", self._work)
        self.values = [found[item] for item in items if item in found]

    def _work(self, budget: Budget) -> None:
        found = self._state["found"]
        missing = [item for item in self._items if item not in found]
        for item, value in zip(missing, self._produce(missing, budget), strict=False):
            if budget.cancelled:
                return
            found[item] = value
            if self._shared:
                cache.put((self._key, item), value)
            budget.report("", 0)

    def controls(self, noun: str) -> None:
        if (done := len(self.values)) < len(self._items):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                st.progress(done / len(self._items), f"{done} of {len(self._items)} {noun}")
                st.toggle("Stop", key=self._switch)

    def keep_filling(self) -> None:
        """Run the page again whenever more has arrived. This must be the page's last call."""
        if self._job is None:
            return
        redraw_at = time.monotonic() + _REDRAW_SECONDS
        while not self._job.is_done_within(POLL_SECONDS):
            # Each look at the state is also where a click interrupts this run.
            has_more = len(st.session_state[self._name]["found"]) > len(self.values)
            if has_more and time.monotonic() > redraw_at:
                break
        if self._job.future.done() and not self._job.cancel.is_set():
            try:
                self._job.future.result()
            except InputError as error:
                refuse(str(error))
            cancel_job()
        st.rerun()
