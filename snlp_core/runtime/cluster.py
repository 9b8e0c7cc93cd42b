"""An executor on a Dask cluster. Whatever fails there ends as `WorkersLostError`, never as a wait.

The client lives on an event loop of our own, so that every request can time out. Dask's blocking client,
and so its executor, waits for ever at a port that listens but never answers.
"""

import asyncio
import logging
import pickle
import threading
from collections.abc import Callable, Coroutine, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from distributed import Client

from snlp_core.errors import InputError
from snlp_core.runtime.notes import note
from snlp_core.runtime.remote_call import OtherVersionError, packed
from snlp_core.runtime.workers import WorkersLostError

# Longer waits forgive a slower network, and delay the answer more when the cluster is gone.
_CONNECT_SECONDS = 5
_CHECK_SECONDS = 30  # for the workers to import the package
_SILENCE_SECONDS = 10  # after which a scheduler counts as lost
_ROLL_CALL_SECONDS = 0.5
_CLOSE_SECONDS = 2


@contextmanager
def open_cluster(address: str) -> Iterator["Cluster"]:
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    with _event_loop() as loop:
        cluster = Cluster(address, loop)
        try:
            cluster.connect()
            yield cluster
        finally:
            cluster.close()


class Cluster(Executor):
    def __init__(self, address: str, loop: asyncio.AbstractEventLoop) -> None:
        self._address = address
        self._loop = loop
        self._client: Any = None
        self._allowed: list[str] | None = None  # None admits workers that join later too.
        self._loss: asyncio.Future[str] = loop.create_future()
        self._watching: Future | None = None
        self.threads = 0

    def connect(self) -> None:
        self._start(self._connect()).result()
        faults = self._start(self._check_workers()).result()
        if not self._loss.done():
            self._watching = self._start(self._watch())
            for worker, fault in faults.items():
                note(f"The Dask worker at {worker} is left out: {fault}.")

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future:
        if self._loss.done():
            raise WorkersLostError(self._loss.result())
        return self._start(self._run(packed(partial(fn, *args, **kwargs))))

    def close(self) -> None:
        if self._watching:
            self._watching.cancel()
        if self._client is not None:
            self._start(self._close()).result()

    def _start(self, work: Coroutine) -> Future:
        return asyncio.run_coroutine_threadsafe(work, self._loop)

    async def _connect(self) -> None:
        try:
            self._client = Client(
                self._address, timeout=_CONNECT_SECONDS, set_as_default=False, asynchronous=True
            )
            await asyncio.wait_for(self._client, 2 * _CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No Dask scheduler answers at {self._address}. Start one with `dask scheduler`."
            ) from error
        try:
            await asyncio.wait_for(self._client.wait_for_workers(1), _CONNECT_SECONDS)
        except TimeoutError as error:
            raise InputError(
                f"The scheduler at {self._address} has no workers. Start one with `dask worker`."
            ) from error
        except Exception:
            self._lose_scheduler()

    async def _check_workers(self) -> dict[str, str]:
        """Count the usable workers' threads, and return what is wrong with each of the others."""
        threads = await self._roll_call()
        answers = await asyncio.gather(*map(self._fault_of, threads))
        faults = {worker: fault for worker, fault in zip(threads, answers, strict=True) if fault}
        sound = [worker for worker in threads if worker not in faults]
        self.threads = sum(threads[worker] for worker in sound)
        if faults:
            self._allowed = sound
        if faults and not sound:
            worker, fault = next(iter(faults.items()))
            self._lose(f"No Dask worker can be used. For the one at {worker}, {fault}.")
        return faults

    async def _fault_of(self, worker: str) -> str | None:
        try:
            asked = self._client.run(pickle.loads, packed(bool), workers=[worker])
            await asyncio.wait_for(asked, _CHECK_SECONDS)
        except Exception as error:
            return _in_words(error)
        return None

    async def _watch(self) -> None:
        while await self._roll_call():
            await asyncio.sleep(_ROLL_CALL_SECONDS)

    async def _roll_call(self) -> dict[str, int]:
        """Return each usable worker's threads. With no worker, Dask would hold the tasks for ever."""
        try:
            threads = await asyncio.wait_for(self._client.nthreads(self._allowed), _SILENCE_SECONDS)
        except Exception:
            self._lose_scheduler()
            return {}
        if not threads:
            self._lose("All Dask workers were lost.")
        return threads

    async def _run(self, call: bytes) -> Any:
        answer = asyncio.ensure_future(self._answer(call))
        try:
            await asyncio.wait([answer, self._loss], return_when=asyncio.FIRST_COMPLETED)
        finally:
            answer.cancel()
        if self._loss.done():
            raise WorkersLostError(self._loss.result())
        return answer.result()

    async def _answer(self, call: bytes) -> Any:
        try:
            return await self._client.submit(pickle.loads, call, pure=False, workers=self._allowed)
        except Exception as error:
            if self._client.status == "running":
                self._lose(f"A task failed on a Dask worker: {_in_words(error)}.")
            else:
                self._lose_scheduler()
            return None

    def _lose_scheduler(self) -> None:
        self._lose(f"The Dask scheduler at {self._address} was lost.")

    def _lose(self, reason: str) -> None:
        if not self._loss.done():
            self._loss.set_result(reason)

    async def _close(self) -> None:
        with suppress(Exception):
            await self._client.close(timeout=_CLOSE_SECONDS)
        # Or its finaliser would try again, in whichever thread the garbage collector next runs.
        self._client.status = "closed"


def _in_words(error: Exception) -> str:
    missing = str(error.name) if isinstance(error, ModuleNotFoundError) else ""
    if missing == "snlp_core":
        return "snlp-explorer is not installed there"
    if isinstance(error, OtherVersionError) or missing.startswith("snlp_core."):
        return "it has another version of snlp-explorer"
    if isinstance(error, TimeoutError):
        return "it does not answer"
    return f"it reports {error!r}"


@contextmanager
def _event_loop() -> Iterator[asyncio.AbstractEventLoop]:
    loop = asyncio.SelectorEventLoop()
    finished = asyncio.Event()

    def serve() -> None:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(finished.wait())

    thread = threading.Thread(target=serve, name="snlp-cluster", daemon=True)
    thread.start()
    try:
        yield loop
    finally:
        loop.call_soon_threadsafe(finished.set)
        thread.join()
