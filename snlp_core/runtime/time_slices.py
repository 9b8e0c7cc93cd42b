"""Independent tasks on several workers, each with a slice of one time limit."""

import threading
from collections import defaultdict
from collections.abc import Callable, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Protocol, TypeVar

from snlp_core.errors import OutOfTimeError
from snlp_core.runtime.budget import Budget, NestedCancel
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.runtime.stop import Stop
from snlp_core.runtime.workers import Workers, WorkersLostError

_SHORTEST_SLICE = 0.3  # seconds; shorter slices reach more tasks, but none finishes even its greedy start
_WORTH_A_RESTART = 1.5  # times a task's last slice; with less, it would mostly repeat its work
_POLL = 0.05  # seconds; shorter hears a cancel sooner, and takes more of the interpreter lock
_GRACE = 0.4  # seconds past the deadline in which answers are still taken


class Answer(Protocol):
    @property
    def stop(self) -> Stop: ...
    @property
    def lifetime(self) -> float: ...


Found = TypeVar("Found", bound=Answer)
Task = Callable[[Budget], Found]


def is_settled(answer: Answer | None) -> bool:
    """Return whether more time would leave the answer as it is."""
    return answer is not None and not answer.stop.is_cut_short


def run_in_slices(
    task_for: Callable[[int], Task[Found]],
    weights: Mapping[int, int],
    answers: list[Found | None],
    workers: Workers,
    budget: Budget,
) -> None:
    """Fill in the `answers` that are not settled, in the order of `weights`, as far as time allows.

    If a cluster is lost, its answers so far are kept and this machine does the rest.
    """
    cancel = NestedCancel(budget.cancel)
    try:
        _run(task_for, weights, answers, workers, budget, cancel)
    except WorkersLostError as loss:
        if workers.fall_back is None:
            raise
        _run(task_for, weights, answers, workers.fall_back(loss), budget, cancel)
    finally:
        cancel.set()  # After an error in one task, no thread goes on with another.


def _run(
    task_for: Callable[[int], Task[Found]],
    weights: Mapping[int, int],
    answers: list[Found | None],
    workers: Workers,
    budget: Budget,
    cancel: threading.Event,
) -> None:
    """Give each task a slice of the time left, in proportion to its weight.

    One that runs out starts again if the others leave it more, so an answer never depends on where
    a clock cut in.
    """
    last_slice = defaultdict[int, float](float)
    tasks_cancel = cancel if workers.are_local else None
    waiting = [index for index in weights if not is_settled(answers[index])]
    while waiting and not budget.spent:
        running: dict[Future, int] = {}
        weight_left = sum(weights[index] for index in waiting)
        any_started = False
        for index in waiting:
            task = task_for(index)  # While the workers are still busy.
            while len(running) >= workers.size and not budget.spent:
                _collect(running, answers, _POLL)
            if budget.spent:
                break
            fair = min(1.0, workers.size * weights[index] / weight_left) * budget.seconds_left
            seconds = min(max(fair, _SHORTEST_SLICE), budget.seconds_left)
            weight_left -= weights[index]
            if seconds > _WORTH_A_RESTART * last_slice[index]:
                last_slice[index] = seconds
                any_started = True
                running[workers.executor.submit(_run_one, task, seconds, tasks_cancel)] = index
            _report(answers, budget)
        while running and not budget.spent:
            _collect(running, answers, _POLL)
            _report(answers, budget)
        wait(running, timeout=_GRACE)
        _collect(running, answers, timeout=0)
        for future in running:
            future.cancel()
        waiting = [index for index in waiting if any_started and not is_settled(answers[index])]


def _run_one(task: Task[Found], seconds: float, cancel: threading.Event | None) -> Found | None:
    compile_kernels()
    try:
        return task(Budget.starting_now(seconds, cancel))
    except OutOfTimeError:
        return None


def _collect(running: dict[Future, int], answers: list[Found | None], timeout: float) -> None:
    for future in wait(running, timeout, FIRST_COMPLETED).done:
        index = running.pop(future)
        old, new = answers[index], future.result()
        if old is None or is_settled(new) or (new and new.lifetime > old.lifetime):
            answers[index] = new


def _report(answers: list[Found | None], budget: Budget) -> None:
    if budget.on_progress:
        done = sum(map(is_settled, answers))
        budget.report(f"Solved {done:,} of {len(answers):,} squares", done / len(answers))
