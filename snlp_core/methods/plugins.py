"""A user's function from FILE.py:NAME. It runs in processes of its own, which can be ended at any moment.

Only the command line names such a file. `plugin_worker.py` is the other half.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

from scipy.sparse import csr_array

from snlp_core.arrays import Floats
from snlp_core.errors import InputError, OutOfTimeError
from snlp_core.runtime.budget import Budget

_WORKER = Path(__file__).with_name("plugin_worker.py")
_SECONDS_TO_LOAD = 120
_POLL_SECONDS = 0.05  # how soon Stop is noticed


@dataclass(frozen=True)
class Plugin:
    """A function and its file's text, which is read once so that every process runs the same code."""

    path: str
    source: bytes
    name: str

    @classmethod
    def load(cls, address: str) -> "Plugin":
        """Return the plugin at "FILE.py:NAME", once a process has found the function there."""
        file, _, name = address.rpartition(":")
        if not (file.endswith(".py") and name.isidentifier()):
            raise InputError(f"Cannot read {address[:80]!r} as a function. Write FILE.py:NAME.")
        try:
            plugin = cls(str(Path(file).resolve()), Path(file).read_bytes(), name)
        except OSError as error:
            raise InputError(f"Cannot read {file}: {error.strerror}.") from error
        plugin.start()
        return plugin

    def start(self) -> None:
        """Have a process ready, so that the next call does not wait for the file to load."""
        try:
            _keep_idle(self, self.ready_process(Budget.starting_now(_SECONDS_TO_LOAD)))
        except OutOfTimeError:
            raise InputError(
                f"{Path(self.path).name} was still loading after {_SECONDS_TO_LOAD} s."
            ) from None

    def __call__(self, matrix: csr_array, batteries: Floats, budget: Budget) -> Any:
        """Return what the function returns. Once the budget is spent, end it and raise `OutOfTimeError`."""
        process = self.ready_process(budget)
        try:
            answer = process.answer(process.ask((matrix, batteries)), budget)
        except BaseException:
            process.end()
            raise
        _keep_idle(self, process)
        return answer

    def ready_process(self, budget: Budget) -> "_PluginProcess":
        with _lock:
            process = _idle[self].pop() if _idle.get(self) else _PluginProcess(self)
        try:
            process.answer(process.loaded, budget)
        except OutOfTimeError:
            _keep_idle(self, process)  # A square's slice of time may be shorter than the start.
            raise
        except BaseException:
            process.end()
            raise
        return process


class _PluginProcess:
    def __init__(self, plugin: Plugin) -> None:
        self._name = plugin.name
        command = [sys.executable, "-P", str(_WORKER), str(os.getpid())]
        # In a session of its own, it can be ended together with every process that the function starts.
        self._child = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        self.loaded = self.ask(astuple(plugin))

    def ask(self, message: object) -> Future:
        """Send the message, and return the future of the reply: a value, and a complaint or ""."""
        reply: Future = Future()

        def exchange() -> None:
            assert self._child.stdin is not None
            assert self._child.stdout is not None
            try:
                self._child.stdin.write(pickle.dumps(message))
                self._child.stdin.flush()
                reply.set_result(pickle.load(self._child.stdout))
            except Exception:
                reply.set_result((None, f"{self._name} ended its process without an answer."))

        threading.Thread(target=exchange, name="snlp-plugin", daemon=True).start()
        return reply

    def answer(self, reply: Future, budget: Budget) -> Any:
        while not wait([reply], _POLL_SECONDS).done:
            budget.report(f"Running {self._name}", 0)
            budget.check()
        value, complaint = reply.result()
        if complaint:
            raise InputError(complaint)
        return value

    def end(self) -> None:
        if sys.platform == "win32":
            self._child.kill()
        else:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGKILL)
        self._child.wait()


_idle: dict[Plugin, list[_PluginProcess]] = {}
_lock = threading.Lock()


def _keep_idle(plugin: Plugin, process: _PluginProcess) -> None:
    with _lock:
        _idle.setdefault(plugin, []).append(process)
