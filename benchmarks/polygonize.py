"""From GeoTIFF to GeoPackage, beside GDAL."""

import sys
from pathlib import Path
from statistics import median

import numpy as np
import pyogrio
import rasterio
import shapely
from numpy.typing import NDArray

from benchmarks import inputs
from benchmarks.harness import (
    RELEASE,
    duration,
    gdal_polygonize,
    measure,
    megabytes,
    print_header,
    print_row,
)

ROUNDS = 3
OUR_RUNS_IN_A_ROUND = 3


def fingerprints(path: Path, raster: Path) -> NDArray[np.int64]:
    """Each polygon's value, rings, box, area and perimeter in pixels, in sorted order."""
    _, _, geometry, [values] = pyogrio.raw.read(path, columns=["value"])
    with rasterio.open(raster) as file:
        to_pixels = np.reshape((~file.transform)[:6], (2, 3))
    shapes = shapely.transform(
        shapely.from_wkb(geometry), lambda xy: np.rint(xy @ to_pixels[:, :2].T + to_pixels[:, 2])
    )
    measures = [shapely.get_num_interior_rings, shapely.bounds, shapely.area, shapely.length]
    rows = np.column_stack([values, *(measure(shapes) for measure in measures)]).astype(np.int64)
    return np.asarray(rows[np.lexsort(rows.T)])


def compare(name: str, raster: Path, scratch: Path) -> None:
    our_file, their_file = scratch / "quadrel.gpkg", scratch / "gdal.gpkg"
    ours, theirs = [], []
    for _ in range(ROUNDS):
        theirs.append(gdal_polygonize(raster, their_file))
        for _ in range(OUR_RUNS_IN_A_ROUND):
            our_file.unlink(missing_ok=True)
            ours.append(measure(RELEASE / "quadrel", "polygonize", raster, "-o", our_file))

    polygons = fingerprints(our_file, raster)
    if not np.array_equal(polygons, fingerprints(their_file, raster)):
        sys.exit(f"{name}: the polygons differ from GDAL's")
    with rasterio.open(raster) as file:
        pixels = file.width * file.height
    our_time = median(usage.seconds for usage in ours)
    their_time = median(usage.seconds for usage in theirs)
    print_row(
        name,
        f"{pixels / 1e6:,.1f}",
        f"{len(polygons):,}",
        duration(their_time),
        duration(our_time),
        f"{their_time / our_time:.1f}",
        *(megabytes(max(usage.peak_bytes for usage in runs)) for runs in (theirs, ours)),
    )


def run(scratch: Path) -> None:
    rasters = inputs.busy(scratch) | inputs.corpus()
    rasters |= inputs.coastlines(scratch) | {"world": inputs.WORLD}
    print(f"GeoTIFF to GeoPackage, beside GDAL {rasterio.__gdal_version__}:\n")
    print_header(
        "Input", "Mpx", "Polygons", "GDAL", "Quadrel", "Times faster", "GDAL peak", "Quadrel peak"
    )
    for name, raster in rasters.items():
        compare(name, raster, scratch)
