"""The result does not depend on where the squares are solved."""

import gc
import os
import shutil
import signal
import socket
import subprocess
import sys
import threading

import pytest
from distributed import Client

from snlp_core import InputError, experiment, solve
from snlp_core.analysis.families import field
from snlp_core.errors import OutOfTimeError
from snlp_core.methods.solving import run_method
from snlp_core.model.settings import Settings
from snlp_core.paper import squares
from snlp_core.runtime import cluster as cluster_module
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.workers import open_workers
from tests.ports import reserved_port
from tests.support import CASES, ROOT

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::pytest.PytestWarning")

WITHOUT_THE_PACKAGE = """
import sys
class Hide:
    def find_spec(name, *_):
        if name == "snlp_core":
            raise ModuleNotFoundError(name=name)
sys.meta_path.insert(0, Hide)
"""
WITH_A_FULL_MEMORY = """
from snlp_core.paper import squares
def fail(*_): raise MemoryError
squares.coverage_of = fail
"""
CASE, SETTINGS = field(2500), {"k": 5, "time_limit": None}


@pytest.fixture(scope="module")
def serial():
    return solve(CASE, workers=1, **SETTINGS)


class Cluster:
    """A scheduler and its workers, on loopback."""

    def __init__(self):
        port, self.processes = reserved_port(), []
        self.address = f"tcp://127.0.0.1:{port}"
        self.scheduler = self._start("scheduler", ["--port", str(port)])

    def add_workers(self, count=1, first="", folder=ROOT):
        """Each runs the code `first`, in `folder`."""
        arguments = [self.address, "--nthreads", "1", "--no-nanny"]
        workers = [self._start("worker", arguments, first, folder) for _ in range(count)]
        with self.client() as client:
            client.wait_for_workers(len(self.processes) - 1, timeout=60)
        return workers

    def client(self):
        """It waits until the scheduler is up."""
        return Client(self.address, timeout=60, set_as_default=False)

    def _start(self, program, arguments, first="", folder=ROOT):
        code = f"{first}\nfrom distributed.cli.dask_{program} import main\nmain()"
        quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-c", code, *arguments, *quiet]
        self.processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]


@pytest.fixture
def cluster():
    started = Cluster()
    yield started
    for process in started.processes:
        process.kill()
        process.wait()


@pytest.fixture(autouse=True)
def _no_thread_outlives_a_solve():
    before = set(threading.enumerate())
    yield
    left = {thread.name for thread in set(threading.enumerate()) - before}
    # Dask has one idle pool of each kind for the whole process.
    assert not {name for name in left if not name.startswith(("Dask-Offload", "TCP-Executor"))}


@pytest.fixture
def solved_here(monkeypatch):
    """Grows by one for each square that this process solves."""
    calls, real = [], squares.coverage_of
    monkeypatch.setattr(squares, "coverage_of", lambda *given: calls.append(1) or real(*given))
    return calls


def midway(action):
    def on_progress(progress):
        if progress.message.startswith("Solved") and 0.3 < progress.share < 0.9:
            action()

    return on_progress


@pytest.mark.parametrize("workers", [2, 5])
def test_any_number_of_threads(serial, workers):
    assert solve(CASE, workers=workers, **SETTINGS).on == serial.on


def test_an_error_in_one_square_stops_the_others_before_it_is_raised(monkeypatch):
    first, stopped, both_began = threading.Lock(), [], threading.Barrier(2, timeout=60)

    def fail_or_work_on(ground, discs, budget):
        both_began.wait()
        if first.acquire(blocking=False):
            raise ZeroDivisionError
        while not budget.spent:
            threading.Event().wait(0.05)
        stopped.append(budget.cancelled)
        raise OutOfTimeError

    monkeypatch.setattr(squares, "coverage_of", fail_or_work_on)
    # As the app calls it: nothing above sets an event.
    with pytest.raises(ZeroDivisionError), open_workers(len(CASE.ids), 2) as pool:
        run_method(CASE, Settings(k=5), Budget.starting_now(600), pool)
    assert stopped == [True]


@pytest.mark.slow
def test_a_cluster_also_when_a_worker_is_lost_midway(serial, cluster, solved_here):
    doomed, _ = cluster.add_workers(2)
    assert solve(CASE, scheduler=cluster.address, **SETTINGS).on == serial.on
    hexagons = SETTINGS | {"tiling": "hexagon"}
    on_hexagons = solve(CASE, scheduler=cluster.address, **hexagons).on
    assert solve(CASE, scheduler=cluster.address, on_progress=midway(doomed.kill), **SETTINGS).on == serial.on
    assert doomed.wait(timeout=10) != 0
    assert not solved_here
    assert on_hexagons == solve(CASE, workers=1, **hexagons).on


@pytest.mark.parametrize(
    ("loss", "reason"),
    [("scheduler", "scheduler at .* was lost"), ("worker", "All Dask workers were lost")],
)
@pytest.mark.slow
def test_this_machine_finishes_what_a_lost_cluster_began(serial, cluster, solved_here, loss, reason):
    (worker,) = cluster.add_workers()
    lose = worker.kill if loss == "worker" else cluster.scheduler.kill
    with pytest.warns(RuntimeWarning, match=f"{reason}. This machine does the rest"):
        result = solve(CASE, scheduler=cluster.address, on_progress=midway(lose), **SETTINGS)
    assert (result.on, result.stop) == (serial.on, serial.stop)
    assert 0 < len(solved_here) <= 0.7 * len(serial.stages.squares)


@pytest.mark.skipif(os.name != "posix", reason="It sends a POSIX signal")
@pytest.mark.slow
def test_a_scheduler_that_falls_silent(serial, cluster, monkeypatch):
    def freeze():
        monkeypatch.setattr(cluster_module, "_SILENCE_SECONDS", 0.2)
        cluster.scheduler.send_signal(signal.SIGSTOP)

    cluster.add_workers()
    with pytest.warns(RuntimeWarning, match="scheduler at .* was lost"):
        assert solve(CASE, scheduler=cluster.address, on_progress=midway(freeze), **SETTINGS).on == serial.on


@pytest.mark.skipif(os.name != "posix", reason="It sends a POSIX signal")
@pytest.mark.slow
def test_a_scheduler_that_falls_silent_before_the_first_task(serial, cluster, monkeypatch):
    cluster.add_workers()
    wait_for_workers = Client.wait_for_workers

    async def then_freeze(client, count):
        await wait_for_workers(client, count)
        cluster.scheduler.send_signal(signal.SIGSTOP)

    monkeypatch.setattr(Client, "wait_for_workers", then_freeze)
    monkeypatch.setattr(cluster_module, "_SILENCE_SECONDS", 0.2)
    with pytest.warns(RuntimeWarning, match="scheduler at .* was lost"):
        assert solve(CASE, scheduler=cluster.address, **SETTINGS).on == serial.on


def test_a_task_that_fails_on_a_worker(serial, cluster):
    cluster.add_workers(first=WITH_A_FULL_MEMORY)
    with pytest.warns(RuntimeWarning, match="task failed on a Dask worker.*MemoryError"):
        assert solve(CASE, scheduler=cluster.address, **SETTINGS).on == serial.on


@pytest.mark.slow
def test_a_worker_with_another_version_is_left_out(serial, cluster, solved_here, tmp_path):
    shutil.copytree(ROOT / "snlp_core", tmp_path / "snlp_core", ignore=shutil.ignore_patterns("__pycache__"))
    with (tmp_path / "snlp_core" / "paper" / "squares.py").open("a", encoding="utf-8") as file:
        file.write("solve_square = None\n")
    cluster.add_workers(folder=tmp_path)
    cluster.add_workers()
    with pytest.warns(RuntimeWarning, match="left out: it has another version"):
        assert solve(CASE, scheduler=cluster.address, **SETTINGS).on == serial.on
    assert not solved_here


def test_the_commands_note_a_worker_without_the_package(cluster, snlp):
    (worker,) = cluster.add_workers(first=WITHOUT_THE_PACKAGE)
    triangle, remotely = CASES / "scenarios" / "triangle.json", ["--scheduler", cluster.address]
    solving = snlp("solve", triangle, *remotely)
    assert solving[:2] == snlp("solve", triangle)[:2]
    sweeping = snlp("sweep", triangle, "--epsilon", "0.2,0.5", "--delta", "0,0.2", *remotely)
    assert (sweeping.code, sweeping.out.count("finished")) == (0, 4)
    for run in (solving, sweeping):
        assert run.err.count("Note: No Dask worker can be used") == 1
        assert "snlp-explorer is not installed there. This machine does the rest." in run.err
    assert worker.poll() is None


@pytest.mark.slow
def test_a_scheduler_with_no_workers(cluster):
    cluster.client().close()
    with pytest.raises(InputError, match="has no workers"):
        solve(CASE, scheduler=cluster.address)


@pytest.mark.parametrize("address", ["nonsense://127.0.0.1:1", "tcp://127.0.0.1:port"])
def test_a_malformed_address(address):
    with pytest.raises(InputError, match="No Dask scheduler answers"):
        solve(CASE, scheduler=address)
    gc.collect()  # A client's finaliser must have nothing left to do.


@pytest.mark.slow
def test_an_unreachable_scheduler(snlp):
    address = f"tcp://127.0.0.1:{reserved_port()}"
    run = snlp("solve", ROOT / "sample_data" / "orchard.json", "--scheduler", address)
    assert (run.code, run.out) == (2, "")
    assert f"No Dask scheduler answers at {address}" in run.err


def test_a_port_that_listens_but_never_answers(monkeypatch):
    """As the scheduler's dashboard does. Dask's own timeout does not cover that wait."""
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.2)
    with (
        socket.create_server(("127.0.0.1", 0)) as silent,
        pytest.raises(InputError, match="No Dask scheduler answers"),
    ):
        solve(CASE, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


@pytest.mark.slow
def test_an_experiment_has_the_same_rows_on_a_cluster_and_once_that_is_lost(cluster):
    (worker,) = cluster.add_workers()
    callers = []

    def all_on(matrix, batteries):
        callers.append(1)
        return [range(len(batteries))], [batteries.min()]

    def rows(**where):
        found = experiment("field", 30, ["paper", all_on], seeds=2, time_limit=None, **where)
        return found.drop(columns=["seconds", "cpu_seconds"]).to_csv()

    def lose_it_halfway(progress):
        if progress.share == 0.5:
            worker.kill()
            worker.wait()

    with pytest.warns(UserWarning, match="This machine does the rest"):
        remote = rows(scheduler=cluster.address, on_progress=lose_it_halfway)
    assert (len(callers), remote) == (1, rows())
