"""Class areas by zone beside exactextract, and landscape metrics beside pylandstats."""

import sys
from pathlib import Path

import exactextract
import geopandas
import numpy as np
import pandas
import pylandstats
import rasterio
import shapely

from benchmarks import inputs
from benchmarks.harness import RELEASE, duration, measure, print_header, print_row, timed

ZONES = [("land", 50), ("land", 5000), ("land", 100_000), ("speckle", 5000)]

# The second has ten times the pixels.
SIDES = (3000, 9487)
PLAIN_METRICS = {
    "ca": "total_area",
    "pland": "proportion_of_landscape",
    "np": "number_of_patches",
    "pd": "patch_density",
    "lpi": "largest_patch_index",
    "te": "total_edge",
    "ed": "edge_density",
    "lsi": "landscape_shape_index",
    "mesh": "effective_mesh_size",
    "area_mn": "area_mn",
    "para_mn": "perimeter_area_ratio_mn",
    "shape_mn": "shape_index_mn",
    "frac_mn": "fractal_dimension_mn",
}


def write_zones(raster: Path, count: int, path: Path) -> Path:
    """The Voronoi cells of seeded points, which tile the raster."""
    with rasterio.open(raster) as file:
        frame = shapely.box(*file.bounds)
        points = np.random.default_rng(0).uniform(file.bounds[:2], file.bounds[2:], (count, 2))
        cells = shapely.voronoi_polygons(shapely.multipoints(points), extend_to=frame)
        zones = geopandas.GeoSeries(shapely.get_parts(cells), crs=file.crs)
    zones.intersection(frame).to_file(path)
    return path


def extract(raster: Path, zones: Path, output: Path) -> None:
    operations = ["unique", "frac", "count"]
    table = exactextract.exact_extract(
        str(raster), geopandas.read_file(zones), operations, output="pandas"
    )
    table = table.explode(["unique", "frac"]).rename(columns={"unique": "value"})
    table["zone"] = table.index + 1
    table.assign(area=table["frac"] * table["count"]).to_csv(output, index=False)


def seconds_of(*arguments: str | Path) -> float:
    """The median of five runs of the command."""
    command = [RELEASE / "quadrel", *arguments, "--overwrite", "--quiet"]
    return float(np.median([measure(*command).seconds for _ in range(5)]))


def race_zones(raster: Path, count: int, scratch: Path) -> list[str]:
    zones = write_zones(raster, count, scratch / f"{raster.stem}{count}.gpkg")
    outputs = [scratch / "theirs.csv", scratch / "ours.csv"]
    theirs, _ = timed(lambda: extract(raster, zones, outputs[0]))
    ours = seconds_of("zonal", raster, zones, "-o", outputs[1])
    tables = [pandas.read_csv(path).dropna(subset="value") for path in outputs]
    areas = pandas.concat([table.set_index(["zone", "value"])["area"] for table in tables], axis=1)
    expected, found = areas.fillna(0).to_numpy().T
    if not np.allclose(found, expected, rtol=1e-5, atol=1e-6):
        sys.exit(f"{raster.stem}, {count} zones: the areas differ from those of exactextract")
    return ["exactextract", duration(theirs), duration(ours), f"{theirs / ours:.0f}"]


def race_metrics(raster: Path, output: Path) -> list[str]:
    # pylandstats takes pixels that are nearly square for squares, and rounds odd areas wrongly.
    with rasterio.open(raster, "r+") as file:
        file.transform = rasterio.transform.from_origin(file.bounds.left, file.bounds.top, 30, 30)
    names = list(PLAIN_METRICS.values())
    theirs, expected = timed(
        lambda: pylandstats.Landscape(raster).compute_class_metrics_df(metrics=names)
    )
    ours = seconds_of("landscape", raster, "--metrics", ",".join(PLAIN_METRICS), "-o", output)
    if not np.allclose(pandas.read_csv(output)[list(PLAIN_METRICS)], expected, rtol=1e-4):
        sys.exit("the metrics differ from those of pylandstats")
    return ["pylandstats", duration(theirs), duration(ours), f"{theirs / ours:.0f}"]


def run(scratch: Path) -> None:
    if not (rasters := inputs.busy(scratch)):
        return
    print_header("Job", "Peer", "Its time", "Quadrel", "Times faster")
    for name, count in ZONES:
        print_row(f"`zonal`, {name}, {count:,} zones", *race_zones(rasters[name], count, scratch))
    table = scratch / "metrics.csv"
    speckle = inputs.folded("speckle", scratch, SIDES[0])
    print_row(f"`landscape`, {len(PLAIN_METRICS)} class metrics", *race_metrics(speckle, table))
    print()
    print_header("Speckle", "All class metrics", "`polygonize`", "Ratio")
    for side in SIDES:
        speckle = inputs.folded("speckle", scratch, side)
        metrics = seconds_of("landscape", speckle, "-o", table)
        polygons = seconds_of("polygonize", speckle, "-o", scratch / "out.gpkg")
        print_row(
            f"{side:,} square", duration(metrics), duration(polygons), f"{metrics / polygons:.1f}"
        )
