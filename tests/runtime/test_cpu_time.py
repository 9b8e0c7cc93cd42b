import threading
from concurrent.futures import ThreadPoolExecutor

from snlp_core.runtime import cpu_time


def test_another_thread_s_time_counts_only_if_it_works_on_this_one_s_behalf(monkeypatch):
    own = threading.local()
    monkeypatch.setattr(cpu_time.time, "thread_time", lambda: getattr(own, "seconds", 0))

    def work():
        own.seconds = getattr(own, "seconds", 0) + 4

    before = cpu_time.cpu_seconds()
    with ThreadPoolExecutor(1) as other:
        other.submit(work)
        other.submit(cpu_time.on_my_behalf(work))
    assert round(cpu_time.cpu_seconds() - before, 6) == 4
