"""Nearest-neighbour queries."""

import functools
import warnings
from typing import Any

from numpy.typing import ArrayLike

from quadrel import _arguments, _native
from quadrel._arguments import Table

# A raster's indexes, by whether they count in pixels.
Indexes = dict[bool, _native.Index]


def search(
    index: _native.Index,
    x: ArrayLike,
    y: ArrayLike,
    k: int | None,
    max_distance: float | None,
    crs: Any,
) -> Table:
    if k is None and max_distance is None:
        raise ValueError("give k, max_distance or both")
    count = _arguments.MAX_COUNT if k is None else _arguments.whole("k", k, 1)
    xs, ys = _arguments.points(x, y)
    radius = _arguments.distance(max_distance)
    table, notes = index.search(xs, ys, count, radius, _arguments.crs(crs))
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return table


class PointIndex:
    """Finds the points of a set that are nearest to others. Any number of them may be equal.

    If `crs` says that they are longitudes and latitudes, it searches across the antimeridian too.
    """

    def __init__(self, x: ArrayLike, y: ArrayLike, *, crs: Any = None) -> None:
        xs, ys = _arguments.points(x, y)
        self._points = (xs.copy(), ys.copy())
        self._crs = _arguments.crs(crs)
        self._index = _native.Index.of_points(xs, ys, self._crs)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._crs is None:
            return PointIndex, self._points
        return functools.partial(PointIndex, crs=self._crs), self._points

    def nearest(
        self,
        x: ArrayLike,
        y: ArrayLike,
        k: int | None = 1,
        *,
        max_distance: float | None = None,
        crs: Any = None,
    ) -> Table:
        """As `Region.nearest`, with each match's index in the column index, or -1.

        Ties go to the lowest.
        """
        return search(self._index, x, y, k, max_distance, crs)
