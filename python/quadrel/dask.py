"""Quadrel on Dask, for rasters that one machine is too slow or too small for.

Each function runs on the current scheduler, which is a `distributed.Client` if there is one, and
returns when it is done. Each chunk is split into finished components and those that touch a cut.
Only the second kind travels, and neighbouring chunks are joined in pairs, as a tree.

A source is a Dask array, an xarray or another 2-D array, or the path of a raster file that every
worker can read. The options are:

    chunks: The side of a tile, or its height and width. A Dask array keeps its own by default.
    nodata, transform, crs: As for `quadrel.from_array`. A rioxarray's own are the default.
    select, merge, band, window, memory_limit: For a file, as for `quadrel.read`.

A component's id is the place of its first pixel, y * width + x + 1, whatever the chunks.
"""

import functools
import os
import pathlib
import shutil
import uuid
import warnings
from typing import Any

import numpy as np

from quadrel import _arguments, _loading, _native, _tiles
from quadrel._arguments import Connectivity, Path, Table
from quadrel._label_map import LabelMap
from quadrel._region import Region

__all__ = ["build", "components", "measure", "polygonize"]

_REDUCTIONS: dict[str | None, np.ufunc] = {
    "key": np.minimum,
    "sum": np.add,
    "least": np.minimum,
    "greatest": np.maximum,
}


def build(source: Any, **options: Any) -> Region | LabelMap:
    """Builds one tree in this process. The workers read the pixels, and send small trees."""
    tiles = _tiles.cut(source, **options)
    places = tiles.places()
    rasters = _tiles.dask.compute(*(tiles.tile(*place) for place in places))
    pairs = [(own._tree, tiles.origin(*place)) for own, place in zip(rasters, places, strict=True)]
    return _loading.wrap(_native.mosaic(tiles.grid._tree, pairs))


def _components(part: _native.Part, name: str) -> Table:
    return part.components()


def _measure(part: _native.Part, name: str) -> Table:
    return part.measure()


def _gather(source: Any, options: dict[str, Any], connectivity: int, find: Any, key: str) -> Table:
    """The rows of all parts, sorted by one column."""
    tiles = _tiles.cut(source, **options)
    if warning := tiles.grid._tree.area_warning():
        warnings.warn(_native.with_keywords(warning), stacklevel=3)
    tables = tiles.handle_components(connectivity, find)
    if any(table["value"].dtype == np.uint64 for table in tables):
        tables = tuple(table | {"value": table["value"].astype(np.uint64)} for table in tables)
    rows = {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}
    order = np.argsort(rows[key], kind="stable")
    return {name: column[order] for name, column in rows.items()}


def components(source: Any, connectivity: Connectivity = 4, **options: Any) -> Table:
    """As `LabelMap.components`, in the same order but with the ids of work in tiles.

    The table must fit in this process.
    """
    return _gather(source, options, connectivity, _components, "id")


def measure(source: Any, connectivity: Connectivity = 4, **options: Any) -> Table:
    """As `LabelMap.measure`."""
    rows = _gather(source, options, connectivity, _measure, "value")
    starts = np.unique(rows["value"], return_index=True)[1]
    merges = dict(_native.measure_merges())
    totals: Table = {}
    for name, column in rows.items():
        if merges[name] == "mean":
            # Twice the sum of the pixels' centres is a whole number, and so adds up exactly.
            sums = np.add.reduceat(np.rint(column * 2 * rows["area"]), starts)
            totals[name] = sums / (2 * totals["area"])
        else:
            totals[name] = _REDUCTIONS[merges[name]].reduceat(column, starts)
    return totals


def _write(
    folder: str, naming: dict[str, Any], part: _native.Part, name: str
) -> tuple[int, list[str]]:
    # The first part is written even if it is empty, so that the folder always has the columns.
    is_wanted = len(part) > 0 or name == "0-0-1x1"
    path = os.path.join(folder, f"part-{name}.parquet")
    return part.write(path, naming) if is_wanted else (0, [])


def polygonize(
    source: Any,
    folder: Path,
    connectivity: Connectivity = 4,
    *,
    field: str = "value",
    to_wgs84: bool = False,
    overwrite: bool = False,
    **options: Any,
) -> int:
    """Writes each component's polygon, with no seams, and returns how many there are.

    The workers write GeoParquet parts into a folder that all of them and this process share.
    `geopandas.read_parquet(folder)` reads them as one table. A task has its own part, which appears
    whole, so one that is tried again writes nothing twice.

    Args:
        field: The name of the column that holds the value.
        to_wgs84: Reproject to longitude and latitude.
        overwrite: Replace the parts that are in the folder, once all the new ones are written.
    """
    tiles, target = _tiles.cut(source, **options), pathlib.Path(folder).absolute()
    old = list(target.glob("part-*.parquet"))
    if old and not overwrite:
        raise FileExistsError(
            f"{target}: it has parts already; give overwrite=True to replace them"
        )
    naming = {"layer": None, "field": field, "to_wgs84": bool(to_wgs84)}
    # Readers pass over a hidden folder, so an unfinished run is never taken for a whole one.
    staging = target / f".quadrel-{uuid.uuid4().hex}"
    target.mkdir(exist_ok=True)
    staging.mkdir()
    try:
        write = functools.partial(_write, str(staging), naming)
        counts, notes = zip(*tiles.handle_components(connectivity, write), strict=True)
        for path in old:
            path.unlink()
        for path in list(staging.glob("part-*.parquet")):
            path.rename(target / path.name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    _arguments.pass_on(folder, sorted({note for own in notes for note in own}))
    return int(sum(counts))
