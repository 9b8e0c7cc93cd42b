"""The public functions. The package loads them from here, on first use."""

from snlp_core.files.stored.result_file import load_result
from snlp_core.files.stored.scenario_file import load_scenario
from snlp_core.library.in_memory import make_scenario
from snlp_core.methods.solving import grid_relaxation, solve
from snlp_core.solvers.exact.exact import max_lifetime
from snlp_core.verifier.verdict import verify
from snlp_core.views.exports.notebook import show

__all__ = [
    "grid_relaxation",
    "load_result",
    "load_scenario",
    "make_scenario",
    "max_lifetime",
    "show",
    "solve",
    "verify",
]
