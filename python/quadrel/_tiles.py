"""A raster that is cut into tiles, as tasks for Dask."""

import functools
import inspect
import itertools
import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from quadrel import _arguments, _arrays, _loading, _native, _xarray
from quadrel._polygons import needed
from quadrel._raster import Raster

dask = needed("dask", "quadrel.dask")

# What a worker does with finished components. It gets them and a name that no others have.
Handler = Callable[[_native.Part, str], Any]


@dataclass
class Tiles:
    """`grid` is an empty raster like the whole. `tile(row, column)` is the task that gives one."""

    grid: Raster
    rows: list[int]
    columns: list[int]
    tile: Callable[[int, int], Any]

    def origin(self, row: int, column: int) -> tuple[int, int]:
        return self.columns[column], self.rows[row]

    def places(self) -> list[tuple[int, int]]:
        return list(itertools.product(range(len(self.rows) - 1), range(len(self.columns) - 1)))

    def handle_components(self, connectivity: int, handle: Handler) -> tuple[Any, ...]:
        """Runs `handle` on every component once, and returns all that it returned."""
        grid, results = dask.delayed(self.grid, traverse=False), []

        def frontier(rows: range, columns: range) -> Any:
            name = (
                f"{self.rows[rows.start]}-{self.columns[columns.start]}-{len(rows)}x{len(columns)}"
            )
            task: Callable[..., Any]
            if len(rows) == len(columns) == 1:
                place = rows.start, columns.start
                task, inputs = _split, [self.tile(*place), self.origin(*place)]
            elif len(rows) >= len(columns):
                task, inputs = _join, [frontier(half, columns) for half in _halves(rows)]
            else:
                task, inputs = _join, [frontier(rows, half) for half in _halves(columns)]
            left, result = dask.delayed(task, nout=2)(grid, *inputs, connectivity, handle, name)
            results.append(result)
            return left

        frontier(range(len(self.rows) - 1), range(len(self.columns) - 1))
        return tuple(dask.compute(*results))


def _halves(span: range) -> tuple[range, range]:
    return span[: len(span) // 2], span[len(span) // 2 :]


def _split(
    grid: Raster, tile: Raster, origin: Any, connectivity: int, handle: Handler, name: str
) -> Any:
    left, part = _native.split(grid._tree, tile._tree, origin, connectivity)
    return left, handle(part, name)


def _join(
    grid: Raster, first: bytes, second: bytes, connectivity: int, handle: Handler, name: str
) -> Any:
    left, part = _native.join(grid._tree, first, second, connectivity)
    return left, handle(part, name)


def _read(path: str, options: dict[str, Any], window: list[int]) -> Raster:
    return _loading.wrap(_native.read(path, options | {"window": window}, True)[0])


def _of_file(path: str, chunks: Any, transform: Any, options: dict[str, Any]) -> Tiles:
    reading = _loading.reading(**options)
    tree, notes = _native.read(path, reading, False)
    _arguments.pass_on(path, notes)
    sides = [4096 if chunks is None else chunks] * 2 if np.ndim(chunks) == 0 else chunks
    if len(sides) != 2:
        raise ValueError("for a file, chunks is the side of a tile, or its height and width")
    rows, columns = (
        [*range(0, length, _arguments.whole("chunks", side, 1)), length]
        for length, side in zip(tree.shape, sides, strict=True)
    )
    left, top, _, _ = reading["window"] or [0] * 4
    read = dask.delayed(functools.partial(_read, path, reading))

    def tile(row: int, column: int) -> Any:
        (y, end_y), (x, end_x) = rows[row : row + 2], columns[column : column + 2]
        return read([left + x, top + y, end_x - x, end_y - y])

    grid = _loading.wrap(tree.placed(_arguments.transform(transform), None))
    return Tiles(grid, rows, columns, tile)


def _of_array(
    source: Any, chunks: Any, transform: Any, nodata: Any = None, crs: Any = None
) -> Tiles:
    arrays = needed("dask.array", "quadrel.dask")
    if hasattr(source, "data_vars"):
        raise TypeError("it is an xarray Dataset; give one of its variables")
    source = _arrays.plane(source)
    about = _xarray.describe(source, nodata, transform, crs)
    nodata = about.nodata
    has_coordinates = _xarray.is_xarray(source) and set(source.dims) & set(source.coords)
    if about.transform is None and has_coordinates and _xarray.grid_mapping(source) is None:
        message = "an xarray's coordinates are not read unless it has a CRS; give transform and crs"
        warnings.warn(message, stacklevel=4)
    # An xarray that is not chunked may be lazy too, and Dask can slice it as it is.
    array = source.data if hasattr(source, "dims") and source.chunks else source
    if not isinstance(array, arrays.Array):
        array = arrays.from_array(array, chunks or 4096)
    elif chunks:
        array = array.rechunk(chunks)
    if any(np.isnan(side) for side in array.shape):
        raise ValueError("the sizes of its chunks are unknown; call compute_chunk_sizes()")
    like = _loading.from_array(np.zeros((1, 1), array.dtype), nodata)
    empty = _native.Builder(array.shape, like.dtype.name, like._tree.nodata).finish()
    grid = _loading.wrap(empty.placed(about.transform, about.crs))
    blocks = array.to_delayed()[np.ix_(*map(np.flatnonzero, array.chunks))]
    rows, columns = ([0, *itertools.accumulate(filter(None, own))] for own in array.chunks)
    build = dask.delayed(_loading.from_array)
    return Tiles(grid, rows, columns, lambda row, column: build(blocks[row, column], nodata))


def cut(source: Any, chunks: Any = None, transform: Any = None, **options: Any) -> Tiles:
    if isinstance(source, Raster):
        raise TypeError("expected an array or a file; a raster in memory has methods of its own")
    is_file = isinstance(source, str | os.PathLike)
    known = inspect.signature(_loading.reading).parameters if is_file else ("nodata", "crs")
    for name in sorted(options.keys() - known):
        if name in ("by", "sieve", "simplify"):
            raise TypeError(f"{name} needs the whole tree, which quadrel.dask.build gives")
        raise TypeError(f"{name} is not an option for {'a file' if is_file else 'an array'}")
    if is_file:
        return _of_file(os.path.abspath(source), chunks, transform, options)
    return _of_array(source, chunks, transform, **options)
