"""Buffers, distances, labels and painting on busy rasters, beside the tools that use arrays."""

import json
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import cc3d
import cv2
import numpy as np
import rasterio
import rasterio.features
from numpy.typing import NDArray

import quadrel
from benchmarks import inputs
from benchmarks.harness import RELEASE, duration, measure, print_header, print_row, timed_in_turns

Array = NDArray[Any]
SIDE = 5000
PAINTED_SIDE = 4000
SIEVE = 20
MASKS: dict[str, Callable[[Array], Array]] = {
    "land": lambda pixels: pixels == 10,
    "speckle": lambda pixels: pixels == 42,
    "cells": lambda pixels: pixels != 0,
}
# OpenCV's default border changes nothing, as black does for erosion and white for dilation.
BORDERS = {"dilate": "white", "erode": "black"}


@dataclass(frozen=True)
class Race:
    job: str
    peer: str
    theirs: Callable[[], Any]
    ours: Callable[[], Any]
    agree: Callable[[Any, Any], Any]

    def result(self) -> str:
        if not self.agree(self.theirs(), self.ours()):
            sys.exit(f"{self.job}: the result differs from that of {self.peer}")
        theirs, ours = timed_in_turns(self.theirs, self.ours)
        return f"{theirs / ours:.1f} ({duration(ours)})"


def disk(radius: int) -> Array:
    y, x = np.ogrid[-radius : radius + 1, -radius : radius + 1]
    return np.asarray(x * x + y * y <= radius * radius, np.uint8)


def same_within(margin: int, expected: Array, found: quadrel.Region) -> bool:
    """OpenCV's two steps do not see beyond the frame, so they differ near its edges."""
    inner = (slice(margin, SIDE - margin),) * 2
    return np.array_equal(expected[inner], found.to_numpy()[inner])


def on_the_mask(mask: Array) -> Iterator[Race]:
    region, image = quadrel.from_array(mask), mask.view(np.uint8)
    for name in ("dilate", "erode", "open", "close"):
        for radius in (1, 3, 10):
            operation = getattr(cv2, f"MORPH_{name.upper()}")
            yield Race(
                f"{name.capitalize()} by {radius}, tree to tree",
                "OpenCV",
                partial(cv2.morphologyEx, image, operation, disk(radius)),
                partial(getattr(region, name), radius, border=BORDERS.get(name, "white")),
                partial(same_within, 0 if name in BORDERS else 2 * radius),
            )
    yield Race(
        "Dilate by 1, array to array",
        "OpenCV",
        partial(cv2.dilate, image, disk(1)),
        lambda: quadrel.from_array(mask).dilate(1).to_numpy(),
        np.array_equal,
    )
    outside = (~mask).view(np.uint8)
    yield Race(
        "Distance, tree to array",
        "OpenCV",
        lambda: cv2.distanceTransform(outside, cv2.DIST_L2, cv2.DIST_MASK_PRECISE),
        region.distance,
        # OpenCV squares its coordinates in float32, which is not exact past 4,096.
        lambda theirs, ours: np.allclose(theirs[:, :3800], ours[:, :3800], rtol=1e-6),
    )


def on_the_values(pixels: Array) -> Iterator[Race]:
    def label() -> Any:
        return cc3d.connected_components(pixels, connectivity=4)

    yield Race(
        "`label`, array to array", "cc3d", label, lambda: quadrel.label(pixels), np.array_equal
    )
    yield Race(
        "Array to component table",
        "cc3d",
        lambda: cc3d.statistics(label(), no_slice_conversion=True),
        lambda: quadrel.from_array(pixels, 0).components(),
        lambda theirs, ours: np.array_equal(theirs["voxel_counts"][1:], ours["area"]),
    )
    yield Race(
        "Array to sieved tree",
        "GDAL",
        lambda: rasterio.features.sieve(pixels, SIEVE),
        lambda: quadrel.from_array(pixels).sieve(SIEVE, rule="gdal"),
        lambda theirs, ours: np.array_equal(theirs, ours.to_numpy()),
    )


def painting(name: str, scratch: Path) -> str:
    """The peer is given its features parsed, and writes no file."""
    raster = inputs.folded(name, scratch, PAINTED_SIDE)
    shapes, painted = scratch / f"{name}.geojson", scratch / "painted.tif"
    measure(RELEASE / "quadrel", "polygonize", raster, "-o", shapes)
    features = json.loads(shapes.read_text())["features"]
    pairs = [(feature["geometry"], feature["properties"]["value"]) for feature in features]
    with rasterio.open(raster) as file:
        grid = {"out_shape": file.shape, "transform": file.transform, "dtype": file.dtypes[0]}

    def agree(theirs: Array, _: object) -> bool:
        with rasterio.open(painted) as file:
            return np.array_equal(theirs, file.read(1))

    command: list[str | Path] = ["rasterize", shapes, "--like", raster, "-o", painted]
    return Race(
        "rasterize",
        "rasterio",
        lambda: rasterio.features.rasterize(pairs, **grid),
        lambda: measure(RELEASE / "quadrel", *command, "--overwrite"),
        agree,
    ).result()


def one_blob() -> Race:
    y, x = np.ogrid[-240:240, -320:320]
    mask = np.hypot(x, y) < 100 + 15 * np.sin(5 * np.arctan2(y, x))
    image = mask.view(np.uint8)
    return Race(
        "One blob in 640 by 480, array to first polygon",
        "OpenCV",
        lambda: cv2.findContours(image, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE),
        lambda: quadrel.from_array(mask).polygonize()[0],
        lambda theirs, ours: (
            cv2.countNonZero(cv2.drawContours(0 * image, theirs[0], -1, [1], cv2.FILLED))
            == ours["properties"]["area"]
        ),
    )


def run(scratch: Path) -> None:
    blob = one_blob()
    print(f"{blob.job}, times faster than {blob.peer}: {blob.result()}\n")
    if not inputs.corpus():
        return
    rows: dict[tuple[str, str], list[str]] = {}
    for name, pick in MASKS.items():
        with rasterio.open(inputs.folded(name, scratch, SIDE)) as file:
            pixels = file.read(1)
        for race in (*on_the_mask(pick(pixels)), *on_the_values(pixels)):
            rows.setdefault((race.job, race.peer), []).append(race.result())
    rows["`rasterize`, GeoJSON to GeoTIFF", "rasterio"] = [
        painting(name, scratch) for name in MASKS
    ]
    print_header("Times faster, and Quadrel's time", "Peer", *MASKS)
    for names, results in rows.items():
        print_row(*names, *results)
