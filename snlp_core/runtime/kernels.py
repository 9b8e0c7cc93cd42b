"""Hot loops: plain Python functions that numba compiles once and caches on disk.

A kernel's signature comes from its annotations, so that no new dtype can set off a second
compilation. Every kernel also runs uncompiled, with the same result: the app does that for its
first screen while the compiler works in the background.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from snlp_core.arrays import bit_count
from snlp_core.runtime.notes import note

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_kernels: list["Kernel[Any, Any]"] = []
_new_helpers: list[Callable[..., Any]] = []
_interpreting = ContextVar("interpreting", default=False)
_compiler_lock = threading.Lock()
_noted_no_cache = threading.Event()


class Kernel(Generic[Arguments, Returned]):
    """A function that runs compiled and without the interpreter lock. Use it as a decorator."""

    def __init__(self, plain: Callable[Arguments, Returned]) -> None:
        self.plain = plain
        self._compiled: Callable[Arguments, Returned] | None = None
        update_wrapper(self, plain)
        _kernels.append(self)

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        function = self.plain if _interpreting.get() else self._compiled or self.compiled()
        return function(*args, **kwargs)

    def compiled(self, on_compile: Callable[[], object] = lambda: None) -> Callable[Arguments, Returned]:
        if self._compiled is not None:
            return self._compiled
        from snlp_core.runtime import compiler

        trouble = None
        with _compiler_lock:
            while _new_helpers:
                compiler.allow_in_kernels(_new_helpers.pop())
            if self._compiled is None:
                self._compiled, trouble = compiler.compiled(self.plain, on_compile)
        if trouble and not _noted_no_cache.is_set():
            _noted_no_cache.set()
            note(trouble)
        return self._compiled


def kernel_helper(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Let kernels call the function. It must not allocate: it counts no references."""
    _new_helpers.append(function)
    return function


@kernel_helper
def first_bit(word: int) -> int:
    """Return the place of a 64-bit word's lowest one. It is the same uncompiled, also for the sign's bit."""
    return bit_count(~int(word) & (int(word) - 1))


@kernel_helper
def only_bit(bit: int) -> np.int64:
    return np.int64(1) << bit


def compile_kernels(on_compile: Callable[[], object] = lambda: None) -> None:
    """Compile every kernel imported so far, or load it from the cache, so that no time limit pays for it.

    `on_compile` is called before each kernel that the cache does not hold.
    """
    if not _interpreting.get():
        for kernel in _kernels:
            kernel.compiled(on_compile)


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
