"""A method is one row here. The command line, the app and the report all list them from it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from snlp_core.errors import InputError
from snlp_core.methods.on_the_matrix import run_always_on, run_cardei_lp, run_exact, run_solver
from snlp_core.methods.plugins import Plugin
from snlp_core.methods.user_functions import Algorithm, UserFunction, user_function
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
    "sleep": "pay for sleep",
    "reserve": "keep a reserve",
    "warm_up": "pay for a warm-up (the key warm_up)",
}
_EVERYTHING = frozenset(_FEATURES)
# These end at the coverage matrix and the batteries that a method is given.
_BASICS = frozenset(["ranges", "views", "obstacles", "heights", "reserve", "sleep"])


class Method(NamedTuple):
    key: str
    title: str
    run: Callable[[Scenario, Settings, ExecutionContext], Result]
    reads: tuple[str, ...] = ()
    """The settings that change its result, beside the time limit."""
    takes: frozenset[str] = _BASICS
    """The features beyond the paper's model that it can honour. It refuses the rest."""
    promise: str = "None"
    solver: Callable[[Settings], Solver] | None = None
    """For a method that needs only the coverage matrix."""
    is_inner: bool = False
    """Whether it may serve as the paper's algorithm 𝒜."""
    is_rival: bool = True
    """Whether Compare runs it unasked."""

    @property
    def counts_overheads(self) -> bool:
        """Whether it counts sleep and warm-ups itself. Any other has sleep set aside from its batteries."""
        return "warm_up" in self.takes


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
        takes=_BASICS | {"watchers", "levels"},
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
        takes=_BASICS | {"share", "levels", "radio"},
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
        takes=frozenset(["watchers", "reserve"]),
        is_rival=False,
    ),
)
METHODS = {method.key: method for method in _ROWS}
INNER_SOLVERS = [method.key for method in _ROWS if method.is_inner]


def method_of(key: str) -> Method:
    """Return the row of a listed method, or make one for a user's function."""
    if not isinstance(key, UserFunction):
        return METHODS[key]
    return Method(key, str(key), _on_the_matrix, solver=lambda _: key.solve, is_inner=True)


def key_for(method: str | Algorithm) -> str:
    """Return what stands in the settings for a method's key, or for a function that runs in this process."""
    if not callable(method):
        return method if isinstance(method, UserFunction) else str(method)
    name = getattr(getattr(method, "func", method), "__name__", type(method).__name__)
    return user_function(_unlisted(name), lambda matrix, batteries, _: method(matrix, batteries))


def plugin_at(address: str) -> UserFunction:
    """Return the function at "FILE.py:NAME". This runs the file, so only the command line may ask for it."""
    plugin = Plugin.load(address)
    return user_function(_unlisted(plugin.name, Path(plugin.path).name), plugin)


def key_or_plugin(text: str) -> str:
    return plugin_at(text) if ".py" in text or ":" in text else text


def plug_in(function: UserFunction) -> None:
    """List the function after the other methods, for as long as this process runs."""
    METHODS[function] = method_of(function)
    INNER_SOLVERS.append(function)


def _unlisted(name: str, origin: str = "your own") -> str:
    """Return a name that no listed method has, so that no result passes for another method's."""
    while name in METHODS or name == "grid":
        name = f"{name} ({origin})"
    return name


def checked(settings: Settings) -> Settings:
    """Return the settings, once it is sure that they name methods which can run them.

    A plugin's mere name, as a link has it, becomes the function that this server has listed under it.
    """
    keys: dict[str, Any] = {}
    for field, noun, listed in (("method", "method", METHODS), ("inner", "inner solver", INNER_SOLVERS)):
        if not isinstance(key := getattr(settings, field), UserFunction):
            check_choice(noun, key, listed)
            keys[field] = METHODS[key].key
    if "k" in method_of(settings.method).reads:
        tiling_of(settings)  # It checks k.
    return replace(settings, **keys)


def refuse_unused_function(settings: Settings) -> None:
    """Raise `InputError` if the user's own function is given as 𝒜 to a method that has none."""
    if isinstance(settings.inner, UserFunction) and "inner" not in method_of(settings.method).reads:
        raise InputError(f"Only the method paper has an inner solver, so {settings.inner} would never run.")


def lacking(scenario: Scenario, settings: Settings) -> tuple[Method, list[str]]:
    """Return the method, or the solver inside it, with what it cannot do for this scenario."""
    method = method_of(settings.method)
    asked = scenario.features if settings.slot is None else scenario.features | {"slot"}
    if asked <= method.takes and "inner" in method.reads:
        method = method_of(settings.inner)
    return method, [words for feature, words in _FEATURES.items() if feature in asked - method.takes]


def refusal(scenario: Scenario, settings: Settings) -> str:
    """Return why the method cannot take the scenario, or "" if it can."""
    method, abilities = lacking(scenario, settings)
    return f"{method.title} cannot {' or '.join(abilities)}." if abilities else ""


def or_exact(scenario: Scenario, settings: Settings) -> tuple[Settings, str]:
    """Return the settings, or the exact solver's with a note if their method refuses the scenario."""
    if reason := refusal(scenario, settings):
        return replace(settings, method="exact"), f"{reason} The exact solver was used."
    return settings, ""


def essential(settings: Settings) -> Settings:
    """Return the settings without those that the method ignores, so that equal work has equal settings."""
    read = {name: getattr(settings, name) for name in method_of(settings.method).reads}
    if reads_slice(settings):
        read["slice"] = settings.slice
    return Settings(method=settings.method, time_limit=settings.time_limit, **read)


def reads_slice(settings: Settings) -> bool:
    """Whether the method, or the solver inside it, depends on the slice."""
    reads = method_of(settings.method).reads
    return "slice" in (method_of(settings.inner).reads if "inner" in reads else reads)


def squares_depend_on_epsilon(settings: Settings) -> bool:
    return "epsilon" in method_of(settings.inner).reads


def solver_named(key: str, settings: Settings) -> Solver:
    make = method_of(key).solver
    assert make is not None
    return make(settings)


def title_of(key: str) -> str:
    """Return a method's title. A stored result may name one that is not listed here."""
    return METHODS[key].title if key in METHODS else key or "The schedule"
