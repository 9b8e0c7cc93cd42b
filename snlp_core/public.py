"""The public names. The package loads them from here, on first use."""

# ruff: noqa: F401

from snlp_core.library.arrays import make_scenario
from snlp_core.library.experiments import experiment, generate
from snlp_core.library.files import load_result, load_scenario, read_scenario, save_result, save_scenario
from snlp_core.library.solving import coverage_matrix, grid_relaxation, solve
from snlp_core.library.studies import plan, replay, sweep
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.solvers.exact.exact import max_lifetime
from snlp_core.solvers.solution import Solution
from snlp_core.verifier.verdict import Verdict, verify
from snlp_core.views.exports.notebook import show
