"""Nearest-neighbour queries."""

from typing import Any

from numpy.typing import ArrayLike

from quadrel import _arguments, _native
from quadrel._arguments import Table

# A raster's indexes, by whether they count in pixels.
Indexes = dict[bool, _native.Index]


def search(
    index: _native.Index, x: ArrayLike, y: ArrayLike, k: int | None, max_distance: float | None
) -> Table:
    if k is None and max_distance is None:
        raise ValueError("give k, max_distance or both")
    count = _arguments.MAX_COUNT if k is None else _arguments.whole("k", k, 1)
    xs, ys = _arguments.points(x, y)
    return index.search(xs, ys, count, _arguments.distance(max_distance))


class PointIndex:
    """Finds the points of a set that are nearest to others. Any number of them may be equal."""

    def __init__(self, x: ArrayLike, y: ArrayLike) -> None:
        xs, ys = _arguments.points(x, y)
        self._points, self._index = (xs.copy(), ys.copy()), _native.Index.of_points(xs, ys)

    def __reduce__(self) -> tuple[Any, ...]:
        return PointIndex, self._points

    def nearest(
        self, x: ArrayLike, y: ArrayLike, k: int | None = 1, *, max_distance: float | None = None
    ) -> Table:
        """As `Region.nearest`, with each match's index in the column index, or -1.

        Ties go to the lowest.
        """
        return search(self._index, x, y, k, max_distance)
