"""A method is one row here. The command line, the app and the report all list them from it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from snlp_core.methods.on_the_matrix import run_always_on, run_cardei_lp, run_exact, run_solver
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings, check_choice
from snlp_core.paper.algorithm import approximate
from snlp_core.paper.context import ExecutionContext
from snlp_core.paper.tilings import tiling_of
from snlp_core.self_organising.method import run_self_organising
from snlp_core.solvers.baselines.cardei_greedy import solve_greedy
from snlp_core.solvers.baselines.cardei_lp import solve_cardei_lp
from snlp_core.solvers.baselines.disjoint import solve_disjoint
from snlp_core.solvers.baselines.garg_konemann import solve_garg_konemann
from snlp_core.solvers.exact.exact import solve_exact
from snlp_core.solvers.solution import Solver

_FEATURES = {
    "share": "watch only a share",
    "slot": "keep slots",
    "watchers": "keep several watchers on a place",
    "ranges": "take unequal ranges",
    "views": "take camera views",
    "obstacles": "take obstacles",
    "heights": "take three dimensions",
    "levels": "choose levels",
    "radio": "route messages by radio",
}
_EVERYTHING = frozenset(_FEATURES)
_FOOTPRINTS = frozenset(["ranges", "views", "obstacles", "heights"])  # They end at the coverage matrix.


class Method(NamedTuple):
    key: str
    title: str
    run: Callable[[Scenario, Settings, ExecutionContext], Result]
    reads: tuple[str, ...] = ()
    """The settings that change its result, beside the time limit."""
    takes: frozenset[str] = _FOOTPRINTS
    """The features beyond the paper's model that it can honour. It refuses the rest."""
    promise: str = "None"
    solver: Callable[[Settings], Solver] | None = None
    """For a method that needs only the coverage matrix."""
    is_inner: bool = False
    """Whether it may serve as the paper's algorithm 𝒜."""
    is_rival: bool = True
    """Whether Compare runs it unasked."""


def _paper(scenario: Scenario, settings: Settings, context: ExecutionContext) -> Result:
    return approximate(scenario, settings, solver_named(settings.inner, settings), context)


def _on_the_matrix(scenario: Scenario, settings: Settings, context: ExecutionContext) -> Result:
    return run_solver(scenario, settings, context, solver_named(settings.method, settings))


# Lesson links count places in this list, so a new method goes at its end.
_ROWS = (
    Method(
        "paper",
        "The paper's algorithm",
        _paper,
        reads=("epsilon", "delta", "k", "scaling", "tiling", "inner"),
        takes=_FOOTPRINTS | {"watchers", "levels"},
    ),
    Method(
        "exact",
        "Exact solver",
        run_exact,
        reads=("slot", "is_quick"),
        takes=_EVERYTHING,
        promise="The optimum, given time",
        solver=lambda _: solve_exact,
        is_inner=True,
    ),
    Method(
        "garg-konemann",
        "Garg–Könemann",
        _on_the_matrix,
        reads=("epsilon",),
        takes=_FOOTPRINTS | {"share", "levels", "radio"},
        promise="The optimum / ((1 + ε)(1 + ln faces))",
        solver=lambda settings: partial(solve_garg_konemann, epsilon=settings.epsilon),
        is_inner=True,
    ),
    Method(
        "greedy",
        "Cardei's greedy",
        _on_the_matrix,
        reads=("slice",),
        solver=lambda settings: partial(solve_greedy, slice=settings.slice),
        is_inner=True,
    ),
    Method("cardei-lp", "Cardei's LP", run_cardei_lp, solver=lambda _: solve_cardei_lp),
    Method("disjoint", "Disjoint covers", _on_the_matrix, solver=lambda _: solve_disjoint),
    Method("always-on", "All sensors always on", run_always_on, reads=("slot",), takes=_EVERYTHING),
    Method(
        "self-organising",
        "Self-organising",
        run_self_organising,
        reads=("epsilon", "delta", "k", "tiling", "neighbour_range", "message_loss", "round_length", "seed"),
        takes=frozenset(["watchers"]),
        is_rival=False,
    ),
)
METHODS = {method.key: method for method in _ROWS}
INNER_SOLVERS = tuple(method.key for method in _ROWS if method.is_inner)


def checked(settings: Settings) -> Settings:
    """The same settings, once it is sure that they name methods which can run them."""
    check_choice("method", settings.method, METHODS)
    check_choice("inner solver", settings.inner, INNER_SOLVERS)
    if "k" in METHODS[settings.method].reads:
        tiling_of(settings)  # It checks k.
    return settings


def lacking(scenario: Scenario, settings: Settings) -> tuple[Method, list[str]]:
    """The method, or the solver inside it, with what it cannot do for this scenario."""
    method = METHODS[settings.method]
    asked = scenario.features if settings.slot is None else scenario.features | {"slot"}
    if asked <= method.takes and "inner" in method.reads:
        method = METHODS[settings.inner]
    return method, [words for feature, words in _FEATURES.items() if feature in asked - method.takes]


def refusal(scenario: Scenario, settings: Settings) -> str:
    """Nothing if the method takes the scenario."""
    method, deeds = lacking(scenario, settings)
    return f"{method.title} cannot {' or '.join(deeds)}." if deeds else ""


def or_exact(scenario: Scenario, settings: Settings) -> tuple[Settings, str]:
    """For a user who insists on no method: the exact solver where this one refuses, with a note."""
    if reason := refusal(scenario, settings):
        return replace(settings, method="exact"), f"{reason} The exact solver was used."
    return settings, ""


def essential(settings: Settings) -> Settings:
    """Without the choices that the method ignores, so that equal work has equal settings."""
    read = {name: getattr(settings, name) for name in METHODS[settings.method].reads}
    if reads_slice(settings):
        read["slice"] = settings.slice
    return Settings(method=settings.method, time_limit=settings.time_limit, **read)


def reads_slice(settings: Settings) -> bool:
    """Whether the method does, or the solver inside it."""
    reads = METHODS[settings.method].reads
    return "slice" in (METHODS[settings.inner].reads if "inner" in reads else reads)


def squares_depend_on_epsilon(settings: Settings) -> bool:
    return "epsilon" in METHODS[settings.inner].reads


def solver_named(key: str, settings: Settings) -> Solver:
    make = METHODS[key].solver
    assert make is not None
    return make(settings)


def title_of(key: str) -> str:
    """A stored result may name a method that is not listed here."""
    return METHODS[key].title if key in METHODS else key or "The schedule"
