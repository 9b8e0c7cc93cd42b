"""The `snlp` command, and how it ends. A command itself exits 0, or 1 for no cover or a failed check."""

import atexit
import gc
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import typer
from typer.core import TyperGroup

from snlp_core.cli.console import discard, tell, with_broken_pipes
from snlp_core.cli.help_groups import GroupedCommand
from snlp_core.errors import InputError
from snlp_core.runtime.notes import notes_to

BAD_INPUT = 2
CRASH = 70  # EX_SOFTWARE in sysexits.h
INTERRUPTED = 130
BROKEN_PIPE = 141  # what a shell reports for SIGPIPE

_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_HELP_FLAGS = ["-h", "--help"]
_SUMMARIES = {
    "app": "Open the app.",
    "solve": "Schedule the sensors of a scenario, or of your own files.",
    "verify": "Check results' batteries and coverage without the solver, or mark a pile.",
    "sweep": "Run the paper's algorithm for every pair of ε and δ.",
    "plan": "Find which sensors to add, and where.",
    "replay": "Replay a result with batteries that vary and sensors that fail.",
    "generate": "Write a random scenario of a family, a size and a seed.",
    "experiment": "Run methods on random scenarios, into a CSV file and figures.",
    "lesson": "Write the tour, the stages and the exercises as one HTML file that works offline.",
}


class _Commands(TyperGroup):
    """Typer would turn an `EOFError` or a broken pipe into exit 1, which here means no cover."""

    def make_context(self, *args: Any, **kwargs: Any) -> Any:
        with _exiting_on(EOFError, BrokenPipeError):
            return super().make_context(*args, **kwargs)

    def invoke(self, *args: Any, **kwargs: Any) -> Any:
        with _exiting_on(EOFError, BrokenPipeError):
            return super().invoke(*args, **kwargs)


def command_line(functions: Mapping[str, Callable[..., None]]) -> typer.Typer:
    cli = typer.Typer(
        cls=_Commands,
        help=(
            "Schedule battery-powered sensors so that an area stays watched longest. With no command, "
            "open the app."
        ),
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": _HELP_FLAGS},
    )
    for name, function in functions.items():
        cli.command(name, help=_SUMMARIES[name], cls=GroupedCommand)(function)
    return cli


def _functions_for(arguments: list[str]) -> Mapping[str, Callable[..., None]]:
    """Return the commands' functions. The help that lists them need not wait for the solver to load."""
    if arguments[0] in _HELP_FLAGS:
        return dict.fromkeys(_SUMMARIES, lambda: None)
    from snlp_core.cli.commands import COMMANDS

    return COMMANDS


def main(arguments: list[str] | None = None) -> None:
    is_the_process = arguments is None
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in _HELP_FLAGS):
        arguments = ["app", *arguments]
    if is_the_process and arguments[0] != "app":
        _collect_garbage_rarely()
        sys.stdout = with_broken_pipes(sys.stdout)
        sys.stderr = with_broken_pipes(sys.stderr)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    with _exiting_on(BaseException), notes_to(_tell_note):
        command_line(_functions_for(arguments))(arguments, prog_name="snlp")


def _tell_note(text: str) -> None:
    from snlp_core.cli.flags import note_line  # The list of commands loads no reader.

    tell(note_line(text))


def _collect_garbage_rarely() -> None:
    """Imports and rows of a file make many objects and no garbage. Nor need a command tidy up as it ends."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


@contextmanager
def _exiting_on(*kinds: type[BaseException]) -> Iterator[None]:
    try:
        yield
    except SystemExit:
        raise
    except kinds as error:
        sys.exit(_report(error))


def _report(error: BaseException) -> int:
    """Say what went wrong, and give its exit code."""
    if isinstance(error, InputError):
        from snlp_core.cli.flags import with_flags  # The list of commands loads no reader.

        tell(f"Error: {with_flags(error)}")
        return BAD_INPUT
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED
    if isinstance(error, BrokenPipeError):
        discard(sys.stdout)
        discard(sys.stderr)
        return BROKEN_PIPE
    traceback.clear_frames(error.__traceback__)  # Their arrays may be what filled the memory.
    tell("".join(traceback.format_exception(error)))
    if isinstance(error, MemoryError):
        tell("Error: snlp ran out of memory. Fewer --workers or a smaller scenario may fit.")
        tell("If this machine had memory to spare, it is a bug. Please report it with the lines above.")
    else:
        tell("Error: snlp crashed. This is a bug, and says nothing about your scenario.")
        tell("Please report it with the lines above.")
    return CRASH
