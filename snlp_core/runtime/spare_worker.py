"""A spare process. It does one piece of work at a time, and ends when its parent does.

While it works it tells its progress ten times a second, and each time hears whether to stop or give way.
"""

import gc
import os
import pickle
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import BinaryIO

from snlp_core.runtime.budget import Budget, Progress
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.runtime.notes import notes_to
from snlp_core.runtime.spare_processes import Work
from snlp_core.runtime.workers import SERIAL

_SECONDS_BETWEEN_REPORTS = 0.1  # Less hears a cancel sooner, and sends more messages.
_NICENESS = 10


class _Worker:
    def __init__(self, requests: BinaryIO, answers: BinaryIO) -> None:
        self._requests, self._answers = requests, answers
        self._progress = Progress("Solving", 0)

    def serve(self) -> None:
        # Where nothing can be cached, compiling here would only cost time.
        with notes_to(lambda _: sys.exit()):
            compile_kernels(on_compile=lambda: self._send(Progress("Compiling", 0)))
        gc.freeze()
        self._send("ready")
        while True:
            self._send(self._outcome_of(*pickle.load(self._requests)))

    def _outcome_of(self, work: Work[object], seconds: float) -> tuple[object, object]:
        self._progress = Progress("Solving", 0)
        cancel = threading.Event()
        deadline = Budget.clock() + seconds
        worker = ThreadPoolExecutor(1)  # A new one, since giving way is for good.
        thread = worker.submit(threading.get_native_id).result()
        future = worker.submit(work, Budget(deadline, cancel, self._hear), SERIAL)
        while not wait([future], _SECONDS_BETWEEN_REPORTS).done:
            self._send(self._progress)
            is_cancelled, is_to_give_way = pickle.load(self._requests)
            if is_cancelled:
                cancel.set()
            if is_to_give_way:
                _give_way(thread)
        worker.shutdown()
        if (error := future.exception()) is None:
            return future.result(), None
        error.add_note("".join(traceback.format_tb(error.__traceback__)))  # A pickle has no traceback.
        return None, error

    def _hear(self, progress: Progress) -> None:
        self._progress = progress

    def _send(self, message: object) -> None:
        try:
            self._answers.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
            self._answers.flush()
        except OSError:
            os._exit(0)  # The parent has gone, so there is no waiting for the work or the compiler.


def _give_way(thread: int) -> None:
    """Lower the thread's priority, so that it holds up no quick solve. Only Linux can do so."""
    if sys.platform == "linux":
        with suppress(PermissionError):  # The whole server runs lower than that.
            os.setpriority(os.PRIO_PROCESS, thread, _NICENESS)


def serve() -> None:
    """Load the kernels that are imported so far, and take work from standard input."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not pass for an answer.
    try:
        _Worker(sys.stdin.buffer, answers).serve()
    except EOFError:
        os._exit(0)  # The parent has gone.
