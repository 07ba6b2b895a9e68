"""Nearest land beside SciPy, and nearest points beside rstar and kiddo. All on one thread."""

import sys
from pathlib import Path

import numpy as np
import rasterio
import scipy
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from benchmarks import inputs
from benchmarks.harness import duration, native, print_header, print_row, timed

QUERIES = 100_000
Points = NDArray[np.float64]


def coast_and_sea() -> tuple[Points, Points]:
    """The centres of the world's coast pixels, and random points at sea, in pixels."""
    with rasterio.open(inputs.WORLD) as file:
        land = file.read(1).view(bool)
    inland = land.copy()
    inland[1:] &= land[:-1]
    inland[:-1] &= land[1:]
    inland[:, 1:] &= land[:, :-1]
    inland[:, :-1] &= land[:, 1:]
    coast = np.argwhere(land ^ inland)[:, ::-1].astype(np.float64) + 0.5
    anywhere = np.random.default_rng(1).random((2 * QUERIES, 2)) * land.shape[::-1]
    columns, rows = anywhere.astype(int).T
    return coast, anywhere[~land[rows, columns]][:QUERIES]


def save(path: Path, points: Points) -> Path:
    points.tofile(path)
    return path


def nearest_land(scratch: Path, coast: Points, sea: Points) -> None:
    answers = scratch / "answers"
    [row] = native("nearest-pixels", inputs.WORLD, save(scratch / "queries", sea), answers)
    build, tree = timed(lambda: cKDTree(coast))
    query, (distances, _) = timed(lambda: tree.query(sea))
    if not np.allclose(np.fromfile(answers), distances, rtol=1e-12, atol=0):
        sys.exit("the distances to land differ from SciPy's")

    print(f"Nearest land for {len(sea):,} points at sea, beside SciPy {scipy.__version__}:\n")
    print_header("Index", "Build", "Query", "Both", "Times faster")
    theirs = f"cKDTree on {len(coast):,} coast pixels"
    for name, times in {theirs: [build, query], "Quadrel": [*map(float, row)]}.items():
        ratio = (build + query) / sum(times)
        print_row(name, *map(duration, [*times, sum(times)]), f"{ratio:.1f}")


def nearest_points(scratch: Path, coast: Points, sea: Points) -> None:
    rng = np.random.default_rng(2)
    centres, spreads = rng.random((200, 2)), 10 ** rng.uniform(-4, -1.5, (200, 1))
    cluster = rng.integers(200, size=1_000_000 + QUERIES)
    clustered = centres[cluster] + spreads[cluster] * rng.standard_normal((len(cluster), 2))
    cases = {
        "uniform": (rng.random((1_000_000, 2)), rng.random((QUERIES, 2))),
        "clustered": (clustered[QUERIES:], clustered[:QUERIES]),
        "coast, from the sea": (coast, sea),
    }
    print("\nNearest points:\n")
    print_header("Points and library", "Build", "Nearest", "10 nearest")
    for case, (points, queries) in cases.items():
        files = save(scratch / "points", points), save(scratch / "queries", queries)
        for library, *times in native("nearest-points", *files):
            print_row(f"{case}: {library}", *(duration(float(time)) for time in times))


def run(scratch: Path) -> None:
    coast, sea = coast_and_sea()
    nearest_land(scratch, coast, sea)
    nearest_points(scratch, coast, sea)
