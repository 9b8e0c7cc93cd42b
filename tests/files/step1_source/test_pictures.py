import base64
import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, PngImagePlugin

from snlp_core import InputError, limits
from snlp_core.files.step1_source.pictures import picture_from_url, read_picture
from snlp_core.model.backdrop import unpack
from tests.pictures import RED, encoded, flag, noise

SVG = b'<svg xmlns="http://www.w3.org/2000/svg"/>'


def opened(picture):
    return Image.open(io.BytesIO(unpack(picture.data_url)[0]))


def as_url(data, kind="png"):
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def claiming(side):
    """A few bytes whose header promises a huge picture."""
    data = encoded(flag())
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        pytest.param(b"", "not a PNG, JPEG or WebP", id="empty"),
        pytest.param(SVG, "not a PNG, JPEG or WebP", id="svg"),
        pytest.param(encoded(flag(), "TIFF"), "not a PNG, JPEG or WebP", id="tiff"),
        pytest.param(encoded(noise(50, 50))[:3000], "damaged or cut short", id="half a png"),
        pytest.param(encoded(noise(50, 50), "JPEG")[:1000], "damaged or cut short", id="half a jpeg"),
        pytest.param(b"\x89PNG and no more", "damaged or cut short", id="signature"),
        *(
            pytest.param(claiming(side), "pixels in a picture.*limit is 64,000,000", id=f"side {side}")
            for side in (8001, 10_000, 60_000)
        ),
    ],
)
def test_a_bad_picture_is_refused_from_an_upload_and_from_a_file(data, complaint):
    with pytest.raises(InputError, match=complaint):
        read_picture(data, [])
    with pytest.raises(InputError, match=complaint):
        picture_from_url(as_url(data), [])


def test_too_many_bytes():
    with pytest.raises(InputError, match=r"bytes in a picture.*limit is 30,000,000"):
        read_picture(encoded(flag()) + bytes(30_000_000), [])


@pytest.mark.parametrize("url", ["http://127.0.0.1/plan.png", "plan.png", as_url(SVG, "svg+xml")])
def test_a_file_holds_only_raster_data(url):
    with pytest.raises(InputError, match="An address is never fetched"):
        picture_from_url(url, [])


@pytest.mark.parametrize("tail", ["!", "é", "A"])
def test_text_that_is_not_base64(tail):
    with pytest.raises(InputError, match="damaged"):
        picture_from_url(f"data:image/png;base64,{tail}", [])


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize("is_in_a_file", [False, True])
def test_a_photo_is_turned_upright_and_loses_its_metadata(kind, is_in_a_file):
    exif = Image.Exif()
    exif[0x0112], exif[0x010E] = 6, "a secret place"
    data, notes = encoded(flag(), kind, exif=exif), []
    assert b"secret" in data
    picture = (
        picture_from_url(as_url(data, kind.lower()), notes) if is_in_a_file else read_picture(data, notes)
    )
    assert (picture.width, picture.height, notes) == (100, 200, [])
    assert opened(picture).getpixel((75, 50)) == pytest.approx(RED, abs=8)
    assert b"secret" not in unpack(picture.data_url)[0]


def test_text_in_or_after_a_png_goes():
    text = PngImagePlugin.PngInfo()
    text.add_text("Author", "secret")
    for data in (encoded(flag(), pnginfo=text), encoded(flag()) + b"secret"):
        assert b"secret" not in unpack(picture_from_url(as_url(data), []).data_url)[0]


@pytest.mark.parametrize(
    ("image", "level"),
    [
        (Image.new("RGBA", (4, 4), (0, 0, 0, 0)), 255),
        (Image.new("1", (4, 4), 1), 255),
        (Image.new("L", (4, 4), 77).convert("P"), 77),
        (Image.fromarray(np.full((4, 4), 0x8000, np.uint16)), 128),
    ],
)
def test_every_kind_of_pixel_keeps_its_look(image, level):
    assert opened(read_picture(encoded(image), [])).getpixel((1, 1)) == (level, level, level)


@pytest.mark.parametrize("size", [(1600, 1200), (9000, 10)])
def test_a_large_picture_is_shrunk_once(size):
    picture = read_picture(encoded(noise(*size), compress_level=0), notes := [])
    assert len(unpack(picture.data_url)[0]) <= limits.KEPT_PICTURE_BYTES
    assert size[0] / 3 < picture.width <= limits.KEPT_PICTURE_SIDE
    assert picture.height == pytest.approx(picture.width * size[1] / size[0], abs=1)
    assert picture_from_url(picture.data_url, notes) == picture
    assert len(notes) == 1
    assert f"shrunk to {picture.width:,} × " in notes[0]
