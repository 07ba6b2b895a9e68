"""Writes a GeoTIFF of one pixel with exactly the GeoKeys that a test names."""

import struct

SHORT, LONG, DOUBLE, ASCII = 3, 4, 12, 2


def write_keys(path, keys, origin=(400_000, 500_000), size=30):
    """An int is a short key, a float or a list is doubles, and bytes are a text."""
    directory = [1, 1, 0, len(keys)]
    doubles = []
    text = b""
    for key, value in sorted(keys.items()):
        if isinstance(value, int):
            directory += [key, 0, 1, value]
        elif isinstance(value, bytes):
            directory += [key, 34737, len(value) + 1, len(text)]
            text += value + b"|"
        else:
            numbers = value if isinstance(value, list) else [value]
            directory += [key, 34736, len(numbers), len(doubles)]
            doubles += numbers
    tags = {
        **{tag: (SHORT, [1]) for tag in (256, 257, 259, 262, 277, 278, 279)},
        258: (SHORT, [8]),
        273: (LONG, [8]),
        33550: (DOUBLE, [size, size, 0]),
        33922: (DOUBLE, [0, 0, 0, *origin, 0]),
        34735: (SHORT, directory),
        34736: (DOUBLE, doubles),
        34737: (ASCII, text and text + b"\0"),
    }
    # The header, the pixel and the long values come first, and then the directory.
    body = b"\1\0"
    entries = []
    for tag, (kind, values) in sorted(tags.items()):
        if not values:
            continue
        letter = {SHORT: "H", LONG: "I", DOUBLE: "d", ASCII: "B"}[kind]
        data = struct.pack(f"<{len(values)}{letter}", *values)
        if len(data) > 4:
            offset = struct.pack("<I", 8 + len(body))
            body += data + b"\0" * (len(data) % 2)
            data = offset
        entries.append(struct.pack("<HHI4s", tag, kind, len(values), data))
    header = struct.pack("<2sHI", b"II", 42, 8 + len(body))
    path.write_bytes(header + body + struct.pack("<H", len(entries)) + b"".join(entries) + bytes(4))
    return path
