"""A document as text: JSON that a person can compare line by line, or one short string for a link."""

import base64
import json
import re
import zlib
from typing import Any

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import decode, parse_json
from snlp_core.files.stored.versions import Document, Format

_DAMAGED = "It is damaged or cut short. If it was sent to you, ask for it again, and copy all of it."


def packed(document: Document, effort: int = zlib.Z_BEST_COMPRESSION) -> str:
    """Return the version, a full stop, and the JSON deflated in URL-safe base64."""
    deflated = zlib.compress(json.dumps(document, separators=(",", ":")).encode(), effort)
    return f"{document['version']}.{base64.urlsafe_b64encode(deflated).decode().rstrip('=')}"


def unpacked(text: str, kind: Format[Any]) -> Any:
    """Return the JSON value in a packed string. Damage or a newer version raises `InputError`."""
    if not (parts := re.fullmatch(r"([0-9]{1,6})\.(.*)", text.strip(), re.DOTALL)):
        raise InputError(_DAMAGED)
    kind.refuse_newer(int(parts[1]))  # A newer version may be packed in another way.
    inflater = zlib.decompressobj()
    try:
        deflated = base64.urlsafe_b64decode(parts[2] + "==")
        data = inflater.decompress(deflated, int(limits.LESSON_BYTES.most) + 1)
    except (ValueError, zlib.error) as error:
        raise InputError(_DAMAGED) from error
    limits.LESSON_BYTES.check(len(data))
    if not inflater.eof:
        raise InputError(_DAMAGED)
    return parse_json(decode(data, []))


def to_text(document: dict[str, Any], *listed: str) -> str:
    """Write JSON with a line for each member, and for each item of the `listed` members."""
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
    lines = []
    for key, value in document.items():
        if key in listed and isinstance(value, dict) and value:
            members = ",\n".join(f"  {encode(name)}: {encode(item)}" for name, item in value.items())
            text = "{\n" + members + "\n }"
        elif key in listed and value:
            text = "[\n" + ",\n".join(f"  {encode(item)}" for item in value) + "\n ]"
        else:
            text = encode(value)
        lines.append(f" {encode(key)}: {text}")
    return "{\n" + ",\n".join(lines) + "\n}\n"
