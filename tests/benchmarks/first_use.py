"""What a new user waits for. An empty folder for the compiled kernels stands for a fresh install."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from functools import partial

from playwright.sync_api import expect

from tests.benchmarks.browser import chromium
from tests.benchmarks.measure import Row, timed
from tests.browser.driver import Server, Visitor
from tests.support import ROOT

_LAST_KERNEL_SECONDS = 6  # The compiler finishes the kernel in hand, which would slow the next start.
STAGES = {"snap": ".stage", "partitions": ".stage", "covers": ".stage", "schedule": ".player"}


def rows():
    warm = _solve_the_orchard(os.environ)
    with _nothing_compiled() as environment:
        first = _solve_the_orchard(environment)
    figure = f"{first / warm:.1f} × ({first:.1f} s against {warm:.1f} s)"
    yield Row("The first `snlp solve`, on the orchard", "4 × a warm one", figure, first <= 4 * warm)
    with chromium() as browser:
        overview = _first_visit(browser, "", _plays)
        yield Row("First start, until the Overview plays", "10 s", f"{overview:.1f} s", overview <= 10)
        for stage, picture in STAGES.items():
            seconds = _first_visit(browser, stage, partial(_shows, picture))
            work = f"First start, until /{stage} shows its picture"
            yield Row(work, "as soon as the Overview", f"{seconds:.1f} s", seconds <= overview)


@contextmanager
def _nothing_compiled():
    with tempfile.TemporaryDirectory() as folder:
        yield os.environ | {"NUMBA_CACHE_DIR": folder}


def _solve_the_orchard(environment):
    command = [sys.executable, "-m", "snlp_core", "solve", "sample_data/orchard.json"]
    run = partial(subprocess.run, command, cwd=ROOT, env=environment, check=True, capture_output=True)
    return timed(run)[0]


def _first_visit(browser, path, wait):
    """The seconds from starting the server."""
    began = time.perf_counter()
    with _nothing_compiled() as environment, Server(environment) as server:
        visitor = Visitor(browser, server.url + path, settled=False, reduced_motion="no-preference")
        wait(visitor.page)
        seconds = time.perf_counter() - began
        visitor.page.context.close()
    time.sleep(_LAST_KERNEL_SECONDS)
    return seconds


def _plays(page):
    expect(page.locator(".player")).to_have_attribute("data-time", re.compile("[1-9]"), timeout=120_000)


def _shows(picture, page):
    page.locator(f"{picture} canvas").first.wait_for(timeout=120_000)
