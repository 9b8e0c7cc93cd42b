"""Which of a file's lines are outlines."""

from collections.abc import Sequence

import numpy as np

from snlp_core.arrays import Points
from snlp_core.files.step1_source.pieces import chained, enclosed_by, is_closed, length_of
from snlp_core.files.step3_schema.layer import Layer

# The widest gap that is closed, as a part of the length of the lines round it.
_BESIDE_POLYGONS, _AMONG_LINES = 0.05, 0.5
_BETWEEN_PIECES = 0.02


def add_outlines(lines: Sequence[Points], layer: Layer, *, is_surely_an_area: bool) -> None:
    """Closed paths, and pieces that meet. If nothing else encloses ground, an area's open lines do."""
    has_polygons, lines = bool(layer.parts), [line for line in lines if len(line) > 1]
    rings = [line for line in lines if is_closed(line)]
    if rings:
        layer.note(f"Closed lines or paths were taken as outlines: {len(rings)}.")
    joined, loose = enclosed_by([line for line in lines if not is_closed(line)])
    widest = _AMONG_LINES if is_surely_an_area and not has_polygons else _BESIDE_POLYGONS
    left = []
    for chain in chained(loose, _BETWEEN_PIECES):
        path = np.concatenate(chain)
        if len(path) > 2 and np.hypot(*(path[0] - path[-1])) <= widest * length_of(path):
            (joined if len(chain) > 1 else rings).append(path)
        else:
            left.append(path)
    if is_surely_an_area and left and not (has_polygons or rings or joined):
        layer.note("It holds no polygon and no closed line, so its lines were joined across their gaps.")
        rings, left = [np.concatenate(chain) for chain in chained(left, np.inf)], []
    if joined:
        layer.note("Lines that meet end to end were joined into outlines.")
    if left:
        layer.note(f"Open lines enclose no ground, and were left out: {len(left)}.")
    for ring in (*rings, *joined):
        layer.add_part([ring])
