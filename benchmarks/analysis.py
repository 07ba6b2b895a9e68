"""Algebra, sieve, dilation and crosstab beside their peers, and their peak memory."""

import sys
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import rasterio
import rasterio.features
from numpy.typing import NDArray
from pyroaring import BitMap

from benchmarks import inputs
from benchmarks.harness import (
    RELEASE,
    duration,
    measure,
    megabytes,
    native,
    print_header,
    print_row,
    timed,
)

Pixels = NDArray[np.uint8]
SHIFT = (37, 23)
PEERS = ["pyroaring", "opencv-python-headless", "rasterio", "numpy"]


def read(path: Path) -> tuple[Pixels, float | None]:
    with rasterio.open(path) as file:
        return file.read(1), file.nodata


def ours(*arguments: str | Path) -> list[list[str]]:
    return native(*arguments, threads=0)


def report(job: str, peer: str, their_time: float, answer: list[int], row: list[str]) -> None:
    if [int(cell) for cell in row[1:]] != answer:
        sys.exit(f"{job}: Quadrel gives {row[1:]}, and {peer} gives {answer}")
    print_row(
        job,
        peer,
        duration(their_time),
        duration(float(row[0])),
        f"{their_time / float(row[0]):.1f}",
    )


def bitmap(mask: Pixels) -> BitMap:
    flat = np.concatenate([np.zeros(1, np.uint8), mask.ravel(), np.zeros(1, np.uint8)])
    result = BitMap()
    for start, end in np.flatnonzero(flat[1:] != flat[:-1]).reshape(-1, 2).tolist():
        result.add_range(start, end)
    result.run_optimize()
    return result


def algebra(land: Pixels) -> None:
    dx, dy = SHIFT
    a, b = bitmap(land), bitmap(np.pad(land[:-dy, :-dx], ((dy, 0), (dx, 0))))
    jobs: dict[str, Callable[[], BitMap]] = {"Union": lambda: a | b, "Intersection": lambda: a & b}
    for (name, job), row in zip(
        jobs.items(), ours("algebra", inputs.WORLD, str(dx), str(dy)), strict=True
    ):
        seconds, result = timed(job)
        report(f"{name}, world and a shifted copy", "CRoaring", seconds, [len(result)], row)


def sieve(name: str, path: Path) -> None:
    pixels, _ = read(path)
    seconds, sieved = timed(partial(rasterio.features.sieve, pixels, 20))
    changed = sieved[sieved != pixels]
    report(
        f"Sieve, {name}",
        "GDAL",
        seconds,
        [len(changed), changed.sum(dtype=int)],
        *ours("sieve", path),
    )


def dilate(land: Pixels) -> None:
    y, x = np.mgrid[-25:26, -25:26]
    ways = [
        lambda: cv2.dilate(land, (x * x + y * y <= 625).astype(np.uint8)),
        lambda: cv2.distanceTransform(1 - land, cv2.DIST_L2, cv2.DIST_MASK_PRECISE) <= 25,
    ]
    runs = [(seconds, np.count_nonzero(result)) for seconds, result in map(timed, ways)]
    report(
        "Dilate by 25, world",
        "OpenCV",
        min(runs)[0],
        [int(runs[0][1])],
        *ours("dilate", inputs.WORLD),
    )


def crosstab(later: Path) -> None:
    earlier = later.with_name(later.name.replace("2021", "2020"))
    a, b = read(earlier)[0], read(later)[0]

    def count() -> Any:
        # Bands of rows keep the pairs in the cache, which is several times faster than one call.
        bands = (a[y : y + 8].astype(np.uint16) << 8 | b[y : y + 8] for y in range(0, len(a), 8))
        return sum(np.bincount(band.ravel(), minlength=1 << 16) for band in bands)

    seconds, counts = timed(count)
    present = counts.reshape(256, 256)[1:, 1:]
    report(
        "Crosstab, São Tomé pair",
        "NumPy",
        seconds,
        present[present > 0].tolist(),
        *ours("crosstab", earlier, later),
    )


def commands(scratch: Path, rasters: dict[str, Path]) -> None:
    print("\nWhole commands, from file to file:\n")
    print_header("Command", *(f"{name}{suffix}" for name in rasters for suffix in ("", ", peak")))
    for command in [
        "union {}",
        "components",
        "crosstab {}",
        "sieve --min-area 20 --rule gdal --nodata none",
        "dilate --radius 25",
        "distance",
    ]:
        name, *options = command.split()
        output = scratch / ("out.csv" if name in ("components", "crosstab") else "out.tif")
        cells = []
        for path in rasters.values():
            output.unlink(missing_ok=True)
            usage = measure(
                RELEASE / "quadrel",
                name,
                path,
                *(word.format(path) for word in options),
                "-o",
                output,
            )
            cells += [duration(usage.seconds), megabytes(usage.peak_bytes)]
        print_row(f"`{command.removesuffix(' {}')}`", *cells)


def run(scratch: Path) -> None:
    rasters = {"world": inputs.WORLD} | inputs.corpus()
    rasters.pop("New Guinea", None)
    print(f"Operations, beside {', '.join(f'{peer} {version(peer)}' for peer in PEERS)}:\n")
    print_header("Job", "Peer", "Its time", "Quadrel", "Times faster")
    land, _ = read(inputs.WORLD)
    algebra(land)
    for name, path in rasters.items():
        sieve(name, path)
    dilate(land)
    if "São Tomé" in rasters:
        crosstab(rasters["São Tomé"])
    commands(scratch, {name: rasters[name] for name in ["world", "São Tomé"] if name in rasters})

    print("\nA disk of radius 100,000 in a frame of 2^24 pixels a side:\n")
    print_header("Dilating a pixel", "Xor and invert", "Components", "Measure", "Polygons")
    print_row(*(duration(float(cell)) for cell in ours("huge-disk")[0]))
