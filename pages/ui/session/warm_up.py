"""Compiles the kernels beside the first screen instead of before it."""

import gc
import threading

from snlp_core import limits, public
from snlp_core.runtime.kernels import compile_kernels
from snlp_core.runtime.spare_processes import SpareProcesses
from snlp_core.runtime.workers import cores

_OBJECTS_BETWEEN_COLLECTIONS = 10_000  # With more, garbage that holds large arrays lingers.

compiled = threading.Event()
# One more than the cores, since a long solve may hold one. The public module imports all kernels.
spares = SpareProcesses(min(cores() + 1, limits.APP_SPARE_PROCESSES), public.__name__)


def _compile() -> None:
    try:
        # That process fills the cache, since the compiler would hold this one's interpreter lock.
        spares.start_one()
        compile_kernels()
    finally:
        compiled.set()
    _spare_the_collector()


def _spare_the_collector() -> None:
    """Keep the garbage collector off the libraries, and run it less often. It stops every visitor's page."""
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


threading.Thread(target=_compile, name="snlp-compile", daemon=True).start()
