"""Whether the text of a coordinate system would make PROJ open a file or an address.

PROJ has no switch for that, and opens some files as it parses. So the text is judged before PROJ sees it.
GDAL's process loads this file by its path, so it imports nothing of the project.
"""

import json
import re
from collections.abc import Iterator

# Every way to name a file in a PROJ string, in WKT or in PROJJSON.
_FILE_KEYWORD = re.compile(r"(init|grids|file|model)\W*=|parameterfile|proj4_grids|geoid_?model", re.I)
# A path that starts at a root, a drive, a home, a host or "..". Not "1/3", nor "WGS 84 / UTM zone 32N".
_LEAVING_SLASH = re.compile(r"(?<![\w ])[/\\]| [/\\](?! )")
_SCHEMA = re.compile(r"https://proj\.org/schemas/v[\d.]+/projjson\.schema\.json")


def points_outside(crs: str) -> bool:
    """Return whether it names a file and holds a path that could lead out of PROJ's own data folders.

    A bare name, as in `+init=epsg:4326` or `+nadgrids=@null`, is looked for only in those folders.
    The path need not follow the keyword: PROJ and pyproj quote, join and reorder words in too many ways.
    """
    try:
        crs = "=".join(_words(json.loads(crs, strict=False))) if "{" in crs else crs
    except RecursionError:
        return True
    except ValueError:
        pass  # It is not JSON, so it has no escapes to hide behind.
    return bool(_FILE_KEYWORD.search(crs) and _LEAVING_SLASH.search(crs))


def _words(node: object) -> Iterator[str]:
    """Yield the keys and values of a JSON document, without their escapes."""
    if isinstance(node, list):
        for item in node:
            yield from _words(item)
    elif isinstance(node, dict):
        for key, value in node.items():
            if key == "$schema" and _SCHEMA.fullmatch(str(value)):
                continue
            # In PROJJSON, a parameter whose value is text is a file.
            yield "file" if key == "value" and isinstance(value, str) else key
            yield from _words(value)
    else:
        yield str(node)
