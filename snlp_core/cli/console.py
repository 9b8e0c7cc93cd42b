"""Results go to standard output; progress and notes go to standard error."""

import errno
import io
import os
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TextIO

from snlp_core.errors import InputError
from snlp_core.files.exports.output import check_writable, real_path, write_atomically

STANDARD_OUTPUT = Path("-")
_CONTROL_CODES = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_LABEL_WIDTH = 13
_A_CLOSED_PIPE_IS_EINVAL = sys.platform == "win32"


class _WindowsPipe(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
            raise


def with_broken_pipes(stream: TextIO) -> TextIO:
    """Return the stream as one that raises `BrokenPipeError` once its reader has left, on Windows too.

    Typer and Rich write to the standard streams themselves, and know a closed pipe only by that error.
    """
    if not _A_CLOSED_PIPE_IS_EINVAL or stream is None or stream.isatty():
        return stream
    pipe = _WindowsPipe(stream.fileno(), "w", closefd=False)
    return io.TextIOWrapper(io.BufferedWriter(pipe), encoding="utf-8", line_buffering=True)


def tell(text: str) -> None:
    """Print to standard error. A note that cannot be written must not cost the result."""
    if sys.stderr is None:
        return
    try:
        print(_CONTROL_CODES.sub("?", text), file=sys.stderr)
    except OSError:
        discard(sys.stderr)


def show(text: str) -> None:
    _write_result(_CONTROL_CODES.sub("?", text) + "\n")


def labelled(lines: Mapping[str, str]) -> str:
    indent = "\n" + " " * _LABEL_WIDTH
    return "\n".join(name.ljust(_LABEL_WIDTH) + text.replace("\n", indent) for name, text in lines.items())


def discard(stream: TextIO) -> None:
    """Send the rest nowhere. Python's own flush at exit would fail again, and change the exit code."""
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _write_result(content: str | bytes) -> None:
    if sys.stdout is None:
        return
    try:
        if isinstance(content, str):
            sys.stdout.write(content)
        else:
            sys.stdout.buffer.write(content)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        discard(sys.stdout)
        raise InputError(f"Cannot write to standard output: {error.strerror}.") from error


def check_outputs(outputs: Sequence[Path | None], inputs: Sequence[Path | None]) -> None:
    """Refuse an output that cannot be written, or that would overwrite an input or another output."""
    # An input that cannot be looked at is left to its reader to refuse. `Path.is_file` would raise.
    taken = {real_path(path) for path in inputs if path and os.path.isfile(path)}  # noqa: PTH113
    for path in filter(None, outputs):
        if path != STANDARD_OUTPUT:
            check_writable(path)
        if real_path(path) in taken and (path == STANDARD_OUTPUT or path.is_file() or not path.exists()):
            raise InputError(f"Cannot write {path}: this command already reads or writes it.")
        taken.add(real_path(path))


def deliver(out: Path, content: str | bytes) -> None:
    if out != STANDARD_OUTPUT:
        write_atomically(out, content)
        tell(f"Wrote {out}")
    else:
        _write_result(content)
