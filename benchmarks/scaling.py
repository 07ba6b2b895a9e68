"""What a second thread gives, and the worst cases beside GDAL."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pyogrio
import rasterio
from numpy.typing import NDArray

from benchmarks import inputs
from benchmarks.harness import RELEASE, duration, gdal_seconds, measure, print_header, print_row

WORST: dict[str, Callable[[int], NDArray[Any]]] = {
    "noise of 2 values": lambda side: np.random.default_rng(1).integers(
        2, size=(side, side), dtype="u1"
    ),
    "checkerboard": lambda side: (np.indices((side, side)).sum(0) % 2).astype("u1"),
    "all labels distinct": lambda side: np.arange(side**2, dtype="i4").reshape(side, side),
}


def seconds(command: str, raster: Path, output: Path, *options: str) -> float:
    output.unlink(missing_ok=True)
    return measure(RELEASE / "quadrel", command, raster, "-o", output, *options).seconds


def threads(name: str, raster: Path, command: str, output: Path) -> None:
    once = partial(seconds, command, raster, output, "--threads")
    one, two = np.median([[once("1"), once("2")] for _ in range(15)], axis=0)
    print_row(
        f"`{command}` to `{output.suffix}`, {name}",
        duration(one),
        duration(two),
        f"{one / two:.2f}",
    )


def worst(name: str, scratch: Path) -> None:
    raster, ours, theirs = scratch / "in.tif", scratch / "ours.gpkg", scratch / f"{name}.gpkg"
    times = []
    for side in (2000, 1000):
        data, place = WORST[name](side), rasterio.Affine(1, 0, 0, 0, -1, side)
        with rasterio.open(raster, "w", "GTiff", side, side, 1, None, place, data.dtype) as file:
            file.write(data, 1)
        times.append(median(seconds("polygonize", raster, ours) for _ in range(3)))
    gdal = gdal_seconds(raster, theirs)
    count, expected = (pyogrio.read_info(path)["features"] for path in (ours, theirs))
    if count != expected:
        sys.exit(f"{name}: {count} polygons, where GDAL has {expected}")
    large, small = times
    print_row(
        name,
        f"{count:,}",
        duration(gdal),
        duration(small),
        f"{gdal / small:.1f}",
        f"{large / small:.1f}",
    )


def run(scratch: Path) -> None:
    large = {"land": inputs.folded("land", scratch)} if inputs.corpus() else {}
    large["world"] = inputs.WORLD
    print_header("From file to file", "One thread", "Two", "Gain")
    for name, raster in large.items():
        threads(name, raster, "polygonize", scratch / "a.gpkg")
        threads(name, raster, "polygonize", scratch / "a.parquet")
        threads(name, raster, "components", scratch / "a.csv")
    print("\nThe worst cases, of a million pixels, from GeoTIFF to GeoPackage:\n")
    print_header("Input", "Polygons", "GDAL", "Quadrel", "Times faster", "Growth")
    for name in WORST:
        worst(name, scratch)
