"""The widgets' JavaScript as one module, with no build step.

The source files import each other by plain names and never reuse a top-level name, so joining
them in order of dependency and dropping the import lines is all the bundling that they need.
"""

import json
import re
from functools import cache
from pathlib import Path

WEB = Path(__file__).parent
PALETTES: dict[str, dict[str, str]] = json.loads((WEB / "palette.json").read_text(encoding="utf-8"))

_IMPORT = re.compile(r'^import (\w+|\{[^}]*\}) from "\./([\w.]+)"[^;]*;\n', re.MULTILINE)


@cache
def script(entry: str = "widgets.js") -> str:
    modules: dict[str, str] = {}

    def include(name: str, imported_as: str) -> None:
        source = (WEB / name).read_text(encoding="utf-8")
        if name.endswith(".json"):
            source = f"const {imported_as} = {source};"
        for names, dependency in _IMPORT.findall(source):
            if dependency not in modules:
                include(dependency, names)
        modules[name] = _IMPORT.sub("", source)

    include(entry, "")
    return "\n".join(modules.values())


@cache
def style() -> str:
    sheets = ("widgets.css", "duality.css", "sweep.css")
    return "".join((WEB / name).read_text(encoding="utf-8") for name in sheets)
