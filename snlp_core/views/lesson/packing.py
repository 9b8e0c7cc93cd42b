"""The lesson's contents as one short text, which `web/lesson_packing.js` unpacks."""

import base64
import gzip
import json
from typing import Any

from snlp_core import limits

_SHORTEST_PART = 48  # Letters. A shorter value is cheaper to repeat than to refer to.


class Packer:
    """Stores each repeated value once, such as a backdrop or a sensor's tips. {"$": n} stands for part n."""

    def __init__(self) -> None:
        self._parts: dict[str, int] = {}
        self._letters = 0

    def add(self, value: Any) -> Any:
        """Store the value, and return what stands for it."""
        if isinstance(value, dict):
            value = {name: self.add(field) for name, field in value.items()}
        elif not isinstance(value, list | tuple | str):
            return value
        elif value and not isinstance(value, str) and not isinstance(value[0], int | float | str):
            value = [self.add(item) for item in value]
        text = json.dumps(value, separators=(",", ":"), allow_nan=False)
        if len(text) < _SHORTEST_PART:
            return value
        if text not in self._parts:
            self._letters += len(text)
            limits.OFFLINE_BYTES.check(self._letters)
        return {"$": self._parts.setdefault(text, len(self._parts))}

    def text(self, whole: Any) -> str:
        """Return all parts and then `whole`, as a JSON list, gzipped and in base 64."""
        last = json.dumps(self.add(whole))
        parts = f"[{','.join([*self._parts, last])}]"
        return base64.b64encode(gzip.compress(parts.encode(), 6, mtime=0)).decode()
