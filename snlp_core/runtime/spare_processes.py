"""Solves of several visitors at once. In one process they would all queue for the interpreter lock.

While solves come one at a time, each runs here and on all cores. Once two meet, spare processes
take one each, until it is quiet again. `spare_worker.py` is the other half. A standard pool
passes on neither progress nor a cancel, and its processes would import the app and start pools of their own.
"""

import math
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import Empty, LifoQueue
from typing import Any, TypeVar

from snlp_core.runtime.budget import Budget, Progress
from snlp_core.runtime.kernels import is_interpreting
from snlp_core.runtime.workers import Workers, open_workers

Value = TypeVar("Value")
Work = Callable[[Budget, Workers], Value]

_PATIENCE = 0.5  # seconds to wait for a busy process; with less, more solves queue for this one's lock
_QUIET = 30  # seconds in which no two solves have met; with more, a lone visitor stays longer on one core
_A_CROWD = 4  # solves that begin while one is running; with fewer, a long solve gives way sooner
_LONG_SOLVE = 1  # seconds; with less, ordinary solves give way too; with more, long ones hold them up
_SCRIPT = """
import signal
signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent.
import {module}
from snlp_core.runtime.spare_worker import serve
serve()
"""


class ProcessLostError(Exception):
    """The process has ended, or a message could not be passed."""


def _child_environment() -> dict[str, str]:
    """Return an environment in which a new Python imports this very package."""
    folders = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, folders)), "OPENBLAS_NUM_THREADS": "1"}


class SpareProcess:
    def __init__(self, module: str) -> None:
        command = [sys.executable, "-P", "-c", _SCRIPT.format(module=module)]
        environment = _child_environment()
        self.child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)

    def send(self, message: object) -> None:
        assert self.child.stdin is not None
        self.child.stdin.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
        self.child.stdin.flush()

    def receive(self) -> Any:
        assert self.child.stdout is not None
        return pickle.load(self.child.stdout)

    def wait_until_ready(self) -> None:
        try:
            while isinstance(self.receive(), Progress):
                pass
        except Exception as trouble:
            self.end()
            raise ProcessLostError from trouble

    def outcome_of(
        self, work: Work[Value], seconds: float, hear: Callable[[Progress], tuple[bool, bool]]
    ) -> tuple[Value, BaseException | None]:
        """Return the work's value and its error. `hear` answers each report: stop? give way?"""
        try:
            self.send((work, seconds))
            while isinstance(message := self.receive(), Progress):
                self.send(hear(message))
        except Exception as trouble:
            raise ProcessLostError from trouble
        return message

    def end(self) -> None:
        self.child.kill()
        with suppress(OSError, ValueError):  # Its pipes are closed if it was ended before.
            self.child.communicate()


class SpareProcesses:
    """A pool of up to `most` processes. Each imports `module` and loads its kernels before any work.

    A start costs as much as forty small solves, so the last one waits until a long solve holds up a crowd.
    """

    def __init__(self, most: int, module: str) -> None:
        self._starts_left = most
        self._module = module
        self._idle: LifoQueue[SpareProcess] = LifoQueue()
        self._ready: list[SpareProcess] = []
        self._running: list[Budget] = []
        self._begun = 0
        self._met_at = self._freed_at = -math.inf
        self._lock = threading.Lock()
        self._starting = threading.Lock()
        self._first_in_line = threading.Lock()

    def start_one(self) -> None:
        """Start a process, and wait until it is ready. One that fails to start is not tried again."""
        with self._starting, suppress(OSError, ProcessLostError):
            if self._starts_left:
                self._starts_left -= 1
                process = SpareProcess(self._module)
                process.wait_until_ready()
                self._ready.append(process)
                self._idle.put(process)

    def run(self, work: Work[Value], budget: Budget, sensors: int) -> Value:
        """Run the work here or in a spare process, so it and its value must pickle.

        If its process is lost, it starts again here.
        """
        with self._lock:
            # A visitor's new solve often meets the one that it has just cancelled.
            if any(not other.cancelled for other in self._running):
                self._met_at = time.monotonic()
            self._running.append(budget)
            self._begun += 1
        try:
            if (process := self._free_process()) is not None:
                with suppress(ProcessLostError):
                    return self._run_in(process, work, budget)
            with open_workers(sensors) as workers:
                return work(budget, workers)
        finally:
            with self._lock:
                self._running.remove(budget)

    def close(self) -> None:
        """End the processes, which otherwise end when this one does."""
        self._starts_left = 0
        for process in list(self._ready):
            self._end(process)

    def _run_in(self, process: SpareProcess, work: Work[Value], budget: Budget) -> Value:
        begun = self._begun
        long_at = time.monotonic() + _LONG_SOLVE

        def hear(progress: Progress) -> tuple[bool, bool]:
            budget.report(*progress)
            holds_up_a_crowd = self._begun - begun >= _A_CROWD and time.monotonic() > long_at
            if holds_up_a_crowd:
                self._start_in_the_background()
            return budget.cancelled, holds_up_a_crowd

        try:
            value, error = process.outcome_of(work, budget.seconds_left, hear)
        except ProcessLostError:
            self._end(process)
            raise
        self._freed_at = time.monotonic()
        self._idle.put(process)
        if error is not None:
            raise error
        return value

    def _free_process(self) -> SpareProcess | None:
        if is_interpreting() or time.monotonic() > self._met_at + _QUIET:
            return None
        if self._idle.empty() and self._starts_left > 1:
            self._start_in_the_background()
        came_at = time.monotonic()
        with self._first_in_line:  # Otherwise the newest solve would often take the process that comes free.
            while self._ready:
                patience = max(came_at, self._freed_at) + _PATIENCE - time.monotonic()
                with suppress(Empty):
                    return self._idle.get(timeout=max(patience, 0))
                if patience <= 0:
                    break  # Long solves hold them all.
        return None

    def _start_in_the_background(self) -> None:
        if self._starts_left and not self._starting.locked():
            threading.Thread(target=self.start_one, name="snlp-spare", daemon=True).start()

    def _end(self, process: SpareProcess) -> None:
        self._ready.remove(process)
        process.end()
