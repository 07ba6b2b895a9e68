"""From NumPy arrays, through the Python package, beside contourrs, rasterio, OpenCV and cc3d."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import cc3d
import contourrs
import cv2
import numpy as np
import pyarrow
import rasterio
import rasterio.features
from numpy.typing import NDArray

import quadrel
from benchmarks import inputs
from benchmarks.harness import duration, print_header, print_row, timed

Array = NDArray[Any]


def load(path: Path) -> tuple[Array, float | None]:
    with rasterio.open(path) as file:
        return file.read(1), file.nodata


def race(name: str, peer: str, theirs: Callable[[], Any], ours: Callable[[], Any]) -> None:
    """Both sides give the number of features of each value, and must agree."""
    (their_time, expected), (our_time, found) = timed(theirs), timed(ours)
    if Counter(np.asarray(expected).tolist()) != Counter(np.asarray(found).tolist()):
        sys.exit(f"{name}: the result differs from that of {peer}")
    print_row(name, peer, duration(their_time), duration(our_time), f"{their_time / our_time:.1f}")


def to_arrow(name: str, array: Array, nodata: float | None) -> None:
    mask = None if nodata is None else array != nodata
    race(
        name,
        "contourrs",
        lambda: contourrs.shapes_arrow(array, mask=mask)["value"],
        lambda: pyarrow.table(quadrel.from_array(array, nodata).polygonize())["value"],
    )


def to_shapes(name: str, array: Array, nodata: float | None) -> None:
    mask = None if nodata is None else array != nodata

    def values(pairs: Iterable[tuple[Any, float]]) -> list[float]:
        return [value for _, value in pairs]

    race(
        name,
        "rasterio",
        lambda: values(rasterio.features.shapes(array, mask)),
        lambda: values(quadrel.shapes(array, mask)),
    )


def to_table(name: str, array: Array, nodata: float | None) -> None:
    """The peers take 0 for background, so we do too. OpenCV takes only masks."""

    def with_cc3d() -> Any:
        labels = cc3d.connected_components(array, connectivity=4)
        return cc3d.statistics(labels, no_slice_conversion=True)["voxel_counts"][1:]

    def with_opencv() -> Any:
        return cv2.connectedComponentsWithStats(array, connectivity=4)[2][1:, cv2.CC_STAT_AREA]

    peers = {"cc3d": with_cc3d} | ({"OpenCV": with_opencv} if array.max() == 1 else {})
    peer = min(peers, key=lambda name: timed(peers[name])[0]) if len(peers) > 1 else "cc3d"
    race(name, peer, peers[peer], lambda: quadrel.from_array(array, 0).components()["area"])


def basics(world: Array) -> None:
    """Building and looking up, beside the least that NumPy needs for the same pixels."""
    rng = np.random.default_rng(1)
    y, x = (rng.integers(side, size=4_000_000) for side in world.shape)
    land = quadrel.from_array(world.view(bool))
    print_header("On world", "Peer", "Peer's time", "Quadrel", "Times faster")
    race(
        "Build the tree",
        "one pass, `max`",
        lambda: [world.max()],
        lambda: quadrel.from_array(world, 0).values,
    )
    race("4 million look-ups", "indexing", lambda: world[y, x], lambda: land.sample(x, y))


def run(scratch: Path) -> None:
    rasters = {name: load(path) for name, path in inputs.corpus().items()}
    rasters |= {"coast": (inputs.coastline(), 0), "world": load(inputs.WORLD)}
    busy = {name: load(path) for name, path in inputs.busy(scratch).items()}
    small = {name: load(path) for name, path in inputs.nuclei().items()}
    jobs = [
        (f"polygons in Arrow, beside contourrs {version('contourrs')}", to_arrow, busy | rasters),
        (f"GeoJSON-like shapes, beside rasterio {rasterio.__version__}", to_shapes, rasters),
        (
            f"a component table, beside cc3d {version('connected-components-3d')} "
            f"or OpenCV {version('opencv-python-headless')}",
            to_table,
            busy | rasters | small,
        ),
    ]
    for title, job, arrays in jobs:
        print(f"From an array to {title}:\n")
        print_header("Input", "Peer", "Peer's time", "Quadrel", "Times faster")
        for name, (array, nodata) in arrays.items():
            job(name, array, nodata)
        print()
    basics(rasters["world"][0])
