"""Simplification beside GDAL and GEOS, and the native format."""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import pyogrio
import rasterio
import rasterio.shutil
import shapely

import quadrel
from benchmarks import inputs
from benchmarks.harness import (
    RELEASE,
    duration,
    gdal_seconds,
    measure,
    print_header,
    print_row,
    timed,
)

COMMAND = RELEASE / "quadrel"


def simplify(name: str, raster: Path, scratch: Path) -> None:
    ours, theirs = scratch / f"quadrel {name}.gpkg", scratch / f"gdal {name}.gpkg"
    tracing = gdal_seconds(raster, theirs)
    with rasterio.open(raster) as file:
        tolerance = 2 * file.res[0]
    exact = shapely.from_wkb(pyogrio.raw.read(theirs)[2])
    thinning, simple = timed(lambda: shapely.coverage_simplify(exact, tolerance))
    arguments: list[str | Path] = [
        "polygonize",
        raster,
        "--simplify",
        "2",
        "-o",
        ours,
        "--overwrite",
    ]
    seconds = sorted(measure(COMMAND, *arguments).seconds for _ in range(5))[2]
    found = shapely.from_wkb(pyogrio.raw.read(ours)[2])
    if len(found) != len(exact) or not shapely.is_valid(found).all():
        sys.exit(f"{name}: the simplified polygons are wrong")
    counts = [shapely.get_num_coordinates(shapes).sum() for shapes in (exact, simple, found)]
    shares = (f"{count / counts[0]:.1%}" for count in counts[1:])
    both = tracing + thinning
    print_row(name, *shares, duration(both), duration(seconds), f"{both / seconds:.1f}")


def stored(name: str, raster: Path, scratch: Path) -> None:
    native, plain = scratch / f"{name}.qdr", scratch / f"{name}.tif"
    quadrel.read(raster).write(native)
    rasterio.shutil.copy(
        raster, plain, compress="deflate", tiled=True, blockxsize=512, blockysize=512
    )
    # The two take turns, so that both meet the same machine.
    rounds = [[timed(partial(quadrel.read, path))[0] for path in (plain, native)] for _ in range(5)]
    theirs, ours = np.median(rounds, axis=0)
    if quadrel.read(native) != quadrel.read(plain):
        sys.exit(f"{name}: the two files differ")
    sizes = (f"{path.stat().st_size:,}" for path in (plain, native))
    print_row(name, *sizes, duration(theirs), duration(ours), f"{theirs / ours:.1f}")


def run(scratch: Path) -> None:
    corpus = inputs.corpus()
    print("The native format, beside a Deflate GeoTIFF:\n")
    print_header("Input", "GeoTIFF bytes", ".qdr bytes", "GeoTIFF", ".qdr", "Times faster")
    for name, raster in ({"world": inputs.WORLD} | corpus).items():
        stored(name, raster, scratch)
    if not corpus:
        return
    print(f"\nSimplifying by 2 pixels, beside GDAL and GEOS {shapely.geos_version_string}:\n")
    print_header("Input", "GEOS keeps", "Quadrel keeps", "GDAL and GEOS", "Quadrel", "Times faster")
    for name in ("New Guinea", "NLCD"):
        simplify(name, corpus[name], scratch)
