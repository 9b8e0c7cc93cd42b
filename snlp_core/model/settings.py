"""The choices that, with a scenario, decide a result."""

from collections.abc import Collection
from dataclasses import dataclass
from numbers import Integral

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.runtime.budget import check_time_limit

SCALINGS = ("paper", "tight", "optimal")
TILING_NAMES = ("square", "hexagon")
DEFAULT_TIME_LIMIT = 60.0
DEFAULT_SLICE = 0.1


@dataclass(frozen=True, kw_only=True)
class Settings:
    """A method and its parameters. The registry of methods checks `method` and `inner`."""

    method: str = "paper"
    epsilon: float = 0.2
    delta: float = 0.2
    k: int | None = None
    scaling: str = "paper"
    tiling: str = "square"
    inner: str = "exact"
    """The paper's algorithm 𝒜."""
    slice: float = DEFAULT_SLICE
    """Cardei's w: the fraction of a battery for which their greedy runs each cover."""
    slot: float | None = None
    """Every switch falls on a multiple of it."""
    neighbour_range: float = 2.0
    """How far sensors that organise themselves can talk, in sensing ranges."""
    message_loss: float = 0.0
    round_length: float | None = None
    seed: int = 0
    """It decides which messages are lost."""
    is_quick: bool = False
    """The exact solver stops after about a second's work, with or without a proof."""
    time_limit: float | None = DEFAULT_TIME_LIMIT

    def __post_init__(self) -> None:
        check_choice("scaling", self.scaling, SCALINGS)
        check_choice("tiling", self.tiling, TILING_NAMES)
        check_time_limit(self.time_limit)
        self._check_messages()
        if not 0 < self.epsilon <= 1:
            raise InputError(f"ε (epsilon) must be above 0 and at most 1, not {self.epsilon:g}.")
        if not (self.delta == 0 or limits.SMALLEST_DELTA <= self.delta <= 1):
            raise InputError(
                f"δ (delta) must be 0, for no snapping, or from {limits.SMALLEST_DELTA:g} to 1, "
                f"not {self.delta:g}."
            )
        if not limits.SMALLEST_SLICE <= self.slice <= 1:
            raise InputError(
                f"The slice is a share of a battery, from {limits.SMALLEST_SLICE:g} to 1, not {self.slice:g}."
            )
        if self.slot is not None and not 0 < self.slot <= limits.LARGEST_NUMBER:
            raise InputError(f"The slot must be a length of time above 0, not {self.slot:g}.")
        if self.k is not None and not (isinstance(self.k, Integral) and self.k >= 3):
            raise InputError(f"k must be a whole number of at least 3, not {self.k}.")

    def _check_messages(self) -> None:
        if not 1 / limits.LARGEST_FACTOR <= self.neighbour_range <= limits.LARGEST_FACTOR:
            raise InputError(
                f"The neighbour range is a number of sensing ranges above 0, not {self.neighbour_range:g}."
            )
        if not 0 <= self.message_loss <= limits.MOST_MESSAGE_LOSS:
            raise InputError(
                f"The message loss is a share from 0 to {limits.MOST_MESSAGE_LOSS:g}, not "
                f"{self.message_loss:g}."
            )
        if self.round_length is not None and not 0 < self.round_length <= limits.LARGEST_NUMBER:
            raise InputError(f"A round must be a length of time above 0, not {self.round_length:g}.")
        if not isinstance(self.seed, Integral):
            raise InputError(f"The seed must be a whole number, not {self.seed!r:.60}.")


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"Unknown {name} {value!r}. Choose from {', '.join(choices)}.")
