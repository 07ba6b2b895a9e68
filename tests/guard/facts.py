"""A fact is one line about what a release offers. Later releases may add facts, and drop none."""

import hashlib

import numpy as np

REQUIRES = " requires: "


def broken(recorded, current):
    """The recorded facts that no longer hold.

    A fact holds if it is among the current ones. One that lists required arguments also holds
    if fewer are required now.
    """
    required_now = dict(fact.split(REQUIRES) for fact in current if REQUIRES in fact)

    def holds(fact):
        subject, _, names = fact.partition(REQUIRES)
        if subject in required_now:
            return set(required_now[subject].split()) <= set(names.split())
        return False

    known = set(current)
    return [fact for fact in recorded if fact not in known and not holds(fact)]


def requires(subject, names):
    return f"{subject}{REQUIRES}{' '.join([*names, '.'])}"


def summary(items):
    """The number of items, the first few, and a digest of all. Floats count to 9 digits."""
    texts = [f"{item:.9g}" if isinstance(item, float) else str(item) for item in items]
    digest = hashlib.sha256("\n".join(texts).encode()).hexdigest()[:10]
    first = ", ".join(text[:24] for text in texts[:3])
    return f"{len(texts)} items [{first}] #{digest}"


def of_columns(columns):
    """A fact for each column, with its position, so that one may be added only at the end."""
    for position, (name, items) in enumerate(columns.items(), 1):
        yield f"column {position} is {name}: {summary(np.asarray(items, object).tolist())}"


def of_array(array):
    absent = np.ma.getmaskarray(array)
    pixels = np.ascontiguousarray(np.ma.filled(array, 0))
    digest = hashlib.sha256(pixels.tobytes() + absent.tobytes()).hexdigest()[:10]
    return f"{array.dtype} {array.shape}, {absent.sum()} masked, #{digest}"
