from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from snlp_core.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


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
