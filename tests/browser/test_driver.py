"""Every other browser test relies on `settle`."""

import signal

import pytest
from playwright.sync_api import Error

from tests.browser.driver import link_to


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="It pauses the server by a signal")
def test_settling_waits_for_a_run_that_has_not_begun_but_not_for_ever(arrive, server):
    visitor = arrive(link_to("orchard", "snap"))
    server.process.send_signal(signal.SIGSTOP)
    try:
        visitor.press("Zoom in")  # It asks for no run, so it needs no answer.
        visitor.slider("delta").press("End")
        with pytest.raises(Error, match="has not begun the run"):
            visitor.settle(patience=1000)
    finally:
        server.process.send_signal(signal.SIGCONT)
    visitor.settle()
    assert "δ = 1.00" in visitor.page.locator(".dial").inner_text()
