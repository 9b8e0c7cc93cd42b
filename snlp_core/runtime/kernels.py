"""Hot loops: plain Python functions that numba compiles once and caches on disk.

A kernel's signature comes from its annotations, so that no new dtype can set off a second
compilation. Every kernel also runs uncompiled, with the same result, so small input need not wait
for the compiler: see `uncompiled.py`.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import update_wrapper
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from snlp_core.arrays import Floats, bit_count
from snlp_core.runtime.notes import note

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_kernels: list["Kernel[Any, Any]"] = []
_new_helpers: list[Callable[..., Any]] = []
_interpreting_until: ContextVar[threading.Event | None] = ContextVar("interpreting_until", default=None)
_compiler_lock = threading.Lock()
_noted_no_cache = threading.Event()


class CompilerNeeded(BaseException):
    """Work cannot go on uncompiled. Like an interrupt, it passes every handler of a solver's errors."""


class Kernel(Generic[Arguments, Returned]):
    """A function that runs compiled and without the interpreter lock. Use it as a decorator."""

    def __init__(self, plain: Callable[Arguments, Returned]) -> None:
        self.plain = plain
        self._compiled: Callable[Arguments, Returned] | None = None
        update_wrapper(self, plain)
        _kernels.append(self)

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        give_up = _interpreting_until.get()
        if give_up is None:
            return (self._compiled or self.compiled())(*args, **kwargs)
        if give_up.is_set():
            raise CompilerNeeded
        return self.plain(*args, **kwargs)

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
def total(values: Floats) -> float:
    """Add the values up. With NumPy's `sum` in a kernel, every start would load SciPy's linear algebra."""
    so_far = 0.0
    for value in values:
        so_far += value
    return so_far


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
    if not is_interpreting():
        for kernel in _kernels:
            kernel.compiled(on_compile)


def load_cached_kernels() -> bool:
    """Load the kernels from the cache, and return whether it holds them all. None is compiled."""

    def refuse() -> None:
        raise CompilerNeeded

    try:
        compile_kernels(on_compile=refuse)
    except CompilerNeeded:
        return False
    return True


def is_interpreting() -> bool:
    return _interpreting_until.get() is not None


@contextmanager
def interpreted(give_up: threading.Event | None = None) -> Iterator[None]:
    """Run this thread's kernels as plain Python, far slower. They raise `CompilerNeeded` after `give_up`."""
    token = _interpreting_until.set(give_up or threading.Event())
    try:
        yield
    finally:
        _interpreting_until.reset(token)
