"""Rasters from files and from arrays."""

import os
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from quadrel import _arguments, _arrays, _native, _xarray
from quadrel._analysis import grid_of
from quadrel._arguments import Path, Paths, Values
from quadrel._label_map import LabelMap
from quadrel._raster import Raster
from quadrel._region import Region


def wrap(tree: _native.Tree) -> Region | LabelMap:
    return Region._of(tree) if tree.is_region else LabelMap._of(tree)


def reading(
    *,
    select: Values | None = None,
    merge: bool = False,
    nodata: float | Literal["none"] | None = None,
    band: int | None = None,
    window: Any = None,
    crs: Any = None,
    memory_limit: int | str | None = None,
) -> dict[str, Any]:
    """The options of `read`, written as on the command line."""
    chosen = None if select is None else _arguments.values(select)
    if chosen == []:
        raise ValueError("select names no value")
    return {
        "select": ",".join(map(str, chosen)) if isinstance(chosen, list) else chosen,
        "merge": bool(merge),
        "nodata": nodata
        if nodata is None or isinstance(nodata, str)
        else str(_arguments.number("nodata", nodata)),
        "band": None if band is None else _arguments.whole("band", band, 1, 65_535),
        "window": None if window is None else _arguments.window(window),
        "crs": _arguments.crs(crs),
        "memory_limit": None if memory_limit is None else str(memory_limit),
    }


@overload
def read(
    path: Paths,
    *,
    select: Values | None = None,
    merge: Literal[True],
    nodata: float | Literal["none"] | None = None,
    band: int | None = None,
    window: Any = None,
    crs: Any = None,
    memory_limit: int | str | None = None,
) -> Region: ...
@overload
def read(
    path: Paths,
    *,
    select: Values | None = None,
    merge: bool = False,
    nodata: float | Literal["none"] | None = None,
    band: int | None = None,
    window: Any = None,
    crs: Any = None,
    memory_limit: int | str | None = None,
) -> Region | LabelMap: ...
def read(
    path: Paths,
    *,
    select: Values | None = None,
    merge: bool = False,
    nodata: float | Literal["none"] | None = None,
    band: int | None = None,
    window: Any = None,
    crs: Any = None,
    memory_limit: int | str | None = None,
) -> Region | LabelMap:
    """Reads a raster file, without ever holding its pixels.

    It gives a `Region` with `merge`, or if a .qdr, .lqt or .npy file holds one, and else a
    `LabelMap`. What the reader has to say of the file comes as warnings.

    Args:
        path: A file. A folder, a glob or a list of files on one grid is read as one raster, in
            which gaps are absent and the later of two present pixels wins.
        select: Keep only these values: one, several, or text such as "10..20" or ">0.5". A 0
            that is kept is still no part of the map's region; `merge` makes it so.
        merge: Give the region of the selected pixels, or else of those that are not 0.
        nodata: Replaces the file's nodata. "none" declares that there is none.
        band: The band to read, from 1.
        window: The part to read, as (x, y, width, height) or a `rasterio.windows.Window`.
        crs: Replaces the file's CRS.
        memory_limit: Raise `MemoryError` rather than pass these bytes, or a size like "500MB".
    """
    options = reading(
        select=select,
        merge=merge,
        nodata=nodata,
        band=band,
        window=window,
        crs=crs,
        memory_limit=memory_limit,
    )
    files = _arguments.paths(path)
    tree, notes = _native.read(files, options)
    _arguments.pass_on(_arguments.name_of(files), notes)
    return wrap(tree)


@overload
def from_array(
    a: NDArray[np.bool_], nodata: None = None, transform: Any = None, crs: Any = None
) -> Region: ...
@overload
def from_array(
    a: NDArray[np.integer[Any] | np.floating[Any]],
    nodata: float | None = None,
    transform: Any = None,
    crs: Any = None,
) -> LabelMap: ...
@overload
def from_array(
    a: Any, nodata: float | None = None, transform: Any = None, crs: Any = None
) -> Region | LabelMap: ...
def from_array(
    a: Any, nodata: float | None = None, transform: Any = None, crs: Any = None
) -> Region | LabelMap:
    """The `Region` of a 2-D array of booleans, or the `LabelMap` of one of whole numbers.

    A contiguous array is read where it lies. Any other, and a lazy one such as Zarr's or h5py's,
    is read a few million pixels at a time. A DataArray of rioxarray's brings its own nodata,
    transform and CRS, unless they are given here.

    Args:
        a: The pixels. Masked ones and NaN are absent. A further side of 1 is ignored.
        nodata: The value of further absent pixels. Without it, 0 is a value like any other.
        transform: An `Affine` from pixel corners to the map, or its terms a to f.
        crs: An EPSG code, WKT, or a CRS of rasterio's or pyproj's. Polygons get it only with a
            transform.
    """
    if isinstance(a, Raster):
        raise TypeError("it is a raster already; georeference() gives it another place")
    array = _arrays.plane(a)
    about = _xarray.describe(array, nodata, transform, crs)
    return wrap(_arrays.build(array, about.nodata).placed(about.transform, about.crs))


def rasterize(path: Path, like: Raster | tuple[int, int], *, field: str | None = None) -> LabelMap:
    """Draws a GeoJSON file's polygons, or a CSV file's chains, by pixel centres as GDAL does.

    Args:
        like: A raster whose grid is taken, or a shape for coordinates that are in pixels.
        field: The attribute that holds the values. The default is "value", or else 1 for all.
    """
    tree, notes = _native.rasterize(os.fspath(path), grid_of(like), field)
    _arguments.pass_on(path, notes)
    return LabelMap._of(tree)
