"""One run of an experiment, and its row."""

import math
import threading
import time
from typing import Any, NamedTuple

from snlp_core.analysis.families import Instance
from snlp_core.errors import InputError
from snlp_core.methods.plugins import Plugin
from snlp_core.methods.registry import METHODS, method_of
from snlp_core.methods.solving import run_method
from snlp_core.methods.user_functions import UserFunction
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.cpu_time import cpu_seconds
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.runtime.stop import Stop
from snlp_core.verifier.verdict import verified

STRETCHED = "exact-stretched"
"""The exact solver at 1 + δ times the range, which is what the paper's algorithm is given."""
FAILED = "failed"
VARIED = ("epsilon", "delta", "scaling", "tiling", "inner")
"""The settings of which an experiment takes several values."""

_LONGEST_PROBLEM = 500  # letters; more keeps a deeper traceback, and makes the file harder to read


class Variant(NamedTuple):
    """A method with the settings that it reads. The others are None."""

    method: str
    epsilon: float | None = None
    delta: float | None = None
    scaling: str | None = None
    tiling: str | None = None
    inner: str | None = None

    @property
    def order(self) -> tuple:
        """The listed methods come first, and the user's own by name."""
        listed = [*METHODS]
        listed.insert(listed.index("exact") + 1, STRETCHED)
        place = listed.index(self.method) if self.method in listed else len(listed)
        words = (it or "" for it in (self.method, self.inner, self.tiling, self.scaling))
        return (place, *words, self.epsilon or 0, self.delta or 0)


class Row(NamedTuple):
    """The fields are the columns of the CSV file. None is an empty cell."""

    family: str
    sensors: int
    seed: int
    method: str
    epsilon: float | None = None
    delta: float | None = None
    lifetime: float | None = None
    range: float | None = None
    upper_bound: float | None = None
    stop: str = FAILED
    verified: bool = False
    seconds: float | None = None
    cpu_seconds: float | None = None
    """None where a plugin did the work, in a process of its own."""
    scaling: str | None = None
    tiling: str | None = None
    inner: str | None = None
    time_limit: float = math.inf
    problem: str | None = None
    """Why the run failed, or what the verifier refuses."""

    @property
    def instance(self) -> Instance:
        return Instance(self.family, self.sensors, self.seed)

    @property
    def variant(self) -> Variant:
        return Variant(self.method, self.epsilon, self.delta, self.scaling, self.tiling, self.inner)

    @property
    def key(self) -> tuple:
        """It tells the run from the experiment's others, and sorts the rows."""
        return (*self.instance, *self.variant.order)

    @property
    def is_cut_short(self) -> bool:
        return self.stop == Stop.TIME_LIMIT


class Run(NamedTuple):
    instance: Instance
    settings: Settings
    is_stretched: bool = False

    @property
    def functions(self) -> list[UserFunction]:
        return [it for it in (self.settings.method, self.settings.inner) if isinstance(it, UserFunction)]

    def blank_row(self) -> Row:
        """Return the row with only what is known before the run."""
        settings = self.settings
        reads = ("delta",) if self.is_stretched else method_of(settings.method).reads
        cells = {name: getattr(settings, name) for name in VARIED if name in reads}
        cells["method"] = STRETCHED if self.is_stretched else settings.method
        plain: dict[str, Any] = {
            name: _one_line(it) if isinstance(it, str) else it for name, it in cells.items()
        }
        return Row(**self.instance._asdict(), **plain, time_limit=float(settings.time_limit or math.inf))

    def failed_row(self, problem: str) -> Row:
        return self.blank_row()._replace(problem=_shortened(problem))


def make_run(run: Run, cancel: threading.Event | None = None) -> Row:
    """Solve on this thread alone, and verify. Whatever goes wrong is a row too."""
    try:
        return _solved_row(run, cancel)
    except InputError as error:
        return run.failed_row(str(error))
    except (Exception, SystemExit) as error:
        return run.failed_row(f"{type(error).__name__}: {error}")


def _solved_row(run: Run, cancel: threading.Event | None) -> Row:
    scenario = run.instance.scenario()
    if run.is_stretched:
        scenario = scenario.stretched_to(scenario.range * (1 + run.settings.delta))
    compile_kernels()
    plugins = [it.call for it in run.functions if isinstance(it.call, Plugin)]
    for plugin in plugins:
        plugin.start()
    began = time.perf_counter()
    cpu_began = cpu_seconds()
    result = run_method(scenario, run.settings, Budget.starting_now(run.settings.time_limit, cancel))
    cpu_spent = cpu_seconds() - cpu_began
    seconds = time.perf_counter() - began
    result, verdict = verified(scenario, result)
    return run.blank_row()._replace(
        lifetime=float(result.lifetime),
        range=float(result.range),
        upper_bound=float(result.upper_bound),
        stop=result.stop.value,
        verified=bool(verdict.valid),
        seconds=round(seconds, 6),
        cpu_seconds=None if plugins else round(cpu_spent, 6),
        problem=_shortened(" ".join(verdict.problems)) or None,
    )


def _shortened(problem: str) -> str:
    """Return one line with the start and the end, where a traceback has its cause."""
    line = _one_line(problem)
    half = _LONGEST_PROBLEM // 2
    return line if len(line) <= _LONGEST_PROBLEM else f"{line[:half]} ... {line[-half:]}"


def _one_line(text: str) -> str:
    return " ".join("".join(it if it.isprintable() else " " for it in text).split())
