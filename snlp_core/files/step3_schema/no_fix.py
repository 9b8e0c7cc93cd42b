"""A receiver with no fix writes 0, 0."""

import numpy as np

from snlp_core.files.step1_source.shape import Shape
from snlp_core.files.step3_schema.answers import Answers, Findings
from snlp_core.files.step3_schema.places import Placed

_NEAREST = 0.5  # degrees; a projected system's origin is farther still


def without_zeros(placed: Placed, answers: Answers, findings: Findings) -> Placed:
    """Only where all else lies far from there. On a plain plane the caller asks again, to keep them."""
    zeros = [row for row, shape in enumerate(placed.shapes) if shape.points == [(0, 0)]]
    if not zeros:
        return placed
    others = np.array([point for shape in placed.shapes for point in shape.points if point != (0, 0)])
    if not len(others) or np.hypot(*others.T).min() <= max(_NEAREST, np.ptp(others, axis=0).max()):
        return placed
    findings.zeros = len(zeros)
    if answers.keeps_zero:
        return placed
    findings.note(
        f"Places at 0, 0 were left out, since a receiver with no fix writes that: {len(zeros)}, "
        f"starting with "
        f"{placed.records.label(zeros[0])}. --keep-zero keeps them."
    )
    shapes = [Shape() if shape.points == [(0, 0)] else shape for shape in placed.shapes]
    return placed._replace(shapes=shapes)
