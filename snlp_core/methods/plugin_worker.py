"""The process in which a plugged-in function runs. It is started as a script, and needs no part of snlp."""

import linecache
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterable
from importlib.util import decode_source
from pathlib import Path
from queue import SimpleQueue
from types import ModuleType
from typing import Any, BinaryIO

_WATCH_SECONDS = 0.2  # how long a function may outlive the command that started it


def serve() -> None:
    """Load the function that the first request names, and answer each later request with a call."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent.
    if sys.platform != "win32" and os.fork():
        _end_with(int(sys.argv[1]))
    incoming = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # What the function prints goes beside the notes.
    sys.stdout = sys.stderr
    import scipy.sparse  # noqa: F401  Its import belongs to the start, and not to the first call's time.

    requests: SimpleQueue = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    path, source, name = requests.get()
    function, complaint = _attempt(Path(path).name, _load, path, source, name)
    if not (complaint or callable(function)):
        complaint = f"{Path(path).name} has no function {name}."
    reply = None, complaint
    while True:
        replies.write(pickle.dumps(reply))
        replies.flush()
        reply = _attempt(name, _call, function, *requests.get())


def _end_with(parent: int) -> None:
    """End this whole session once the parent has gone. A thread could not, while C code holds the lock."""
    os.closerange(0, 3)
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os.killpg(0, signal.SIGKILL)


def _listen(incoming: BinaryIO, requests: SimpleQueue) -> None:
    """Pass the requests on. When the parent has gone, end the process, whatever the function is doing."""
    try:
        while True:
            requests.put(pickle.load(incoming))
    finally:
        os._exit(0)


def _load(path: str, source: bytes, name: str) -> Any:
    # Under its file's name, a process that the function starts can import it too.
    stem = Path(path).stem
    module = ModuleType(stem if stem not in sys.modules else "snlp_plugin")
    sys.modules[module.__name__] = module
    module.__file__ = path
    sys.path.insert(0, str(Path(path).parent))
    # A traceback then quotes the lines that ran, also once the file has been edited.
    linecache.cache[path] = (len(source), None, decode_source(source).splitlines(keepends=True), path)
    exec(compile(source, path, "exec"), vars(module))
    return getattr(module, name, None)


def _call(function: Callable, *arguments: object) -> object:
    return _plain(function(*arguments))


def _plain(value: Any, depth: int = 3) -> object:
    """Return the value as lists and numbers, which the parent can read without the user's classes."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or type(value) in (int, float, bool, str):
        return value
    if depth and isinstance(value, Iterable):
        return [_plain(it, depth - 1) for it in value]
    return float(value) if hasattr(value, "__float__") else repr(value)


def _attempt(name: str, step: Callable, *arguments: object) -> tuple[Any, str]:
    """Return the step's value, or the traceback of the user's own frames."""
    try:
        return step(*arguments), ""
    except (Exception, SystemExit) as error:
        frames = error.__traceback__
        while frames is not None and frames.tb_frame.f_code.co_filename == __file__:
            frames = frames.tb_next
        lines = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
        return None, f"{name} raised {type(error).__name__}.\n\n{lines}"


if __name__ == "__main__":
    serve()
