"""A lecture hall on one server. Each visitor speaks Streamlit's own protocol, as a browser would."""

import os
import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from snlp_core import limits
from snlp_core.analysis.families import field, lattice
from snlp_core.runtime.uncompiled import FEW_SENSORS
from tests.benchmarks.measure import Row
from tests.benchmarks.scaling import memory
from tests.browser.driver import Server, link_to
from tests.support import with_sensors

CLASS_SIZES, PAUSE, CHANGES = (120, 200), 10, 9
# Each change must show in the picture. Overview's is the exact solver's, which δ does not move.
PAGES = ("schedule", "snap", "partitions", "covers", "schedule")


class Student:
    def __init__(self, socket, link):
        self.socket, (self.page, self.query) = socket, link.split("?")
        self.slider, self.shown, self.errors = None, [], []

    def run_page(self, delta=None):
        """The seconds until the page is complete."""
        request, began = BackMsg(), time.perf_counter()
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, self.query
        if delta is not None:
            request.rerun_script.widget_states.widgets.add(id=self.slider).double_array_value.data.append(
                delta
            )
        self.socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(self.socket.recv(timeout=120))
            element = message.delta.new_element
            if element.slider.id.endswith("-delta"):
                self.slider = element.slider.id
            if element.HasField("exception") or (
                element.HasField("alert") and element.alert.format == element.alert.ERROR
            ):
                self.errors.append(element.exception.message or element.alert.body)
            if "visitor" in element.bidi_component.json:
                self.shown.append(element.bidi_component.json)
            if (
                message.HasField("script_finished")
                and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
            ):
                return time.perf_counter() - began


def attend(server, number, case, page, changes=CHANGES, **settings):
    """The time of each answer. A visitor's ids carry their number, so a leak would show."""
    case = with_sensors(case, ids=tuple(f"visitor{number}-{it}" for it in case.ids))
    chance, address = random.Random(number), f"ws://127.0.0.1:{server.port}/_stcore/stream"
    link = link_to(case, page, **settings)
    time.sleep(chance.uniform(0, PAUSE) * (changes > 0))
    with connect(address, subprotocols=["streamlit"], max_size=None, proxy=None, open_timeout=120) as socket:
        student = Student(socket, link)
        times = [student.run_page()]
        for delta in chance.sample(range(5, 60), changes):
            time.sleep(max(0, PAUSE - times[-1]))
            times.append(student.run_page(delta / 100))
    assert student.errors == []
    assert len({*student.shown}) > changes // 2
    assert all(it.count("visitor") == it.count(f"visitor{number}-") for it in student.shown)
    return times


def _rounded(case):
    return with_sensors(case, positions=case.positions.round(3), battery=case.batteries.round(2))


def _children(server):
    lists = Path(f"/proc/{server}/task").glob("*/children")
    return [child for listed in lists for child in listed.read_text().split()]


def _peak_with_children(server):
    """The sum of their peaks, with the libraries that they share counted once."""
    own = memory("VmHWM", server)
    return own + sum(memory("VmHWM", it) - memory("RssFile", it) for it in _children(server))


def _processor_seconds(server):
    """What the server and its children have used. Unlike a wait, it hardly grows on a busy machine."""
    counts = [Path(f"/proc/{it}/stat").read_text().split()[13:15] for it in (server, *_children(server))]
    return sum(int(user) + int(system) for user, system in counts) / os.sysconf("SC_CLK_TCK")


def _lecture(server, pool, numbers, most, remark=""):
    """The row for a class, which arrives within one pause."""
    cases = {number: _rounded(field(150, number)) for number in numbers}
    used = _processor_seconds(server.process.pid)
    visits = [pool.submit(attend, server, it, cases[it], PAGES[it % len(PAGES)]) for it in numbers]
    times = [seconds for visit in visits for seconds in visit.result()]
    each = (_processor_seconds(server.process.pid) - used) / len(times)
    slow, peak = statistics.quantiles(times, n=20)[-1], _peak_with_children(server.process.pid)
    return Row(
        f"{len(numbers)} visitors, a change every {PAUSE} s each{remark}",
        f"{most} s, 1.5 GiB",
        f"95th percentile {slow:.2f} s, median {statistics.median(times):.2f} s, from {min(times):.2f} to "
        f"{max(times):.2f} s; {1000 * each:.0f} ms of a core each; peak {peak:.2f} GiB",
        slow <= most and peak <= 1.5,
    )


def rows():
    with Server() as server, ThreadPoolExecutor(max(CLASS_SIZES)) as pool:
        for page in dict.fromkeys(PAGES):  # So many sensors wait until the solver is ready.
            attend(server, 999, _rounded(field(FEW_SENSORS + 1)), page, changes=0)
        first = 0  # Each class has new numbers, so none finds its answers in the cache.
        for size in CLASS_SIZES:
            yield _lecture(server, pool, range(first, first + size), 1)
            first += size
        # Not on Schedule: this solver leaves more intervals than an animation takes.
        heavy = pool.submit(attend, server, 500, _rounded(lattice(20)), "partitions", inner="garg-konemann")
        numbers = range(first, first + 100)
        beside = _lecture(server, pool, numbers, 3, ", beside one whose solves hit the limit")
        assert statistics.median(heavy.result()) >= limits.APP_FIRST_SOLVE / 2
        yield beside
