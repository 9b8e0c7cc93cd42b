"""A lecture hall on one server. Each visitor speaks Streamlit's own protocol, as a browser would."""

import random
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from snlp_core.analysis.families import field, lattice
from tests.benchmarks.measure import Row
from tests.benchmarks.scaling import memory
from tests.browser.driver import Server, link_to
from tests.support import with_sensors

VISITORS, PAUSE, CHANGES = 200, 10, 4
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
    time.sleep(chance.uniform(0, PAUSE) * (changes > 0))
    with connect(address, subprotocols=["streamlit"], max_size=None, proxy=None) as socket:
        student = Student(socket, link_to(case, page, **settings))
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


def _peak_with_children(server):
    """The sum of their peaks, with the libraries that they share counted once."""
    lists = Path(f"/proc/{server}/task").glob("*/children")
    children = [child for listed in lists for child in listed.read_text().split()]
    return memory("VmHWM", server) + sum(memory("VmHWM", it) - memory("RssFile", it) for it in children)


def _lecture(server, pool, numbers):
    """The time of each answer to a class."""
    visits = [
        pool.submit(attend, server, number, _rounded(field(150, number)), PAGES[number % len(PAGES)])
        for number in numbers
    ]
    return [seconds for visit in visits for seconds in visit.result()]


def _row(server, work, most, times):
    twentieths, peak = statistics.quantiles(times, n=20), _peak_with_children(server.process.pid)
    figure = (
        f"95th percentile {twentieths[-1]:.2f} s, median {statistics.median(times):.2f} s, "
        f"from {min(times):.2f} to {max(times):.2f} s, peak {peak:.2f} GiB"
    )
    return Row(work, f"{most} s, 1.5 GiB", figure, twentieths[-1] <= most and peak <= 1.5)


def rows():
    with Server() as server, ThreadPoolExecutor(VISITORS + 1) as pool:
        for page in set(PAGES):
            attend(server, 999, _rounded(field(150)), page, changes=0)
        times = _lecture(server, pool, range(VISITORS))
        yield _row(server, f"{VISITORS} visitors, a change every {PAUSE} s each", 1, times)
        # Not on Schedule: this solver leaves more intervals than an animation takes.
        heavy = pool.submit(attend, server, 500, _rounded(lattice(20)), "partitions", inner="garg-konemann")
        times = _lecture(server, pool, range(VISITORS, VISITORS + VISITORS // 2))
        slow = statistics.median(heavy.result())
        yield _row(server, f"{VISITORS // 2} visitors, beside one whose solves take {slow:.0f} s", 3, times)
