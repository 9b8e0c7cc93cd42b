"""A floor plan or photo under the map. It is only ever looked at: no solver sees it."""

import base64
import cmath
import hashlib
import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from snlp_core import limits
from snlp_core.arrays import Points
from snlp_core.errors import InputError

Place = tuple[float, float]


@dataclass(frozen=True)
class Picture:
    """Pixels that `files/step1_source/pictures.py` has checked."""

    data_url: str = field(repr=False)
    width: int
    height: int

    @cached_property
    def digest(self) -> str:
        """A hash that stands for the picture wherever all of it would be too much."""
        return hashlib.sha256(self.data_url.encode()).hexdigest()


def unpack(data_url: str) -> tuple[bytes, str]:
    """Return a data address's bytes and media type."""
    head, _, body = data_url.partition(";base64,")
    return base64.b64decode(body, validate=True), head.removeprefix("data:")


@dataclass(frozen=True)
class Backdrop:
    """A picture that its two top corners place, scale and turn. It is never stretched."""

    picture: Picture
    top_left: Place
    top_right: Place

    def __post_init__(self) -> None:
        for name in ("top_left", "top_right"):
            x, y = map(float, getattr(self, name))
            if not (abs(x) <= limits.LARGEST_NUMBER and abs(y) <= limits.LARGEST_NUMBER):
                raise InputError(f"The backdrop's corner ({x:g}, {y:g}) is not a usable place.")
            object.__setattr__(self, name, (x, y))
        if self.width < 1 / limits.LARGEST_NUMBER:
            raise InputError("The backdrop has no width: its two top corners are at one place.")

    @classmethod
    def covering(cls, picture: Picture, bounds: list[float]) -> "Backdrop":
        """Place the picture upright, and as large as fits between west, south, east and north."""
        west, south, east, north = bounds
        scale = min((east - west) / picture.width, (north - south) / picture.height)
        middle = (west + east) / 2
        top = (south + north + scale * picture.height) / 2
        half = scale * picture.width / 2
        return cls(picture, (middle - half, top), (middle + half, top))

    @property
    def width(self) -> float:
        return abs(self._across)

    @property
    def turn(self) -> float:
        """The turn from upright, in degrees clockwise."""
        return -math.degrees(cmath.phase(self._across))

    @property
    def corners(self) -> Points:
        """The four corners, clockwise from the top left."""
        top = np.array([self.top_left, self.top_right])
        down = self._down(self._across)
        return np.concatenate([top, top[::-1] + np.array([down.real, down.imag])])

    @property
    def content(self) -> tuple[str, Place, Place]:
        return self.picture.digest, self.top_left, self.top_right

    def check_on_the_globe(self) -> None:
        """Raise unless its corners could be saved in degrees and opened again."""
        limits.BACKDROP_METRES.check(np.hypot(*self.corners.T).max())
        if self.width < limits.NARROWEST_BACKDROP:
            raise InputError(
                f"The backdrop must be at least {limits.NARROWEST_BACKDROP:g} m wide. Check its scale."
            )

    def reshaped(self, width: float, turn: float) -> "Backdrop":
        """Return the backdrop with that width and turn, round the same middle."""
        if not width > 0:
            raise InputError(f"The backdrop's width must be above 0, not {width:g}.")
        across = cmath.rect(width, -math.radians(turn))
        left = complex(*self.corners.mean(axis=0)) - (across + self._down(across)) / 2
        right = left + across
        return replace(self, top_left=(left.real, left.imag), top_right=(right.real, right.imag))

    @property
    def _across(self) -> complex:
        return complex(*self.top_right) - complex(*self.top_left)

    def _down(self, across: complex) -> complex:
        return across * -1j * self.picture.height / self.picture.width
