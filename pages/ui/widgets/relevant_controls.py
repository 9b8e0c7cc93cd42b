"""Which of the side bar's controls act on the view that is open."""

from dataclasses import replace

from pages.ui.session.state import Visit
from snlp_core.methods.registry import METHODS, or_exact, refusal
from snlp_core.model.settings import Settings

_SITE = {"site", "range"}
_DEMAND = _SITE | {"share"}
_CUTS = {"epsilon", "delta", "k", "tiling"}
_NONE: set[str] = set()
# By view, or else by page. A view that is not listed has an instance of its own, and takes nothing.
_FIXED = {
    "overview/limits": _SITE,
    "overview/share": _DEMAND,
    "design/import": _SITE,
    "design/hardware": {"site"},
    "design": _DEMAND,
    "snap/grid": _SITE | {"delta"},
    "partitions/shifts": _SITE | _CUTS,
    "partitions/slip": {"delta"},
    "covers/exercise": _NONE,
    "covers": _SITE | _CUTS | {"inner"},
    "schedule/timetable": _DEMAND,
    "tradeoffs/size": _NONE,
    "tradeoffs/exercise": _NONE,
    "tradeoffs": _SITE | _CUTS | {"scaling", "inner"},
    "plan": _DEMAND,
    "beyond/hexagons": _SITE | {"epsilon", "delta", "k", "scaling", "inner"},
    "beyond/direction": {"delta"},
    "beyond/organise": _DEMAND | _CUTS,
}


def relevant_controls(visit: Visit) -> set[str]:
    """Return their names: "site", "range", "share", "method", and those of the settings."""
    settings = visit.settings
    if (methods := _methods_shown(visit)) is None:
        controls = set(_FIXED.get(visit.slide, _FIXED.get(visit.page, _NONE)))
    else:
        controls = _DEMAND | {name for method in methods for name in METHODS[method].reads}
        if visit.page != "compare":
            controls.add("method")
    inner_reads = METHODS[settings.inner].reads if "inner" in controls else ()
    # The shifts and Compare's table also show the theorem's k, and a sweep marks the ε in use.
    shows_epsilon = visit.slide in ("partitions/shifts", "compare/table") or visit.page == "tradeoffs"
    is_read_without_k = any({"epsilon"} == {"epsilon", "k"} & {*METHODS[it].reads} for it in methods or ())
    if settings.k is not None and not (shows_epsilon or is_read_without_k):
        controls.discard("epsilon")
    if "site" in controls and visit.scenario.has_blind_sides:
        controls.discard("delta")  # Among walls and cameras nothing snaps.
    return controls | set(inner_reads)


def _methods_shown(visit: Visit) -> list[str] | None:
    """Return the methods that the view solves with, or None for a view where the visitor has no say."""
    scenario = visit.scenario
    settings = visit.settings
    if visit.slide == "overview/race":
        beside = replace(settings, method="paper") if settings.method == "exact" else settings
        return [_runnable(visit, beside)]
    if visit.slide in ("schedule/play", "schedule/space"):
        return [_runnable(visit, settings)]
    if visit.slide == "compare/table":
        methods = [key for key, method in METHODS.items() if method.is_rival]
    elif visit.slide == "compare/pair":
        methods = paired_methods(visit)
    else:
        return None
    return [method for method in methods if not refusal(scenario, Settings(method=method))]


def _runnable(visit: Visit, settings: Settings) -> str:
    """Return the method that will run. One that only its 𝒜 holds back counts, so that 𝒜 can be changed."""
    return or_exact(visit.scenario, replace(settings, inner="exact"))[0].method


def paired_methods(visit: Visit) -> list[str]:
    """Return the two methods that Compare sets side by side."""
    keys = list(METHODS)
    left = visit.chosen("left", range(len(keys)), lambda: keys.index("disjoint"))
    right = visit.chosen("right", range(len(keys)), lambda: keys.index("paper"))
    return [keys[left], keys[right]]
