"""Small files that claim or expand to a great deal end soon, in little memory."""

import resource
import struct
import subprocess
import zlib

import pytest
import zstandard
from support import binary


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
    "nested arrays": (lambda: b'{"type":"Polygon","coordinates":' + b"[" * 10**6, "not GeoJSON"),
    "nested collections": (
        lambda: b'{"type":"GeometryCollection","geometries":[' * 10**4 + b"]}" * 10**4,
        "nests deeper",
    ),
    "a long diagonal": (lambda: DIAGONAL, "memory limit"),
}


def limit():
    resource.setrlimit(resource.RLIMIT_DATA, (10**9, 10**9))


@pytest.mark.parametrize("name", CASES)
def test_it_ends_within_a_gigabyte(tmp_path, name):
    make, cause = CASES[name]
    (path := tmp_path / "bomb").write_bytes(content := make())
    painting = ["rasterize", "--size", "2000000000,2000000000", "-o", tmp_path / "a.qdr"]
    command = [binary(), *(painting if content.startswith(b"{") else ["info"]), path, "--threads=2"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, preexec_fn=limit)
    assert done.returncode == 1 and cause in done.stderr, done.stderr
