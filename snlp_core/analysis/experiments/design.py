"""From lists of families, sizes, methods and settings to the runs, each once."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import product
from numbers import Integral
from typing import Any

from snlp_core import limits
from snlp_core.analysis.experiments.runs import STRETCHED, VARIED, Run
from snlp_core.analysis.families import Instance
from snlp_core.analysis.sweep import parse_values
from snlp_core.errors import InputError
from snlp_core.methods.registry import METHODS, checked, method_of, refuse_unused_function
from snlp_core.methods.user_functions import UserFunction
from snlp_core.model.settings import Settings, check_choice

SEEDS = 10
DEFAULT_METHODS = "paper,exact"


def design(
    family: Any,
    sensors: Any,
    method: Any,
    settings: Mapping[str, Any],
    seeds: int,
    time_limit: float | None,
    key_of: Callable[[Any], str],
) -> list[Run]:
    """Return every run, seed by seed, so that an experiment that is stopped early has whole seeds.

    The first three, and each of `VARIED` in `settings`, are a list, one value or a text with commas.
    `key_of` gives the key of a method or an inner solver.
    """
    if not isinstance(seeds, Integral) or seeds < 1:
        raise InputError(f"The number of seeds must be a whole number of at least 1, not {seeds!r:.40}.")
    sizes: list[Any] = [int(size) if size.is_integer() else size for size in _numbers(sensors, "sensors")]
    firsts = dict.fromkeys(Instance.nearest(it, size, 0) for it in _items(family, "family") for size in sizes)
    methods = [key_of(it) for it in _items(method, "method")]
    values: dict[str, list[Any]] = {
        "epsilon": _numbers(settings["epsilon"], "epsilon"),
        "delta": _numbers(settings["delta"], "delta"),
        "scaling": _items(settings["scaling"], "scaling"),
        "tiling": _items(settings["tiling"], "tiling"),
        "inner": [key_of(it) for it in _items(settings["inner"], "inner")],
    }
    base = Settings(time_limit=time_limit)
    _check(methods, values, base)
    variants = dict.fromkeys(it for key in methods for it in _settings_of(key, values, base))
    limits.EXPERIMENT_RUNS.check(len(firsts) * len(variants) * min(seeds, 10**100))
    return [
        Run(first._replace(seed=seed), *variant)
        for seed, first, variant in product(range(seeds), firsts, variants)
    ]


def _items(given: Any, name: str) -> list[Any]:
    if isinstance(given, str):
        items = [item.strip() for item in given.split(",") if item.strip()]
    else:
        items = list(given) if isinstance(given, Iterable) else [given]
    if not items:
        raise InputError(f"The list for {name} is empty. Give at least one value.")
    return [item for place, item in enumerate(items) if item not in items[:place]]


def _numbers(given: Any, name: str) -> list[float]:
    return parse_values(",".join(map(str, _items(given, name))), name)


def _check(methods: list[str], values: Mapping[str, list[Any]], base: Settings) -> None:
    """Refuse a bad value, also of a setting that no method reads."""
    for method in methods:
        if not isinstance(method, UserFunction):
            check_choice("method", method, [*METHODS, STRETCHED])
    for name in VARIED:
        for value in values[name]:
            checked(replace(base, **{name: value}))
    if "paper" not in methods:
        for inner in values["inner"]:
            refuse_unused_function(replace(base, method="exact", inner=inner))
    for keys in (methods, values["inner"]):
        calls: dict[str, object] = {STRETCHED: None}
        for key in keys:
            if isinstance(key, UserFunction) and calls.setdefault(key, key.call) != key.call:
                raise InputError(f"Two methods are named {key}, and rows go by name. Rename one.")


def _settings_of(
    method: str, values: Mapping[str, list[Any]], base: Settings
) -> Iterator[tuple[Settings, bool]]:
    """Yield each setting that the method reads, and whether the range is stretched for it."""
    if method == STRETCHED:
        exact = replace(base, method="exact")
        for delta in values["delta"]:
            yield (replace(exact, delta=delta), True) if delta else (exact, False)
        return
    names = [name for name in VARIED if name in method_of(method).reads]
    for chosen in product(*(values[name] for name in names)):
        yield checked(replace(base, method=method, **dict(zip(names, chosen, strict=True)))), False
