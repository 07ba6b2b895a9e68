"""Small files that claim or expand to a great deal end soon, in little memory."""

import gzip
import io
import struct
import subprocess
import zipfile
import zlib

import pytest
import zstandard
from support import IS_LINUX, binary, ulimit


def tiff(width, height, compression, data, bits=8, tile=None):
    """One strip, or tiles that all share the same bytes."""
    count = (width // tile) * (height // tile) if tile else 1
    tags = {256: width, 257: height, 258: bits, 259: compression, 262: 1}
    tags = {tag: (1, value) for tag, value in tags.items()}
    arrays = struct.pack(f"<{2 * count}I", *[8] * count, *[len(data)] * count)
    if tile:
        tags |= {322: (1, tile), 323: (1, tile), 324: (count, 8 + len(data))}
        tags[325] = (count, 8 + len(data) + 4 * count)
    else:
        tags |= {273: (1, 8 if data else 0), 278: (1, height), 279: (1, len(data))}
    start = 8 + len(data) + len(arrays)
    entries = b"".join(struct.pack("<HHII", tag, 4, *item) for tag, item in tags.items())
    directory = struct.pack("<H", len(tags)) + entries + bytes(4)
    return b"II*\0" + struct.pack("<I", start) + data + arrays + directory


def zeros(size):
    """A Zstandard frame of blocks that each repeat one byte 128 KiB times."""
    return b"\x28\xb5\x2f\xfd\0\x58" + b"\x02\0\x10\0" * (size // 2**17 - 1) + b"\x03\0\x10\0"


def png(width, height):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    return (
        b"\x89PNG\r\n\x1a\n"
        + header
        + chunk(b"IDAT", zlib.compress(bytes(99)))
        + chunk(b"IEND", b"")
    )


def zipped(megabytes, claimed):
    """An archive whose member is so many megabytes of spaces, and claims this many bytes."""
    deflate = zlib.compressobj(wbits=-15)
    start, rest = (deflate.compress(own) + deflate.flush(zlib.Z_FULL_FLUSH) for own in SPACES)
    with zipfile.ZipFile(whole := io.BytesIO(), "w") as archive:
        archive.writestr("a.pgm", start + rest * megabytes + deflate.flush())
        [member] = archive.infolist()
        member.compress_type, member.file_size = zipfile.ZIP_DEFLATED, claimed
    return whole.getvalue()


def vrt(*names):
    source = '<SimpleSource><SourceFilename relativeToVRT="1">{}</SourceFilename></SimpleSource>'
    band = f"<VRTRasterBand>{''.join(map(source.format, names))}</VRTRasterBand>"
    return f'<VRTDataset rasterXSize="9" rasterYSize="9">{band}</VRTDataset>'.encode()


def bmp(side):
    return b"BM" + struct.pack("<IIIIiiHH24x", 99, 0, 54, 40, side, side, 1, 24) + bytes(45)


def gif(side):
    size = struct.pack("<HH", side, side)
    return b"GIF89a" + size + b"\x80\0\0" + bytes(6) + b",\0\0\0\0" + size + b"\0\2\2D\1\0;"


SPACES = [b"P5 99999 99999 255 ", b" " * 10**6]
DIAGONAL = b'{"type":"Polygon","coordinates":[[[0,0],[2e9,2e9],[0,2e9]]]}'
CASES = {
    "a huge sparse TIFF": (lambda: tiff(2**31 - 1, 2**31 - 1, 1, b""), "memory limit"),
    "a huge PNG": (lambda: png(2**31 - 1, 2**31 - 1), "claims"),
    "a huge frame": (lambda: b"lqt 2147483647 2147483647", "memory limit"),
    "a Zstandard bomb": (lambda: tiff(2**16, 2**17, 50_000, zeros(2**33)), "10,000 times"),
    "a fax bomb": (lambda: tiff(2**22, 2**18, 4, b"\xff" * 2**15, bits=1), "10,000 times"),
    "one noisy tile, over and over": (
        lambda: tiff(2**16, 2**16, 50_000, zstandard.compress(bytes(range(256)) * 4096), tile=1024),
        "memory limit",
    ),
    "a huge BMP": (lambda: bmp(2**30), "claims"),
    "a huge GIF": (lambda: gif(2**16 - 1), "claims"),
    "a zip bomb": (lambda: zipped(10**4, 10**10 + 19), "500 times"),
    "a zip bomb with a false size": (lambda: zipped(10**4, 10**6), "size"),
    "a gzip bomb": (
        lambda: gzip.compress(SPACES[0]) + gzip.compress(SPACES[1]) * 10**4,
        "500 times",
    ),
    "a VRT that includes itself": (lambda: vrt("./bomb.vrt"), "includes itself"),
    "nested arrays": (lambda: b'{"type":"Polygon","coordinates":' + b"[" * 10**6, "not GeoJSON"),
    "nested collections": (
        lambda: b'{"type":"GeometryCollection","geometries":[' * 10**4 + b"]}" * 10**4,
        "nests deeper",
    ),
    "a long diagonal": (lambda: DIAGONAL, "memory limit"),
}


@pytest.mark.parametrize("name", CASES)
def test_it_ends_within_a_gigabyte(tmp_path, name):
    make, cause = CASES[name]
    (path := tmp_path / ("bomb.vrt" if "VRT" in name else "bomb")).write_bytes(content := make())
    painting = ["rasterize", "--size", "2000000000,2000000000", "-o", tmp_path / "a.qdr"]
    command = [binary(), *(painting if content.startswith(b"{") else ["info"]), path, "--threads=2"]
    limit = ulimit("DATA", 10**9) if IS_LINUX else None
    # Only Linux enforces that. The option would lift the limits on growth that the others test.
    if not IS_LINUX and cause == "memory limit":
        command.append("--memory-limit=800MB")
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, preexec_fn=limit)
    assert done.returncode == 1 and cause in done.stderr, done.stderr
