"""The errors that the project raises on purpose, and the options that an error or a note offers."""

from collections.abc import Callable
from typing import NamedTuple


class Option(NamedTuple):
    """A setting that answers a note or a refusal. Each front end words it: a flag, a control or a keyword."""

    name: str
    """As a keyword, such as "full_battery"."""
    value: str
    """An example or a pattern. `{}` in it stands for `column`."""
    purpose: str
    """It follows "To", as in "take every row"."""
    column: str = "NAME"
    file_role: str = ""
    """What the file that it concerns holds, such as "area"."""


class Note(str):
    """A statement about the input. It reads whole without its `options`."""

    options: tuple[Option, ...]

    def __new__(cls, text: str, *options: Option) -> "Note":
        note = super().__new__(cls, text)
        note.options = options
        return note


class InputError(ValueError):
    """Bad input. The message names the cause and can be shown to the user as it is."""

    def __init__(self, *message_and_options: object) -> None:
        super().__init__(*(it for it in message_and_options if not isinstance(it, Option)))
        self.options = tuple(it for it in message_and_options if isinstance(it, Option))


def options_of(message: str | InputError) -> tuple[Option, ...]:
    return message.options if isinstance(message, Note | InputError) else ()


def about(name: str, message: str | InputError, file_role: str = "") -> Note:
    """Return the message with a file's name in front, and with its options tied to that file."""
    options = (it._replace(file_role=it.file_role or file_role) for it in options_of(message))
    return Note(f"{name}: {message}", *options)


def worded(message: str | InputError, action: Callable[[Option], str | None]) -> str:
    """Return the message, and a sentence for each way to take its options.

    `action` says what to do for an option, such as "give --hull", or None if the front end lacks it.

    >>> worded(Note("It is late.", Option("clock", "", "change that")), lambda it: f"set the {it.name}")
    'It is late. To change that, set the clock.'
    """
    purposes: dict[str, list[str]] = {}
    for option in options_of(message):
        if step := action(option):
            purposes.setdefault(step, []).append(option.purpose)
    advice = [f"To {' or '.join(own)}, {step}." for step, own in purposes.items()]
    return " ".join([str(message), *advice])


class OutOfTimeError(Exception):
    """A step with no partial answer met the deadline or was cancelled. `solve` catches it."""


class ProofError(RuntimeError):
    """A solver's own findings contradict each other. That is a bug, and never an answer."""
