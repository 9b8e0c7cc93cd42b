"""A digest of all that is compiled into a kernel: its code, and the helpers, constants and types it names.

It follows the loaded objects and not the files. So it does not depend on which other modules are
imported, nor on an edit made since this process started.
"""

import hashlib
import sys
from collections.abc import Callable, Iterator
from enum import EnumType
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# numba has its own code for these, so the versions in the cache's seal stand for them.
_LIBRARIES = sys.stdlib_module_names | {"numba", "numpy"}


def kernel_key(kernel: Callable[..., Any]) -> str:
    parts = _describe(kernel, names=(), seen=set())
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()


def _describe(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    """Yield lines that identify the value. Of a module, only the caller's `names` count."""
    if isinstance(value, ModuleType):
        yield value.__name__
        if not _is_library(value.__name__) and (value, names) not in seen:
            seen.add((value, names))
            yield from _describe_named(vars(value), names, seen)
    elif isinstance(value, FunctionType | type):
        yield f"{value.__module__}.{value.__qualname__}"
        if not _is_library(value.__module__) and value not in seen:
            seen.add(value)
            yield from _describe(_contents(value), (), seen)
            if isinstance(value, FunctionType):
                yield from _describe_named(value.__globals__, _names_in(value.__code__), seen)
    elif isinstance(value, CodeType):
        yield repr((value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames))
        yield from _describe(value.co_consts, (), seen)
    elif isinstance(value, tuple):
        yield from _describe(type(value), (), seen)
        yield str(len(value))
        for item in value:
            yield from _describe(item, names, seen)
    elif isinstance(value, frozenset):
        yield repr(sorted(map(repr, value)))
    elif isinstance(value, np.ndarray):
        yield repr((value.dtype, value.shape, value.tobytes()))
    else:
        yield repr(value)


def _describe_named(namespace: dict[str, Any], names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    for name in names:
        if name in namespace:
            yield name
            yield from _describe(namespace[name], names, seen)


def _contents(value: FunctionType | type) -> tuple:
    if isinstance(value, EnumType):
        return tuple(value.__members__.items())
    annotations = tuple(getattr(value, "__annotations__", {}).items())
    if isinstance(value, type):
        return (
            annotations,
            getattr(value, "_fields", ()),
            tuple(getattr(value, "_field_defaults", {}).items()),
        )
    enclosed = tuple(cell.cell_contents for cell in value.__closure__ or ())
    return annotations, value.__code__, value.__defaults__, enclosed


def _names_in(code: CodeType) -> tuple[str, ...]:
    inner = [name for part in code.co_consts if isinstance(part, CodeType) for name in _names_in(part)]
    return *code.co_names, *inner


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
