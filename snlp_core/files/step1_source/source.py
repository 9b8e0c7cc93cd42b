"""A file's bytes, and the safe ways into them: as text, as JSON, as a zip archive."""

import codecs
import gc
import io
import json
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from charset_normalizer import from_bytes

from snlp_core import limits
from snlp_core.errors import InputError, about

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "gb18030", "cp932", "cp949", "big5"]


class Source(NamedTuple):
    """A file's name and bytes, from a path, an upload or a paste box alike."""

    name: str
    data: bytes

    @classmethod
    def at(cls, path: str | PathLike[str], limit: limits.Limit = limits.FILE_BYTES) -> "Source":
        path = Path(path)
        with naming(path.name or str(path)):
            try:
                limit.check(path.stat().st_size)
                with path.open("rb") as file:
                    # A pipe or a device has no size, and may never end.
                    data = file.read() if path.is_file() else file.read(int(limits.FILE_BYTES.most) + 1)
            except OSError as error:
                raise InputError(f"Cannot read {path}: {error.strerror}.") from error
        return cls(path.name, data)


@contextmanager
def naming(name: str, file_role: str = "") -> Iterator[None]:
    """Put the file's name in front of any complaint about it."""
    try:
        yield
    except InputError as error:
        complaint = about(name, error, file_role)
        raise InputError(str(complaint), *complaint.options) from error


def decode(data: bytes, notes: list[str]) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"The file starts as {encoding.upper()} text, but byte {error.start} is not."
            ) from error
        text = _decode_legacy(data, notes)
    if sum(character < "\t" for character in text[:2000]) > 10:
        raise InputError(
            "This is not a kind of file that can be read here: it is neither text nor a zip archive."
        )
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if text.lstrip().startswith("```"):  # Text pasted from a chat or a README comes fenced.
        text = "\n" + text.strip().partition("\n")[2].removesuffix("```")
    return text


def _decode_legacy(data: bytes, notes: list[str]) -> str:
    patched = data.decode(errors="replace")
    broken = patched.count("\ufffd")
    if 2 * broken < len(patched) - len(patched.encode("ascii", "ignore")) - broken:
        which = "1 byte, which was" if broken == 1 else f"{broken:,} bytes, which were"
        notes.append(f"The file is UTF-8 but for {which} replaced. Check the names.")
        return patched
    # Lone accents among plain letters are Western; detection is reliable only for other scripts.
    sample = data[:100_000]
    in_runs = sum(a > 127 and b > 127 for a, b in pairwise(sample))
    guess = None
    if in_runs > 0.3 * sum(byte > 127 for byte in sample):
        guess = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    encoding = guess.encoding if guess else "cp1252"
    notes.append(f"The file is not UTF-8 and was read as {encoding}. If names look wrong, save it as UTF-8.")
    return data.decode(encoding, errors="replace")


def parse_json(text: str) -> Any:
    try:
        with no_garbage_collection():
            return json.loads(text, object_pairs_hook=_refuse_repeated_keys)
    except RecursionError as error:
        raise InputError(
            f"Too many {limits.NESTING.what}: the limit is {limits.NESTING.most:.0f}."
        ) from error
    except json.JSONDecodeError as error:
        raise InputError(
            f"Not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}."
        ) from error
    except InputError:
        raise
    except ValueError as error:
        raise InputError("The JSON holds a number with too many digits.") from error


@contextmanager
def no_garbage_collection() -> Iterator[None]:
    """Pause the collector. Rows make many objects and no garbage, and it would take a third of the time."""
    if not gc.isenabled():  # Only the thread that will switch it on again may switch it off.
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _refuse_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs) and any(members[key] != value for key, value in pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The key {key!r} appears twice in one JSON object, with different values.")
    return members


def unzip(data: bytes) -> dict[str, bytes]:
    """Return the members, in memory. Nothing is written to disk."""
    with damaged("zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [it for it in archive.infolist() if not (it.is_dir() or "__MACOSX" in it.filename)]
        limits.UNPACKED_BYTES.check(sum(member.file_size for member in members))
        return {member.filename: _unpack(archive, member) for member in members}


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & 1:
        raise InputError("The archive is locked with a password.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("The archive uses an unusual compression. Zip it again with the ordinary one.")
    with archive.open(member) as file:
        return file.read(member.file_size)  # The size that was checked, even if the header lies.


@contextmanager
def damaged(kind: str) -> Iterator[None]:
    """Turn any error into an `InputError`. Other people's parsers fail in more ways than can be listed."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The {kind} is damaged or incomplete ({str(error)[:100]}).") from error
