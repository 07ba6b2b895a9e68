"""Seeded rasters for the package's property tests."""

import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

connectivities = st.sampled_from([4, 8])
shapes = st.tuples(st.integers(1, 70), st.integers(1, 70))


@st.composite
def rasters(draw, shape=None, values=4):
    """Patches of any size and offset under some noise, so that both blocks and bricks occur."""
    height, width = shape or draw(shapes)
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    side, noise = draw(st.sampled_from([1, 3, 8, 21])), draw(st.sampled_from([0, 0.03, 0.4]))
    coarse = rng.integers(values, size=(height // side + 2, width // side + 2))
    y, x = rng.integers(side, size=2)
    array = coarse.repeat(side, 0).repeat(side, 1)[y : y + height, x : x + width]
    specks = rng.integers(values, size=array.shape)
    return np.where(rng.random(array.shape) < noise, specks, array).astype("uint8")


def masks(shape=None):
    return rasters(shape, values=2).map(lambda array: array > 0)


def pairs(strategy):
    return shapes.flatmap(lambda shape: st.tuples(strategy(shape), strategy(shape)))


def same(found, expected):
    np.testing.assert_array_equal(found, expected, strict=True)
