"""Run a compiled library on a stranger's file in a process of its own, under a cap on time and memory."""

import json
import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from snlp_core import limits
from snlp_core.errors import InputError

_CHILD = Path(__file__).with_name("isolated_child.py")
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}  # Each reserves memory under the cap.
_LIMITS = {"ROWS": limits.ROWS, "COLUMNS": limits.COLUMNS, "CELLS": limits.CELLS, "SHEETS": limits.SHEETS}


def run_isolated(
    script: Path, kind: str, argument: str = "", data: bytes = b"", settings: Mapping[str, str] | None = None
) -> Any:
    """Return what `read(argument, data, check)` in `script` does. It comes as JSON, which runs no code.

    `check(name, amount)` holds the child to one of the limits. `settings` reach only its environment.
    """
    caps = {name: limit.most for name, limit in _LIMITS.items()}
    caps |= {"memory": limits.READER_BYTES.most, "seconds": limits.READER_SECONDS.most}
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(_CHILD), str(script), argument, json.dumps(caps)],
            input=data,
            capture_output=True,
            timeout=limits.READER_SECONDS.most,
            env={**os.environ, **_ONE_THREAD, **(settings or {})},
        )
    except subprocess.TimeoutExpired as error:
        raise _past(limits.READER_SECONDS) from error
    if done.returncode:
        if b"MemoryError" in done.stderr or b"memory allocation" in done.stderr:
            raise _past(limits.READER_BYTES)
        raise InputError(f"The {kind} is damaged: the library that reads it crashed.")
    reply = json.loads(done.stdout)
    if "limit" in reply:
        _LIMITS[reply["limit"]].check(reply["amount"])
    if "lacks" in reply:
        raise InputError(f"A {kind} needs a package that cannot be loaded: {reply['lacks'][:200]}.")
    if "error" in reply:
        raise InputError(f"The {kind} is damaged or incomplete ({reply['error'][:100]}).")
    return reply["found"]


def _past(limit: limits.Limit) -> InputError:
    return InputError(f"Too many {limit.what}: the limit is {limit.most:,.0f}. {limit.advice}")
