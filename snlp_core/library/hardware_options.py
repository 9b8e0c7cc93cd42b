"""The options `hardware` and `costs`, as they are typed or as dicts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from snlp_core.errors import InputError, Option
from snlp_core.library.file_options import Figures, parse_figures
from snlp_core.model.hardware import IDEAL
from snlp_core.model.scenario import Scenario

_EXAMPLES = {
    "hardware": "sleep=0.01,reserve=0.1,warm_up=0.002",
    "costs": "sensor=120,visit=800,currency=EUR",
}


def with_hardware(scenario: Scenario, hardware: Figures, costs: Figures) -> Scenario:
    """Return the scenario with the keys that are given replaced, and its others as they are."""
    changed: dict[str, Any] = {}
    for name, given in {"hardware": hardware, "costs": costs}.items():
        if given is not None:
            changed[name] = _replaced(getattr(scenario, name), name, given)
    return replace(scenario, **changed) if changed else scenario


def names_sleep(hardware: Figures) -> bool:
    return "sleep" in parse_figures(hardware, "hardware", tuple(vars(IDEAL)))


def _replaced(before: Any, name: str, given: str | Mapping[str, Any]) -> Any:
    try:
        return replace(before, **parse_figures(given, name, tuple(vars(before)), texts=("currency",)))
    except InputError as error:
        raise InputError(str(error), Option(name, _EXAMPLES[name], f"set the {name}")) from error
