"""The other side of `run_isolated`. It imports nothing of the project, so that it starts at once."""

import json
import os
import runpy
import sys
from contextlib import suppress
from typing import Any


class _LimitError(Exception):
    pass


def _cap(memory: int, seconds: int) -> None:
    if sys.platform == "win32":
        return
    import resource

    # The parent stops it in time. The cap on the processor is for a parent that was killed.
    caps = {resource.RLIMIT_AS: memory, resource.RLIMIT_CPU: seconds + 5, resource.RLIMIT_CORE: 0}
    for kind, most in caps.items():
        with suppress(ValueError, OSError):  # A lower cap is in force, or, as on macOS, there is none.
            resource.setrlimit(kind, (most, most))


def _reply(script: str, argument: str, caps: dict[str, float]) -> dict[str, Any]:
    def check(limit: str, amount: float) -> None:
        if amount > caps[limit]:
            raise _LimitError(limit, float(amount))

    try:
        return {"found": runpy.run_path(script)["read"](argument, sys.stdin.buffer.read(), check)}
    except _LimitError as error:
        return {"limit": error.args[0], "amount": error.args[1]}
    except ImportError as error:
        return {"lacks": str(error)}
    except MemoryError:
        raise
    except Exception as error:
        return {"error": str(error).replace(argument, "") if argument else str(error)}


def _main() -> None:
    script = sys.argv[1]
    argument = sys.argv[2]
    caps = json.loads(sys.argv[3])
    _cap(int(caps["memory"]), int(caps["seconds"]))
    with os.fdopen(os.dup(1), "w") as out:
        os.dup2(2, 1)  # What a library prints must not mix with the reply.
        out.write(json.dumps(_reply(script, argument, caps), default=str))


if __name__ == "__main__":
    _main()
