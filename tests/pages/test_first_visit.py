"""While the compiler is still at work, the Overview and the stage pages do without it."""

import threading

from pages.ui.session import ahead, jobs
from snlp_core.analysis.families import field
from snlp_core.runtime.kernels import Kernel, is_interpreting
from tests.pages.apps import opened, text_of


class BusyCompiler(threading.Event):
    def wait(self, timeout=None):
        raise AssertionError("A job waits for the compiler.")


def test_no_stage_page_calls_a_compiled_kernel(monkeypatch):
    for module in (jobs, ahead):
        monkeypatch.setattr(module, "compiled", BusyCompiler())
    call, uncompiled = Kernel.__call__, set()

    def noted(kernel, *arguments):
        # Another test's series of solves may still be running, in a pool of its own.
        if threading.current_thread().name.startswith(("ScriptRunner", "snlp-quick")):
            uncompiled.add(is_interpreting())
        return call(kernel, *arguments)

    monkeypatch.setattr(Kernel, "__call__", noted)
    case = field(40, seed=41)  # No other test has left its results in the server's cache.
    for page in ("overview", "snap", "partitions", "covers", "schedule"):
        app = opened(page, case, k=4, delta=0.6)
        assert not app.exception
        assert not app.error
    assert "Verified" in text_of(app)
    assert uncompiled == {True}
