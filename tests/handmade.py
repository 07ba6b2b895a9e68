"""TIFF and .aux.xml files put together by hand, so that a test can get any part wrong."""

import struct

BYTE, ASCII, SHORT, LONG, RATIONAL, SSHORT, SLONG, FLOAT, DOUBLE = 1, 2, 3, 4, 5, 8, 9, 11, 12
CODES = {BYTE: "B", SHORT: "H", LONG: "I", SSHORT: "h", SLONG: "i", FLOAT: "f", DOUBLE: "d"}
WIDTH, HEIGHT, BITS, COMPRESSION, PHOTOMETRIC = 256, 257, 258, 259, 262
OFFSETS, SAMPLES, ROWS, COUNTS, PLANAR = 273, 277, 278, 279, 284
PREDICTOR, COLOR_MAP, EXTRA_SAMPLES, SAMPLE_FORMAT = 317, 320, 338, 339
METADATA, NODATA = 42112, 42113


def tiff(pixels, changes=None, strips=None, next_directory=0, repeated=()):
    """One band, in one strip unless `strips` gives their bytes.

    `changes` maps a tag to None, which leaves it out; to text; to a type and its numbers; or to
    a type, a count and an offset, which are written as they are. `repeated` holds more entries.
    """
    strips = strips or [pixels.tobytes()]
    offsets = [8 + sum(map(len, strips[:index])) for index in range(len(strips))]
    tags = {
        WIDTH: (LONG, [pixels.shape[1]]),
        HEIGHT: (LONG, [pixels.shape[0]]),
        BITS: (SHORT, [8 * pixels.itemsize]),
        COMPRESSION: (SHORT, [1]),
        PHOTOMETRIC: (SHORT, [1]),
        OFFSETS: (LONG, offsets),
        SAMPLES: (SHORT, [1]),
        ROWS: (LONG, [-(-pixels.shape[0] // len(strips))]),
        COUNTS: (LONG, [len(strip) for strip in strips]),
        SAMPLE_FORMAT: (SHORT, [1 + "uif".index(pixels.dtype.kind)]),
    } | (changes or {})
    body = b"".join(strips)
    entries = []
    for tag, field in [*sorted(tags.items()), *repeated]:
        if field is None:
            continue
        if isinstance(field, str):
            kind, count, data = ASCII, len(field) + 1, field.encode("latin-1") + b"\0"
        elif len(field) == 2:
            kind, count = field[0], len(field[1])
            data = struct.pack(f"<{count}{CODES[kind]}", *field[1])
        else:
            kind, count, data = field[0], field[1], struct.pack("<I", field[2])
        if len(data) > 4:
            body, data = body + data, struct.pack("<I", 8 + len(body))
        entries.append(struct.pack("<HHI4s", tag, kind, count, data))
    directory = struct.pack("<H", len(entries)) + b"".join(entries)
    start = b"II*\0" + struct.pack("<I", 8 + len(body))
    return start + body + directory + struct.pack("<I", next_directory)


def auxiliary(raster, content):
    """Writes the raster's .aux.xml."""
    raster.with_name(raster.name + ".aux.xml").write_text(f"<PAMDataset>{content}</PAMDataset>")


def band(number, content):
    return f'<PAMRasterBand band="{number}">{content}</PAMRasterBand>'
