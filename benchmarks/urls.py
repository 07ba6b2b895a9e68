"""A raster behind a slow server, beside the same file on disk."""

from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import inputs
from benchmarks.harness import RELEASE, duration, measure, print_header, print_row
from tests.server import serving

DELAY = 0.05


def seconds(source: str | Path, output: Path, *options: str) -> float:
    output.unlink(missing_ok=True)
    return measure(RELEASE / "quadrel", "measure", source, "-o", output, *options).seconds


def run(scratch: Path) -> None:
    if not inputs.corpus():
        print("Skipped: QUADREL_CORPUS is not set")
        return
    land = inputs.folded("land", scratch)
    tables = scratch / "near.csv", scratch / "far.csv"
    print_header("`measure` on land", "From disk", "From the server", "Requests", "Of the bytes")
    with serving(land.parent) as server:
        server.delay = DELAY
        for name, options in (
            ("All", []),
            ("900 pixels square", ["--window", "5000,5000,900,900"]),
        ):
            near = partial(seconds, land, tables[0], *options)
            far = partial(seconds, f"{server.url}/{land.name}", tables[1], *options)
            times = np.median([[near(), far()] for _ in range(5)], axis=0)
            server.requests.clear()
            far()
            if tables[0].read_bytes() != tables[1].read_bytes():
                raise SystemExit("the tables differ")
            share = sum(request.sent for request in server.requests) / land.stat().st_size
            print_row(name, *map(duration, times), str(len(server.requests)), f"{share:.1%}")
