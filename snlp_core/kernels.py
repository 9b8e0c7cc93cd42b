"""Hot loops: plain Python functions that numba compiles once and caches on disk.

A kernel's signature comes from its annotations, so that no new dtype can set off a second
compilation. Every kernel also runs uncompiled, with the same result: the app does that for its
first screen while the compiler works in the background.
"""

import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

import numba
from numba.extending import intrinsic, overload, register_jitable

from snlp_core.arrays import BitTable, Flags, FlagTable, Floats, Ints, IntTable, Points

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_NUMBA_TYPES = {
    int: numba.int64,
    float: numba.float64,
    Floats: numba.float64[::1],
    Ints: numba.int32[::1],
    Flags: numba.boolean[::1],
    Points: numba.float64[:, ::1],
    IntTable: numba.int32[:, ::1],
    BitTable: numba.int64[:, ::1],
    FlagTable: numba.boolean[:, ::1],
}
_kernels: list["Kernel[Any, Any]"] = []
_interpreting = ContextVar("interpreting", default=False)
_compiler_lock = threading.Lock()


class Kernel(Generic[Arguments, Returned]):
    """Decorates a function that runs compiled and without the interpreter lock."""

    def __init__(self, plain: Callable[Arguments, Returned]) -> None:
        self.plain = plain
        update_wrapper(self, plain)
        _kernels.append(self)

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        return (self.plain if _interpreting.get() else self.compiled)(*args, **kwargs)

    @cached_property
    def compiled(self) -> Callable[Arguments, Returned]:
        parameters = inspect.signature(self.plain).parameters.values()
        signature = tuple(_numba_type(parameter.annotation) for parameter in parameters)
        try:
            return numba.njit(signature, nogil=True, error_model="numpy", cache=True)(self.plain)
        except RuntimeError:  # No folder is writable, so there can be no cache.
            return numba.njit(signature, nogil=True, error_model="numpy")(self.plain)


def kernel_helper(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Decorates a function that kernels call. It must not allocate: it counts no references."""
    return register_jitable(_nrt=False, error_model="numpy")(function)


def bit_count(word: int) -> int:
    """The ones in a 64-bit word. In a kernel this is one instruction."""
    return (int(word) % 2**64).bit_count()


@intrinsic
def _count_ones(_: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, arguments: builder.ctpop(*arguments)


overload(bit_count, strict=False, jit_options={"_nrt": False})(lambda word: lambda word: _count_ones(word))


def compile_kernels() -> None:
    """Compile every kernel, or load it from the cache, so that no time limit pays for it."""
    if not _interpreting.get():
        with _compiler_lock:
            for kernel in _kernels:
                _ = kernel.compiled


def is_interpreting() -> bool:
    return _interpreting.get()


@contextmanager
def interpreted() -> Iterator[None]:
    """Run this thread's kernels as plain Python: no wait for the compiler, and far slower."""
    token = _interpreting.set(True)
    try:
        yield
    finally:
        _interpreting.reset(token)


def _numba_type(annotation: Any) -> Any:
    if annotation in _NUMBA_TYPES:
        return _NUMBA_TYPES[annotation]
    fields = [_numba_type(field) for field in annotation.__annotations__.values()]
    return numba.types.BaseTuple.from_types(fields, annotation)
