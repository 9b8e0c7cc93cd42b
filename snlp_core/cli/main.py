"""The `snlp` command. Exit 0: done. Exit 1: no cover, or a failed verification. Exit 2: bad input."""

import sys

import typer

from snlp_core.cli.console import tell
from snlp_core.cli.launcher import app_command
from snlp_core.cli.solve import solve_command
from snlp_core.cli.sweep import sweep_command
from snlp_core.cli.verify import verify_command
from snlp_core.errors import InputError

cli = typer.Typer(
    help=(
        "Schedule battery-powered sensors so that an area stays watched longest. With no command, "
        "open the app."
    ),
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
cli.command("app")(app_command)
cli.command("solve")(solve_command)
cli.command("verify")(verify_command)
cli.command("sweep")(sweep_command)


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help")):
        arguments = ["app", *arguments]
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        cli(arguments, prog_name="snlp")
    except InputError as error:
        tell(f"Error: {error}")
        sys.exit(2)
