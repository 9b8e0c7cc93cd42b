"""What the offline lesson's script reads. Fields called `notes`, `board` and `optimum` are HTML."""

from typing import NotRequired, TypedDict

from snlp_core.views.scenes.messages import Bounds, Order, Scene


class Marked(TypedDict):
    right: bool
    why: str
    picture: NotRequired[Scene]


class Ask(TypedDict):
    label: str
    options: list[str]


class Question(TypedDict):
    """For `lesson_exercises.js`. There is an answer for each way to choose, the last ask varying fastest."""

    asks: list[Ask]
    answers: list[Marked]


class Handiwork(TypedDict):
    """For `lesson_exercises.js`. A set of sensors is a number, with a bit for each sensor."""

    ask: Ask
    pictures: list[Scene]
    """For each set, with full batteries."""
    refusals: list[Marked | None]
    """For each set that is no cover."""
    labels: list[list[str]]
    """For each sensor, its label after each run that its battery allows, from none on."""
    marks: list[Marked]
    """For a valid schedule of 1, 2, … runs, up to the optimum."""
    optimum: str


class Exhibit(TypedDict):
    """A picture, or a board of text in its place, with the notes beside it."""

    notes: str
    picture: NotRequired[Order]
    board: NotRequired[str]
    boxes: NotRequired[list[Bounds]]
    """A click on the map picks the nearest: an exercise's option, or else a choice in the step `leadsTo`."""
    leadsTo: NotRequired[str]
    question: NotRequired[Question]
    handiwork: NotRequired[Handiwork]


class View(TypedDict):
    """Exhibits to choose from: by `names`, or by a switch if there are two and no names."""

    exhibits: list[Exhibit]
    first: NotRequired[int]
    label: NotRequired[str]
    names: NotRequired[list[str]]
    isWide: NotRequired[bool]


class Step(TypedDict):
    address: str
    name: str
    heading: str
    view: str
    lead: NotRequired[str]
    choice: NotRequired[int]


class Chapter(TypedDict):
    title: str
    steps: list[Step]
    part: NotRequired[str]
    """Of Algorithm 4.3."""
    isPrinted: NotRequired[bool]


class Setting(TypedDict):
    """One solve, and the views of it."""

    size: str
    """What sets the squares' size, as an address holds it: "epsilon=0.2" or "k=4"."""
    sizeName: str
    epsilon: float | None
    """None where k is set by hand."""
    k: int
    delta: float
    note: str
    views: dict[str, View]


class Contents(TypedDict):
    """For `lesson.js`."""

    chapters: list[Chapter]
    settings: list[Setting]
    first: int
    views: dict[str, View]
    """Those that no setting changes."""
