"""Every kind of PNG gives its stored values."""

import struct
import zlib

import numpy as np
import pytest
from PIL import Image
from support import assert_pixels, colors, info, patches, refusal, run

GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
ADAM7 = [
    (0, 0, 8, 8),
    (4, 0, 8, 8),
    (0, 4, 4, 8),
    (2, 0, 4, 4),
    (0, 2, 2, 4),
    (1, 0, 2, 2),
    (0, 1, 1, 2),
]


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def write_png(path, bands, bits, kind, interlaced=False, extra=b"", size=None):
    """Pillow writes neither interlaced files nor all the bit depths."""
    image = np.dstack(bands)
    stream = b""
    for x, y, dx, dy in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        for row in filter(np.size, image[y::dy, x::dx]):
            digits = row.reshape(-1, 1) >> np.arange(bits)[::-1] & 1
            stream += b"\0" + np.packbits(digits.astype(bool)).tobytes()
    head = struct.pack(">IIBBBBB", *(size or image.shape[1::-1]), bits, kind, 0, 0, interlaced)
    body = (
        chunk(b"IHDR", head) + extra + chunk(b"IDAT", zlib.compress(stream)) + chunk(b"IEND", b"")
    )
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + body)
    return path


@pytest.fixture
def path(tmp_path):
    return tmp_path / "raster.png"


@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize("bits", [1, 2, 4, 8, 16])
def test_grey_at_every_depth(path, bits, interlaced):
    data = patches([0, 1, 2**bits - 1])
    write_png(path, [data], bits, GREY, interlaced)
    assert_pixels(path, data)
    assert_pixels(path, data[11:60, 50:], "--window", "50,11,59,49")


@pytest.mark.parametrize("shape", [(1, 1), (2, 3), (5, 1), (9, 4), (4200, 3)])
def test_interlacing_with_empty_passes_and_many_bands_of_rows(path, shape):
    data = np.random.default_rng(0).integers(3, size=shape)
    write_png(path, [data], 8, GREY, interlaced=True)
    np.testing.assert_array_equal(Image.open(path).copy(), data)
    assert_pixels(path, data)


@pytest.mark.parametrize("interlaced", [False, True])
def test_colour_and_alpha(path, interlaced):
    red, green, blue, alpha = (patches(np.uint8([0, 7, 255]), seed=seed) for seed in range(4))
    write_png(path, [red, green, blue, alpha], 8, RGBA, interlaced)
    assert_pixels(path, colors(red, green, blue), absent=alpha == 0)
    assert_pixels(write_png(path, [red] * 3, 8, RGB, interlaced), red)
    assert_pixels(write_png(path, [red, alpha], 16, GREY_ALPHA, interlaced), red, absent=alpha == 0)
    assert_pixels(write_png(path, [red, green, blue], 16, RGB, interlaced), red)
    assert "read band 1 of 3" in run("info", path).stderr


def test_transparent_values_are_nodata(path):
    data = patches(np.uint8([0, 1, 2, 3]))
    palette = chunk(b"PLTE", bytes(range(12)))
    write_png(path, [data], 2, PALETTE, extra=palette + chunk(b"tRNS", b"\x09\x00"))
    assert_pixels(path, data, absent=data == 1)
    assert info(path)["nodata"] == 1
    write_png(path, [data], 2, PALETTE, extra=palette + chunk(b"tRNS", b"\x00\xff\x00"))
    assert_pixels(path, data, absent=data % 2 == 0)
    write_png(path, [data], 16, GREY, extra=chunk(b"tRNS", b"\x00\x03"))
    assert_pixels(path, data, absent=data == 3)
    write_png(path, [data, data * 0, data], 8, RGB, extra=chunk(b"tRNS", b"\0\2\0\0\0\2"))
    assert_pixels(path, colors(data, data * 0, data), absent=data == 2)


def test_an_absurd_size_is_refused(path):
    write_png(path, [np.uint8([[1]])], 8, GREY, size=(2**31 - 1, 2**31 - 1))
    assert "claims 2147483647 x 2147483647 pixels" in refusal("info", path)
