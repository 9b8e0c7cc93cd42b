import threading

import pytest

from pages.ui.session import jobs
from snlp_core.runtime.kernels import is_interpreting


@pytest.mark.parametrize(("runs_out", "uncompiled"), [(False, [True]), (True, [True, False])])
def test_light_work_waits_for_the_compiler_only_if_its_time_runs_out(monkeypatch, runs_out, uncompiled):
    compiled, tries = threading.Event(), []
    monkeypatch.setattr(jobs, "compiled", compiled)

    def work(budget):
        tries.append(is_interpreting())
        while runs_out and is_interpreting() and not budget.spent:
            compiled.set()
        return len(tries)

    job = jobs.Job("key", "quick", work, 0.5 if runs_out else None, is_light=True)
    assert (job.future.result(), tries) == (len(uncompiled), uncompiled)
