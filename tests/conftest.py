from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import snlp_core.cli.commands  # noqa: F401  It imports every kernel.
from snlp_core.cli.main import main
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.kernels import compile_kernels

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_sessionstart(session):
    """Fill the cache before xdist starts its workers, or each one's first test would stall to compile."""
    if not session.config.option.collectonly:
        compile_kernels()


def pytest_itemcollected(item):
    if "browser" in item.fixturenames:
        item.add_marker("slow")


class Clock:
    """A second passes whenever the time is read, so a time limit counts looks at it on any machine."""

    def __init__(self):
        self.now = 0

    def __call__(self):
        self.now += 1
        return self.now

    def stopped_at(self, time_limit):
        """Whether work that began at the first look ended at its limit, but for a few looks to wind up."""
        return 0.9 * time_limit <= self.now <= time_limit + 10


@pytest.fixture
def clock(monkeypatch):
    """The clock of every budget."""
    monkeypatch.setattr(Budget, "clock", ticking := Clock())
    return ticking


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def snlp(capsys):
    """The command line, in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        return Run(int(ending.value.code or 0), *capsys.readouterr())

    return run
