"""Names for the array types in use. Kernels take their compiled signatures from them."""

from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int32]
Words: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.integer]
Points: TypeAlias = Annotated[NDArray[np.float64], "one row of x and y a point"]
IntTable: TypeAlias = Annotated[NDArray[np.int32], "two dimensions"]
BitTable: TypeAlias = Annotated[NDArray[np.int64], "a row of words for each set"]
FlagTable: TypeAlias = Annotated[NDArray[np.bool_], "two dimensions"]


unsigned = np.uint32
"""For an index in a kernel's hottest loop. It spares the test for one that counts from the end."""


def group_starts(labels: Indices, count: int) -> Ints:
    """Return where each of `count` groups starts once `labels` is sorted, and where the last one ends."""
    starts = np.zeros(count + 1, np.int32)
    np.cumsum(np.bincount(labels, minlength=count), out=starts[1:])
    return starts


def distinct_points(points: Points) -> tuple[Points, Indices]:
    """Return the distinct points, and for each given point its index among them."""
    distinct, index = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    return np.column_stack([distinct.real, distinct.imag]), index


def as_bits(flags: FlagTable) -> BitTable:
    """Column c becomes bit c % 64 of word c // 64."""
    padded = np.zeros((len(flags), -(-flags.shape[1] // 64) * 64), bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1, bitorder="little").view("<i8").astype(np.int64, copy=False)


def bit_count(word: int) -> int:
    """Count the ones in a 64-bit word. In a kernel this is one instruction."""
    return (int(word) % 2**64).bit_count()


def frozen(values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    """Return a read-only copy."""
    array = np.array(values, dtype=float, order="C").reshape(shape)
    array.flags.writeable = False
    return array


def spans(starts: Indices, ends: Indices) -> tuple[Indices, Indices]:
    """Return every index from each start up to its end: the place of its span, and the index itself."""
    counts = ends - starts
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner]
