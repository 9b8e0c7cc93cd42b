"""The tour's stops: the whole idea, a sentence or two at a time. It starts from the first settings."""

from typing import NamedTuple

from snlp_core import limits
from snlp_core.model.settings import Settings

SMALL_K = 4
FIRST_SETTINGS = Settings(k=SMALL_K, delta=0.6, time_limit=limits.APP_FIRST_SOLVE)
"""On the first sample, these let every stage show its idea."""


class TourStop(NamedTuple):
    page: str
    view: str
    words: str
    focus: tuple[tuple[str, float], ...] = ()

    def words_about(self, subject: str) -> str:
        """Return the words for another site than the first sample, where `subject` must be watched."""
        return self.words.replace("a meadow", subject).replace("meadow", "site")


STOPS = (
    TourStop(
        "overview",
        "race",
        "These sensors must keep a meadow watched. In one picture all are on, and die together; in the "
        "other they take turns. The paper asks for the best turns.",
    ),
    TourStop(
        "overview",
        "limits",
        "No schedule outlasts the place with the least battery in reach. But sensors are shared between "
        "places, so that limit cannot always be met.",
    ),
    TourStop(
        "hardness",
        "prices",
        "Finding the best turns is NP-hard: it needs the cheapest set of sensors that watches everything. "
        "Try to find one that costs less than 1.",
    ),
    TourStop(
        "snap",
        "grid",
        "So the paper makes the problem small, in two moves. First every sensor moves to a grid, which "
        "limits how many places there can be in any patch.",
    ),
    TourStop(
        "compare",
        "simpler",
        "That move has a price: the algorithm asks for extra range. Could it do without? Try the switch.",
        (("failure", 0),),
    ),
    TourStop(
        "compare",
        "simpler",
        "No: a sensor is not quite where the grid put it, and a gap opens. The extra range, δ, closes it.",
        (("failure", 0), ("shortcut_0", 1)),
    ),
    TourStop(
        "partitions",
        "shifts",
        "The second move cuts the plane into squares. Each is then small enough to solve on its own, "
        "however large the whole is.",
    ),
    TourStop(
        "covers",
        "squares",
        "All squares work at the same time, each with turns of its own. The weakest one decides how long "
        "they last together.",
    ),
    TourStop(
        "covers",
        "rounds",
        "Inside a square, batteries get prices, and the cheapest cover joins the schedule. When none is "
        "cheap enough, the schedule is proven best.",
    ),
    TourStop(
        "compare",
        "simpler",
        "A sensor on a cut works for several squares. Would one way of cutting be enough? Try the switch.",
        (("failure", 1),),
    ),
    TourStop(
        "compare",
        "simpler",
        "No: it is always the same sensors that stand on the cuts, and their batteries are overdrawn.",
        (("failure", 1), ("shortcut_1", 1)),
    ),
    TourStop(
        "schedule",
        "play",
        "So the cuts shift, and the k partitions take turns. That spreads the extra work over all sensors, "
        "and a factor that shortens every turn pays for it.",
    ),
    TourStop(
        "schedule",
        "play",
        "Without that factor, sensors that serve several squares run out early. It is what ε costs; with "
        "the theorem's larger k, it is close to 1.",
        (("no_factor", 1),),
    ),
    TourStop(
        "tradeoffs",
        "heat",
        "That is the whole bargain: ε pays lifetime for smaller squares, and δ pays range for fewer "
        "places in them. However small you make both, the time stays linear in the number of sensors.",
    ),
    TourStop(
        "compare",
        "simpler",
        "Why not simply split the sensors into fixed teams? Here that loses a third of the lifetime.",
        (("failure", 2), ("shortcut_2", 1)),
    ),
    TourStop(
        "compare",
        "table",
        "Here are the earlier methods, and an exact solver, on the same meadow. Mind the range that each "
        "one is allowed.",
    ),
    TourStop(
        "design",
        "draw",
        "Now your own site. Click to place sensors and draw an area, or import your files. Every page "
        "will then be about it.",
    ),
)
