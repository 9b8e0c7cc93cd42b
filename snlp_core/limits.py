"""The one tolerance, and every limit on the size of the input."""

from typing import NamedTuple

from snlp_core.errors import InputError, ProofError

TOLERANCE = 1e-6
"""Relative. No range, battery or claim of optimality is off by more than this."""


def consistent_bound(lifetime: float, bound: float) -> float:
    """Return the bound, lifted where rounding put the lifetime above it. Raise if it is more than that."""
    if not lifetime <= bound * (1 + TOLERANCE):
        raise ProofError(f"A schedule lasts {lifetime!r}, though {bound!r} was proven to be the most.")
    return max(bound, lifetime)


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
LESSON_BYTES = Limit(30e6, "bytes in a lesson once unpacked")
UNPACKED_BYTES = Limit(200e6, "bytes once unpacked")
PICTURE_BYTES = Limit(30e6, "bytes in a picture", "Save it smaller.")
PICTURE_PIXELS = Limit(64e6, "pixels in a picture", "Save it smaller.")
BACKDROP_METRES = Limit(2e6, "metres from a real site to a corner of its backdrop", "Check its scale.")
READER_SECONDS = Limit(60, "seconds to open a workbook or a GIS file", "Save it as CSV or GeoJSON.")
READER_BYTES = Limit(3e9, "bytes of memory to open a workbook or a GIS file", "Save it as CSV or GeoJSON.")
SHEETS = Limit(500, "sheets or layers in one file")
CELLS = Limit(20e6, "cells in one workbook or GIS file", "Delete what lies beside or far below the table.")
NESTING = Limit(100, "levels of nesting")
COLUMNS = Limit(2000, "columns")
UNIT_LETTERS = Limit(40, "letters in the name of a unit")
SENSORS = Limit(1e6, "sensors")
TARGETS = Limit(500e3, "targets")
ROWS = Limit(1001e3, "rows, points or corners in one file")
SELF_CROSSINGS = Limit(20e3, "places where an outline crosses itself", "Check the order of its corners.")
CORNERS = Limit(500e3, "corners in the area", "Simplify the outline.")
WALL_CORNERS = Limit(
    100e3, "corners in the obstacles", "Simplify them, or leave out those far from the site."
)
WALL_CROSSINGS = Limit(100e3, "places where walls cross", "Check the order of their corners.")
WALLS_IN_SIGHT = Limit(2.5e6, "pairs of a sensor and a wall in its range", "Simplify the obstacles.")
WATCHERS = Limit(1000, "watchers for each place")
LEVELS = Limit(20, "levels")
OPTIONS = Limit(1e6, "sensors times levels", "Give fewer levels.")
SINKS = Limit(500e3, "sinks")
LINKS = Limit(5e6, "pairs of sensors within radio range", "Lower the radio's range.")
EXTENT = Limit(1e7, "sensing ranges from one end of the map to the other", "Check the range and its unit.")
OVERLAPS = Limit(40e6, "pairs of overlapping discs", _THIN_OUT)
OVERLAPS_A_DISC = Limit(3000, "discs overlapping the average disc", _THIN_OUT)
CROSSINGS = Limit(8e6, "crossings of circles to measure a share", "Lower the range, or watch everything.")
BORDER_PAIRS = Limit(40e6, "pairs of footprints' edges that come close", "Lower the range.")
MATRIX_ENTRIES = Limit(120e6, "entries in the coverage matrix", _THIN_OUT)
PARTITIONS = Limit(10_000, "partitions (k)", "Raise ε or lower k.")
SENSOR_PARTITIONS = Limit(30e6, "sensors times partitions", "Raise ε or lower k.")
ORGANISED_CELLS = Limit(500e3, "squares for sensors to organise", "Raise ε or k, or trim the area.")
NEIGHBOURS = Limit(3e6, "pairs of neighbours", "Lower the neighbour range.")
TURNS = Limit(20e6, "turns of sensors over all rounds", "Choose a longer round, or raise ε.")
SLOTS = Limit(100e6, "slots in one battery", "Choose a longer slot.")
PLANNED_SENSORS = Limit(10_000, "sensors to add", "Give them a larger battery.")
RUNS = Limit(1e6, "runs of a replay")
EXPERIMENT_RUNS = Limit(200e3, "runs in an experiment", "Give fewer seeds or shorter lists.")
SWEEP_CELLS = Limit(400, "cells in a sweep", "Give fewer values of ε or δ.")
APP_SWEEP_CELLS = Limit(100, "cells in a sweep for the app", "The command line takes more.")
APP_SENSORS = Limit(20_000, "sensors for the app", "The command line takes more.")
APP_ORGANISED_SENSORS = Limit(
    3000, "sensors to organise themselves in the app", "The command line takes more."
)
GRID_POINTS_LOOKED_INTO = Limit(300, "sensors in a square to look into", "Set a small k by hand, or raise δ.")
LINK_LETTERS = Limit(8000, "characters in a link", "Share the scenario as a file instead.")
ANIMATED_INTERVALS = Limit(1e6, "intervals to animate", "Raise ε or lower k.")
OFFLINE_POINTS = Limit(5000, "sensors and targets for an offline lesson", "Take a part of the site.")
OFFLINE_BYTES = Limit(80e6, "bytes of pictures for an offline lesson", "Take a part of the site.")

APP_JOBS_AT_ONCE = {"quick": 6, "series": 3, "long": 2, "ahead": 1}
APP_SPARE_PROCESSES = 4
APP_FIRST_SOLVE = 5.0  # seconds
APP_CACHE_BYTES = 200e6
APP_LONGEST_SOLVE = 320  # seconds
APP_SITES_LISTED = 200
APP_UNDO_STEPS = 200
APP_UNDO_LETTERS = 20e6  # of one site's history, on the server
KEPT_UNDO_LETTERS = 300e3  # the same in the browser's storage, before they are deflated
NARROWEST_BACKDROP = 0.01  # metres, on a real site
ON_A_REAL_WALL = 0.02  # metres. Seven decimals of a degree put a point no nearer.
KEPT_PICTURE_BYTES = 1e6
KEPT_PICTURE_SIDE = 4096  # pixels
SMALLEST_DELTA = 1e-6
SMALLEST_SLICE = 1e-3
LARGEST_NUMBER = 1e15
LARGEST_FACTOR = 1e6  # for a level, and for the costs of radio
MOST_MESSAGE_LOSS = 0.8
LARGEST_DISTORTION = 0.005
