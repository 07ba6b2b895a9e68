"""A whole tile of land, and a mosaic of such tiles, in bounded memory."""

import contextlib
import sqlite3
import sys
from pathlib import Path

import pyarrow.parquet

from benchmarks import inputs
from benchmarks.harness import (
    RELEASE,
    Usage,
    duration,
    gdal_polygonize,
    measure,
    megabytes,
    print_header,
    print_row,
)

ROUNDS = 3
ACROSS = 4
TILE_PIXELS = inputs.FOLDS["land tile"].side ** 2
BOUNDED = ["--memory-limit", "300MB", "--max-vertices", "100000"]
THINNED = ["--sieve", "10", "--simplify", "1", "--memory-limit", "1GB"]


def area_in(path: Path) -> int:
    if path.suffix == ".parquet":
        return int(pyarrow.parquet.read_table(path, columns=["area"])["area"].to_numpy().sum())
    with contextlib.closing(sqlite3.connect(path)) as db:
        return int(db.execute(f"SELECT sum(area) FROM {path.stem}").fetchone()[0])


def polygons_by_value(geopackage: Path) -> list[tuple[int, int]]:
    with contextlib.closing(sqlite3.connect(geopackage)) as db:
        [layer] = db.execute("SELECT table_name FROM gpkg_geometry_columns").fetchone()
        return db.execute(f"SELECT value, count(*) FROM {layer} GROUP BY 1 ORDER BY 1").fetchall()


def check_against_gdal(tile: Path, gdals: Path, ours: Path) -> None:
    measure(RELEASE / "quadrel", "polygonize", tile, "-o", ours)
    if polygons_by_value(ours) != polygons_by_value(gdals):
        sys.exit("the land tile's polygons differ from GDAL's")
    ours.unlink()
    gdals.unlink()


def polygonize(source: Path, output: Path, pixels: int, *options: str) -> Usage:
    usage = measure(RELEASE / "quadrel", "polygonize", source, "-o", output, *options)
    if area_in(output) != pixels:
        sys.exit(f"the polygons of {source} do not cover it")
    output.unlink()
    return usage


def report(job: str, runs: list[Usage], pixels: int, gdal_pace: float | None) -> None:
    seconds = sorted(usage.seconds for usage in runs)[len(runs) // 2]
    print_row(
        job,
        duration(seconds),
        f"{seconds / pixels * 1e9:.1f} ns",
        f"{gdal_pace * pixels / seconds:.1f}" if gdal_pace else "",
        megabytes(max(usage.peak_bytes for usage in runs)),
    )


def run(scratch: Path) -> None:
    if not inputs.corpus():
        return
    tile = inputs.folded("land tile", scratch)
    parquet = scratch / "out.parquet"
    geopackage = scratch / "out.gpkg"
    gdal = gdal_polygonize(tile, scratch / "gdal.gpkg")
    check_against_gdal(tile, scratch / "gdal.gpkg", geopackage)
    gdal_pace = gdal.seconds / TILE_PIXELS

    jobs = {
        "To GeoPackage": (geopackage, []),
        "To GeoParquet": (parquet, []),
        f"To GeoParquet, `{' '.join(BOUNDED)}`": (parquet, BOUNDED),
        f"To GeoPackage, `{' '.join(THINNED)}`": (geopackage, THINNED),
    }
    # The jobs take turns, so that all meet the same machine.
    runs: dict[str, list[Usage]] = {job: [] for job in jobs}
    for _ in range(ROUNDS):
        for job, (output, options) in jobs.items():
            runs[job].append(polygonize(tile, output, TILE_PIXELS, *options))

    print_header("The land tile", "Time", "A pixel", "Times faster than GDAL", "Peak")
    report("GDAL, to GeoPackage", [gdal], TILE_PIXELS, None)
    for job, own in runs.items():
        report(job, own, TILE_PIXELS, gdal_pace)
    pixels = ACROSS**2 * TILE_PIXELS
    mosaic = polygonize(
        inputs.repeated(tile, ACROSS, scratch / "tiles"), geopackage, pixels, *THINNED
    )
    report(f"The same on a mosaic of {ACROSS**2} tiles", [mosaic], pixels, gdal_pace)
    measures = [measure(RELEASE / "quadrel", "measure", tile) for _ in range(ROUNDS)]
    report("`measure`", measures, TILE_PIXELS, None)
