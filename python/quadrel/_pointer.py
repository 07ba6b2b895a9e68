"""The editable tree."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np

from quadrel import _arguments, _native
from quadrel._analysis import grid_of
from quadrel._arguments import Border
from quadrel._label_map import LabelMap
from quadrel._native import Node
from quadrel._raster import Raster
from quadrel._region import Region


class PointerTree:
    """A raster as Samet's quadtree of linked nodes, which can be edited in place.

    `tree[y, x] = value` sets a pixel and `tree[y0:y1, x0:x1] = value` a rectangle. None and False
    make pixels white, and so does 0 in a tree that came from a region. Equal leaves merge.

    Args:
        source: A raster to copy, or the shape of an empty one.
        links: Ropes or a net make neighbours quicker to find, for more memory.
        border: The colour of the node that is found beyond the frame. With None there is none.
    """

    __iter__ = None

    def __init__(
        self,
        source: Raster | tuple[int, int],
        *,
        links: Literal["plain", "roped", "netted"] = "plain",
        border: Border | None = None,
    ) -> None:
        self._like, self._options = grid_of(source), (links, border)
        self._tree = _native.Editable(self._like, links, border)

    def __getstate__(self) -> tuple[Any, ...]:
        like = (Region if self._like.is_region else LabelMap)._of(self._like)
        return like, self.to_labels(), self._options

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        like, labels, self._options = state
        self._like, self._tree = like._tree, _native.Editable(labels._tree, *self._options)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._like.shape

    @property
    def nbytes(self) -> int:
        """The memory that its nodes and links take."""
        return self._tree.nbytes

    @property
    def root(self) -> Node:
        """The node that holds the whole frame."""
        return self._tree.root()

    def leaf_at(self, x: int, y: int) -> Node:
        """The leaf that holds a pixel."""
        return self._tree.leaf_at((x, y))

    def leaves(self) -> Iterator[Node]:
        """The black and white leaves, in Z order."""
        waiting = [self.root]
        while waiting:
            node = waiting.pop()
            if node.color == "gray":
                children = map(node.child, ("SE", "SW", "NE", "NW"))
                waiting.extend(own for own in children if own is not None and own.x is not None)
            else:
                yield node

    def _value(self, value: Any) -> int | None:
        if value is None or (
            not value and (self._like.is_region or isinstance(value, bool | np.bool_))
        ):
            return None
        return _arguments.value(value)

    def __getitem__(self, key: tuple[int, int]) -> int | None:
        x, y, width, height = _arguments.sliced(key, self.shape)
        if (width, height) != (1, 1):
            raise IndexError("read one pixel at a time, or slice what to_labels() gives")
        return self.leaf_at(x, y).value

    def __setitem__(self, key: Any, value: int | None) -> None:
        self._tree.fill(_arguments.sliced(key, self.shape), self._value(value))

    def split(self, leaf: Node, values: Sequence[int | None]) -> None:
        """Gives a leaf four children with these values, in the order NW, NE, SW, SE."""
        self._tree.split(leaf, [self._value(value) for value in values])

    def to_labels(self) -> LabelMap:
        """Its values, in the place of the raster that it came from."""
        return LabelMap._of(self._tree.freeze(self._like, False))

    def to_region(self) -> Region:
        """Its pixels that are present and not 0."""
        return Region._of(self._tree.freeze(self._like, True))

    def __repr__(self) -> str:
        return f"<PointerTree: shape {self.shape}, {self.nbytes:,} bytes>"
