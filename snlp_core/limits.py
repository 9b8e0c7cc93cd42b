"""The one tolerance, and every limit on the size of the input."""

from typing import NamedTuple

from snlp_core.errors import InputError

TOLERANCE = 1e-6
"""Relative. No range, battery or claim of optimality is off by more than this."""


class Limit(NamedTuple):
    """The most of something that the project takes on."""

    most: float
    what: str
    advice: str = ""

    def check(self, amount: float) -> None:
        if amount > self.most:
            found = f"{amount:,.0f}" if amount < 1e15 else f"{amount:.3g}"
            raise InputError(
                f"Too many {self.what}: {found}, and the limit is {self.most:,.0f}. {self.advice}".strip()
            )


_THIN_OUT = "Lower the range, or use the paper's method with a larger δ, which merges close sensors."

FILE_BYTES = Limit(100e6, "bytes in one file")
RESULT_BYTES = Limit(2e9, "bytes in one result file")
UNPACKED_BYTES = Limit(200e6, "bytes once unpacked")
NESTING = Limit(100, "levels of nesting")
COLUMNS = Limit(2000, "columns")
SENSORS = Limit(500e3, "sensors")
TARGETS = Limit(500e3, "targets")
ROWS = Limit(501e3, "rows, points or corners in one file")
SELF_CROSSINGS = Limit(20e3, "places where an outline crosses itself", "Check the order of its corners.")
CORNERS = Limit(500e3, "corners in the area", "Simplify the outline.")
EXTENT = Limit(1e7, "sensing ranges from one end of the map to the other", "Check the range and its unit.")
OVERLAPS = Limit(12e6, "pairs of overlapping discs", _THIN_OUT)
OVERLAPS_A_DISC = Limit(3000, "discs overlapping the average disc", _THIN_OUT)
MATRIX_ENTRIES = Limit(120e6, "entries in the coverage matrix", _THIN_OUT)
PARTITIONS = Limit(10_000, "partitions (k)", "Raise ε or lower k.")
SENSOR_PARTITIONS = Limit(30e6, "sensors times partitions", "Raise ε or lower k.")
APP_SENSORS = Limit(20_000, "sensors for the app", "The command line takes more.")
ANIMATED_INTERVALS = Limit(1e6, "intervals to animate", "Raise ε or lower k.")

APP_SOLVES_AT_ONCE = 8
APP_CACHE_BYTES = 200e6
APP_LONGEST_SOLVE = 320  # seconds
SMALLEST_DELTA = 1e-6
LARGEST_NUMBER = 1e15
LARGEST_DISTORTION = 0.005
