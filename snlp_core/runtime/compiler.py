"""The door to numba. It is loaded late, so that refusing bad input need not wait for it."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.extending import intrinsic, overload, register_jitable

from snlp_core.arrays import BitTable, Flags, FlagTable, Floats, Ints, IntTable, Points, Words, bit_count

_RECIPE = Path(__file__).read_bytes()  # This file's types, options and instructions shape every kernel.
_OPTIONS = {"nogil": True, "error_model": "numpy"}
_NUMBA_TYPES = {
    int: numba.int64,
    float: numba.float64,
    Floats: numba.float64[::1],
    Ints: numba.int32[::1],
    Words: numba.int64[::1],
    Flags: numba.boolean[::1],
    Points: numba.float64[:, ::1],
    IntTable: numba.int32[:, ::1],
    BitTable: numba.int64[:, ::1],
    FlagTable: numba.boolean[:, ::1],
}


def compiled(kernel: Callable[..., Any], on_compile: Callable[[], object]) -> tuple[Any, str | None]:
    """Return the kernel as machine code, and a note for the user if it could not be cached."""
    if numba.config.DISABLE_JIT:
        return kernel, None
    signature = tuple(_numba_type(it.annotation) for it in inspect.signature(kernel).parameters.values())
    try:
        from snlp_core.runtime.kernel_cache import compile_cached

        dispatcher = numba.njit(**_OPTIONS)(kernel)
        trouble = compile_cached(dispatcher, signature, _RECIPE, on_compile)
    except Exception as error:  # A fault in the kernel itself is raised again below.
        # Not cache=True: that misses a change to a helper in another file, and would run stale code.
        on_compile()
        trouble = f"numba {numba.__version__} has changed: {str(error)[:80]}"
        advice = "Install this program again, to get a numba that it supports."
        return numba.njit([signature], **_OPTIONS)(kernel), _note(trouble, advice)
    return dispatcher, trouble and _note(
        trouble, "Set NUMBA_CACHE_DIR to a folder of your own that has room."
    )


def allow_in_kernels(helper: Callable[..., Any]) -> None:
    register_jitable(**_helper_options(), error_model="numpy")(helper)


def _helper_options() -> dict[str, bool]:
    try:
        from snlp_core.runtime.kernel_cache import helper_options
    except Exception:
        return {}
    return helper_options()


def _note(trouble: str, advice: str) -> str:
    return f"The compiled solver cannot be kept ({trouble}), so every start compiles it again. {advice}"


def _numba_type(annotation: Any) -> Any:
    if annotation in _NUMBA_TYPES:
        return _NUMBA_TYPES[annotation]
    fields = [_numba_type(field) for field in annotation.__annotations__.values()]
    return numba.types.BaseTuple.from_types(fields, annotation)


@intrinsic
def _count_ones(_: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, arguments: builder.ctpop(*arguments)


overload(bit_count, strict=False, jit_options=_helper_options())(lambda word: lambda word: _count_ones(word))
