"""The package's threads."""

from quadrel import _arguments, _native


def set_threads(count: int | None) -> None:
    """Uses this many threads from now on, or with None one for each core."""
    _native.set_threads(0 if count is None else _arguments.whole("count", count, 1, 1024))
