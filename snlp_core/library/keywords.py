"""How notes and errors reach a caller in Python: as warnings and exceptions that name keywords."""

import warnings
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from snlp_core.errors import InputError, Option, worded
from snlp_core.library.file_options import Explanation, keyword_of
from snlp_core.runtime.notes import notes_to

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

_NUMBERS = ("range", "view", "full_battery", "dimensions")


def for_python(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Make the function's notes warnings, and word the options of its notes and errors as keywords."""

    @wraps(function)
    def wording(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        notes: list[str] = []
        try:
            with notes_to(notes.append):
                return function(*arguments, **keywords)
        except InputError as error:
            error.args = (worded(error, _keyword),)
            error.options = ()
            raise
        finally:
            for note in notes:
                if isinstance(note, Explanation):
                    print(note)
                else:
                    warnings.warn(worded(note, _keyword), stacklevel=2)

    return wording


def check_type(value: object, kind: type) -> None:
    if not isinstance(value, kind):
        name = kind.__name__
        raise InputError(
            f"A {name} is needed here, not a {type(value).__name__}. load_{name.lower()} opens a file."
        )


def _keyword(option: Option) -> str:
    value = option.value.format(option.column)
    if option.name == "sensors":
        return "call read_scenario(sensors=FILE, range=R)"
    return f"pass {keyword_of(option)}={value if option.name in _NUMBERS else repr(value or True)}"
