"""Schedule battery-powered sensors so that an area stays watched longest.

The names in `__all__` are the public interface; see docs/python.md. The modules are internal.
"""

from typing import TYPE_CHECKING

from snlp_core.errors import InputError

__all__ = [
    "InputError",
    "Result",
    "Scenario",
    "Solution",
    "Verdict",
    "coverage_matrix",
    "experiment",
    "generate",
    "grid_relaxation",
    "load_result",
    "load_scenario",
    "make_scenario",
    "max_lifetime",
    "plan",
    "read_scenario",
    "replay",
    "save_result",
    "save_scenario",
    "show",
    "solve",
    "sweep",
    "verify",
]

if TYPE_CHECKING:
    from snlp_core.public import (
        Result,
        Scenario,
        Solution,
        Verdict,
        coverage_matrix,
        experiment,
        generate,
        grid_relaxation,
        load_result,
        load_scenario,
        make_scenario,
        max_lifetime,
        plan,
        read_scenario,
        replay,
        save_result,
        save_scenario,
        show,
        solve,
        sweep,
        verify,
    )
else:

    def __getattr__(name: str) -> object:
        """Load the solver on first use, so that `snlp --help` need not wait for it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from snlp_core import public

        return getattr(public, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
