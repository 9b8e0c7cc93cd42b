"""Make the runs that a file lacks, on any workers, and keep each row as it comes."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, contextmanager
from pathlib import Path

from snlp_core.analysis.experiments.runs import Row, Run, make_run
from snlp_core.analysis.experiments.runs_file import append_row, in_order, read_rows, write_rows
from snlp_core.errors import InputError
from snlp_core.methods.plugins import Plugin
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.notes import note
from snlp_core.runtime.process_pool import open_processes
from snlp_core.runtime.spare_processes import ProcessLostError
from snlp_core.runtime.workers import Workers, WorkersLostError, check_workers, cores, on_cluster, on_threads

_POLL = 0.2  # seconds; Windows hears Ctrl-C only between waits
_CRASHED = "Its process ended without an answer. It may have run out of memory."


class Experiment:
    """The runs that are asked for, and the rows so far. Nothing is written before `complete`."""

    def __init__(self, runs: Sequence[Run], path: Path | None, workers: int | None) -> None:
        check_workers(workers)
        self._runs = runs
        self._path = path
        self._workers = workers
        self._time_limit = runs[0].blank_row().time_limit
        self.rows = read_rows(path, self._time_limit) if path else []
        held = {row.family for row in self.rows}
        if held and held.isdisjoint(run.blank_row().family for run in runs):
            raise InputError(
                f"{path} holds another experiment, on {', '.join(sorted(held))}. It is left as it was. "
                "To extend it, list one of its families too."
            )

    def complete(self, budget: Budget, scheduler: str | None = None) -> list[Row]:
        """Make the runs that have no verified row, and return all rows in order."""
        finished = {row.key for row in self.rows if row.verified}
        missing = [run for run in self._runs if run.blank_row().key not in finished]
        asked = len(self._runs)
        done = asked - len(missing)

        def report() -> None:
            budget.report(f"{done:,} of {asked:,} runs", done / asked)

        def keep(row: Row) -> None:
            nonlocal done
            self.rows.append(row)
            if self._path:
                append_row(self._path, row)
            done += 1
            report()

        if self.rows:
            self._note_kept(done)
        report()
        if not missing:
            self._write()
            return self.rows
        with _open_workers(missing, self._workers, scheduler) as pool:
            self._write()  # Without a half-written line, which would spoil the next.
            try:
                _make_all(missing, pool, keep)
            finally:
                if self._path:  # Another command may have added to it meanwhile.
                    self.rows = read_rows(self._path, self._time_limit) + self.rows
                self._write()
        return self.rows

    def _note_kept(self, asked_for: int) -> None:
        kept = [row for row in self.rows if row.verified]
        others = f", with {len(kept) - asked_for:,} not asked for this time" if len(kept) > asked_for else ""
        note(f"Finished rows kept from {self._path}: {len(kept):,}{others}.")
        names = {name for row in kept for name in (row.method, row.inner)}
        for name in sorted({str(it) for run in self._runs for it in run.functions} & names):
            note(f"Rows go by name. If you have changed {name} since, delete its rows or rename it.")

    def _write(self) -> None:
        self.rows = in_order(self.rows)
        if self._path:
            write_rows(self._path, self.rows)


@contextmanager
def _open_workers(runs: Sequence[Run], count: int | None, scheduler: str | None) -> Iterator[Workers]:
    """Yield processes, since runs on threads would queue for the interpreter lock and slow each other.

    A function from Python stays in this process, where its variables are, and by default on one thread.
    """
    stays_here = any(not isinstance(it.call, Plugin) for run in runs for it in run.functions)
    count = min(count or (1 if stays_here else cores()), len(runs))
    with ExitStack() as stack:
        workers = stack.enter_context(on_threads(count))
        if count > 1 and not stays_here:
            workers = stack.enter_context(open_processes(count, make_run.__module__, workers))
        if scheduler is not None:
            workers = stack.enter_context(on_cluster(scheduler, workers))
        yield workers


def _make_all(runs: Sequence[Run], workers: Workers, keep: Callable[[Row], None]) -> None:
    """Pass each run's row to `keep`. If the workers are lost, those that they fall back on do the rest."""
    waiting = deque(runs)
    running: dict[Future, Run] = {}
    cancel = threading.Event()
    try:
        while waiting or running:
            try:
                while waiting and len(running) < workers.size:
                    future = workers.executor.submit(
                        make_run, waiting[0], cancel if workers.are_local else None
                    )
                    running[future] = waiting.popleft()
                for future in wait(running, _POLL, FIRST_COMPLETED).done:
                    keep(_row_of(future, running[future]))
                    del running[future]
            except WorkersLostError as loss:
                if workers.fall_back is None:
                    raise
                _keep_finished(running, keep)
                waiting.extendleft(running.values())
                running.clear()
                workers = workers.fall_back(loss)
    except KeyboardInterrupt:
        _keep_finished(running, keep)
        raise
    finally:
        cancel.set()


def _row_of(future: Future, run: Run) -> Row:
    try:
        return future.result()
    except ProcessLostError:
        return run.failed_row(_CRASHED)


def _keep_finished(running: dict[Future, Run], keep: Callable[[Row], None]) -> None:
    for future in list(running):
        if future.done() and future.exception() is None:
            keep(future.result())
            del running[future]
