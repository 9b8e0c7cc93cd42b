"""Where compiled kernels may be kept."""

import hashlib
import os
import stat
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

_OTHERS_MAY_WRITE = stat.S_IWGRP | stat.S_IWOTH
_ROOT_USER = 0


def cache_folders(source: Path, chosen: str, in_home: str, *, to_write: bool) -> Iterator[Path]:
    """Yield folders for the kernels of `source`, best first. `chosen` is NUMBA_CACHE_DIR, or empty."""
    digest = hashlib.sha256(os.fsencode(source.parent)).hexdigest()
    subfolder = f"snlp-{source.parent.name}-{digest[:16]}"
    if chosen:
        yield Path(chosen, subfolder)
        if _is_writable(Path(chosen, subfolder)):
            return
    yield source.parent / "__pycache__"
    if Path(in_home).is_absolute():  # With no home, "~" stays as it is.
        yield Path(in_home, subfolder)
    if private := _private_temporary_folder(create=to_write):
        yield private / subfolder


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)


def _private_temporary_folder(*, create: bool) -> Path | None:
    """Return a folder that is beyond doubt this user's alone. Whoever writes a cache can run code."""
    if sys.platform == "win32":
        return None  # Its owners and permissions do not show in `stat`.
    user = os.geteuid()
    try:
        folder = Path(tempfile.gettempdir()).resolve() / f"snlp-cache-{user}"
        if not all(_keeps_its_entries(parent.stat(), user) for parent in folder.parents):
            return None
        if create:
            folder.mkdir(stat.S_IRWXU, exist_ok=True)
        found = folder.lstat()
    except OSError:
        return None
    is_closed = not found.st_mode & (stat.S_IRWXG | stat.S_IRWXO)
    return folder if stat.S_ISDIR(found.st_mode) and found.st_uid == user and is_closed else None


def _keeps_its_entries(folder: os.stat_result, user: int) -> bool:
    """Return whether no other user can swap what is in the folder."""
    is_sticky = bool(folder.st_mode & stat.S_ISVTX)
    return folder.st_uid in (user, _ROOT_USER) and (is_sticky or not folder.st_mode & _OTHERS_MAY_WRITE)
