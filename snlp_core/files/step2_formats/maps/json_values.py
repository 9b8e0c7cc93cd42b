"""The lists, objects and coordinates that the JSON formats share. Anything else in their place is refused."""

from typing import Any

import numpy as np

from snlp_core import limits
from snlp_core.errors import InputError


def as_list(value: Any) -> list | tuple:
    if not isinstance(value, list | tuple):
        raise InputError(f"The JSON has {str(value)[:60]!r} where a list belongs.")
    return value


def as_object(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"The JSON has {str(value)[:60]!r} where an object belongs.")
    return value


def object_at(node: dict[str, Any], key: str) -> dict[str, Any]:
    """Return the object under a key that may be left out, such as properties, or an empty one."""
    return node[key] if isinstance(node.get(key), dict) else {}


def positions(values: Any) -> np.ndarray:
    limits.CORNERS.check(len(as_list(values)))
    return np.array([position(value) for value in values]).reshape(-1, 3)


def position(value: Any) -> tuple[float, float, float]:
    """Return x, y and the height."""
    try:
        x, y, *rest = as_list(value)
        if not (isinstance(x, bool) or isinstance(y, bool)):
            return float(x), float(y), float(rest[0]) if rest and isinstance(rest[0], int | float) else 0.0
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"The JSON has {str(value)[:60]!r} where a pair of coordinates belongs.")
