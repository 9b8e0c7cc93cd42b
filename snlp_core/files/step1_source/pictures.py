"""From a user's picture to one that is safe to show and small enough to keep."""

import base64
import io
import math
import warnings

from PIL import Image, ImageOps

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.model.backdrop import Picture, unpack

_SIGNATURES = {"PNG": b"\x89PNG", "JPEG": b"\xff\xd8\xff", "WEBP": b"RIFF"}
_DATA_URLS = tuple(f"data:image/{kind.lower()};base64," for kind in _SIGNATURES)
_ENDINGS = {"PNG": b"IEND\xaeB`\x82", "JPEG": b"\xff\xd9"}
_PLAIN_JPEG_KEYS = {"jfif", "jfif_version", "jfif_unit", "jfif_density"}
_JPEG_QUALITY = 85  # More keeps thin lines sharper, and fewer pixels within the limit on bytes.
_SHRINK_MARGIN = 0.95  # Bytes fall a little more slowly than pixels.
_BROKEN = "The picture is damaged or cut short. Save it again, as PNG or JPEG."


def read_picture(data: bytes, notes: list[str]) -> Picture:
    """Return the picture upright, on white, and written anew, so that nothing but its pixels is left."""
    return _rewritten(*_decoded(data), notes)


def picture_from_url(data_url: str, notes: list[str]) -> Picture:
    """Read a data address. A picture that is clean already is not rewritten, since a JPEG would suffer."""
    if not data_url.startswith(_DATA_URLS):
        raise InputError(
            "The picture must be PNG, JPEG or WebP data that starts like data:image/png;base64, "
            f"and not {data_url[:40]!r}. An address is never fetched."
        )
    try:
        data, _ = unpack(data_url)
    except ValueError as error:
        raise InputError(_BROKEN) from error
    image, size = _decoded(data)
    kind = image.format or ""
    is_bare = kind in _ENDINGS and data.endswith(_ENDINGS[kind]) and set(image.info) <= _PLAIN_JPEG_KEYS
    is_small = len(data) <= limits.KEPT_PICTURE_BYTES and max(size) <= limits.KEPT_PICTURE_SIDE
    if is_bare and is_small and image.mode == "RGB":
        return _picture(data, kind, size)
    return _rewritten(image, size, notes)


def _decoded(data: bytes) -> tuple[Image.Image, tuple[int, int]]:
    """Return the image and its stated size. A large JPEG is decoded at a part of that."""
    limits.PICTURE_BYTES.check(len(data))
    if not data.startswith(tuple(_SIGNATURES.values())):
        raise InputError("This is not a PNG, JPEG or WebP picture. Save it as one of those.")
    try:
        with warnings.catch_warnings(action="ignore"):  # Pillow's own limit on pixels is above ours.
            image = Image.open(io.BytesIO(data), formats=list(_SIGNATURES))
        size = image.size
        limits.PICTURE_PIXELS.check(math.prod(size))
        image.draft(None, _within(size, limits.KEPT_PICTURE_SIDE / max(size)))
        image.load()
    except InputError:
        raise
    except Image.DecompressionBombError as error:
        limit = limits.PICTURE_PIXELS
        raise InputError(f"Too many {limit.what}: the limit is {limit.most:,.0f}. {limit.advice}") from error
    except Exception as error:  # Pillow's decoders raise many kinds.
        raise InputError(_BROKEN) from error
    return image, size


def _rewritten(image: Image.Image, size: tuple[int, int], notes: list[str]) -> Picture:
    kind = "JPEG" if image.format in ("JPEG", "MPO") else "PNG"
    whole = _on_white(_upright(image))
    scale = limits.KEPT_PICTURE_SIDE / max(whole.size)
    while True:
        shrunk = whole.resize(_within(whole.size, scale), Image.Resampling.LANCZOS)
        file = io.BytesIO()
        shrunk.save(file, kind, quality=_JPEG_QUALITY)
        if file.tell() <= limits.KEPT_PICTURE_BYTES:
            break
        if kind == "JPEG":
            scale = min(scale, 1) * _SHRINK_MARGIN * math.sqrt(limits.KEPT_PICTURE_BYTES / file.tell())
        kind = "JPEG"
    if max(shrunk.size) < max(size):
        notes.append(
            f"The picture was shrunk to {shrunk.width:,} × {shrunk.height:,} pixels, "
            "so that the scenario stays small."
        )
    return _picture(file.getvalue(), kind, shrunk.size)


def _upright(image: Image.Image) -> Image.Image:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ImageOps.exif_transpose(image) or image
    except Exception:  # Damaged EXIF data is no reason to refuse sound pixels.
        return image


def _on_white(image: Image.Image) -> Image.Image:
    """Lay the image on white, since floor plans often have black lines on nothing."""
    if image.mode.startswith("I"):
        image = image.convert("I").point(lambda level: level / 256).convert("L")  # from 16 bits
    sheet = Image.new("RGB", image.size, "white")
    if image.has_transparency_data:
        image = image.convert("RGBA")
        sheet.paste(image, mask=image)
    else:
        sheet.paste(image)
    return sheet


def _within(size: tuple[int, int], scale: float) -> tuple[int, int]:
    width, height = (max(1, round(side * min(scale, 1))) for side in size)
    return width, height


def _picture(data: bytes, kind: str, size: tuple[int, int]) -> Picture:
    return Picture(f"data:image/{kind.lower()};base64,{base64.b64encode(data).decode()}", *size)
