"""Output files appear whole or not at all."""

import os
import secrets
import shutil
import signal
import stat
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from snlp_core.errors import InputError

_ANYONE_MAY_WRITE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_MOST_LINKS = 40  # As many as Linux follows. A loop of links ends here.
_STANDARD_OUTPUT = 1


def real_path(path: Path) -> Path:
    """Return the path with its links followed. `Path.resolve` would raise on a loop of them."""
    return Path(os.path.realpath(path))


def check_writable(path: Path) -> None:
    """Try what writing will need, so as to fail before a long solve and not after it."""
    with _as_bad_input(path):
        if (descriptor := _descriptor_named(path)) is not None:
            os.fstat(descriptor)
        elif _is_to_be_replaced(path):
            with _part_file(real_path(path)) as part:
                part.touch(exist_ok=False)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from error


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file in one step. A device, a pipe or an open descriptor is written to as it stands."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    with _as_bad_input(path):
        if (descriptor := _descriptor_named(path)) is not None:
            with os.fdopen(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif _is_to_be_replaced(path):
            _replace(real_path(path), data)
        else:
            path.write_bytes(data)


def append_durably(path: Path, text: str) -> None:
    """Add to a file's end, and wait until it is on the disk."""
    with _as_bad_input(path), path.open("ab") as file:
        file.write(text.encode(errors="replace"))
        file.flush()
        os.fsync(file.fileno())


def is_file_or_new(path: Path) -> bool:
    """Return whether what is written there can be read back, as it cannot from a device or a descriptor."""
    with _as_bad_input(path):
        return _descriptor_named(path) is None and _is_to_be_replaced(path)


def _replace(target: Path, data: bytes) -> None:
    with _part_file(target) as part:
        with part.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, part)
        part.replace(target)


def _is_to_be_replaced(path: Path) -> bool:
    """Return whether it is a plain file or a new one. Refuse what may not be written."""
    try:
        mode = path.stat().st_mode
    except (FileNotFoundError, NotADirectoryError):
        if not (folder := real_path(path).parent).is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {folder}.") from None
        return True
    if stat.S_ISDIR(mode):
        raise InputError(f"Cannot write {path}: it is a folder.")
    # Replacing needs only the folder's leave, and root needs none. So the file's own is asked here.
    if not (mode & _ANYONE_MAY_WRITE and os.access(path, os.W_OK)):
        raise InputError(f"Cannot write {path}: it is read-only.")
    return stat.S_ISREG(mode)


def _descriptor_named(path: Path) -> int | None:
    """Return the descriptor that a path such as /dev/stdout stands for. Opening it anew would undo `>>`."""
    descriptors = real_path(Path("/dev/fd"))
    for _ in range(_MOST_LINKS):
        if real_path(path.parent) == descriptors and path.name.isdecimal():
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextmanager
def _as_bad_input(path: Path) -> Iterator[None]:
    try:
        yield
    except OverflowError as error:
        raise InputError(f"Cannot write {path}: there is no such descriptor.") from error
    except OSError as error:
        if isinstance(error, BrokenPipeError) and _descriptor_named(path) == _STANDARD_OUTPUT:
            raise
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


@contextmanager
def _part_file(target: Path) -> Iterator[Path]:
    """Yield a free name beside the target, and remove its file however the block ends."""
    part = target.with_name(f".snlp-{secrets.token_hex(6)}.part")

    def remove() -> None:
        with suppress(OSError):
            part.unlink()

    def remove_and_end(number: int, _: object) -> None:
        remove()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    # Only meanwhile: a handler waits for compiled code to return, and would make a solve slow to end.
    may_handle = threading.current_thread() is threading.main_thread()
    handled = [it for it in _ENDING_SIGNALS if may_handle and signal.getsignal(it) == signal.SIG_DFL]
    for number in handled:
        signal.signal(number, remove_and_end)
    try:
        yield part
    finally:
        remove()
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
