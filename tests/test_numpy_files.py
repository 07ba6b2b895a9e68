"""NumPy's files that hold no plain raster are refused with Python that gets one out."""

import pickle

import numpy as np
import pytest
import scipy.sparse
from support import assert_pixels, colors, legal_name, patches, refusal

MASK = patches(np.uint16([0, 1, 7]), (30, 41))


def follow_advice(path, cause):
    """Runs the Python in the refusal, and returns the file that it wrote."""
    before = set(path.parent.iterdir())
    line = refusal("info", path)
    assert cause in line
    exec(line.split(" in Python: ")[1], {})
    [written] = set(path.parent.iterdir()) - before
    return written


@pytest.mark.parametrize("name", ["cells_seg.npy", legal_name('Zoë\'s "best" \\new_seg.npy')])
def test_cellpose_output(tmp_path, name):
    np.save(tmp_path / name, {"outlines": MASK * 0, "masks": MASK, "filename": "cells.tif"})
    assert_pixels(follow_advice(tmp_path / name, "a pickle"), MASK)


def test_other_pickles(tmp_path):
    np.save(tmp_path / "a.npy", MASK.astype(object))
    assert_pixels(follow_advice(tmp_path / "a.npy", "a pickle"), MASK)
    (tmp_path / "a.pkl").write_bytes(pickle.dumps(MASK))
    assert "a Python pickle" in refusal("info", tmp_path / "a.pkl")


@pytest.mark.parametrize(
    "save",
    [
        lambda path: np.savez(path, MASK),
        lambda path: np.savez_compressed(path, image=MASK / 9, Masks=MASK),
        lambda path: scipy.sparse.save_npz(path, scipy.sparse.csr_matrix(MASK)),
    ],
)
def test_an_archive(tmp_path, save):
    save(tmp_path / "a.npz")
    assert_pixels(follow_advice(tmp_path / "a.npz", ".npz archive"), MASK)


@pytest.mark.parametrize(
    ("before", "after"),
    [((5,), ()), ((3,), ()), ((), (3,)), ((), (2,)), ((), (21,)), ((2, 3), ()), ((1,), (3,))],
)
def test_the_advice_for_a_shape_keeps_the_image_whole(tmp_path, before, after):
    array = np.zeros((*before, *MASK.shape, *after), MASK.dtype)
    array[(0,) * len(before) + (...,) + (0,) * len(after)] = MASK
    np.save(tmp_path / "a.npy", array)
    assert_pixels(follow_advice(tmp_path / "a.npy", "2 dimensions"), MASK)


def test_colours_in_fortran_order_and_a_flat_array(tmp_path):
    bands = [patches(np.uint8([0, 200]), seed=seed) for seed in range(3)]
    np.save(tmp_path / "a.npy", np.asfortranarray(np.dstack(bands)))
    assert_pixels(follow_advice(tmp_path / "a.npy", "Fortran order"), colors(*bands))
    np.save(tmp_path / "a.npy", MASK.ravel())
    assert "reshape it to (height, width)" in refusal("info", tmp_path / "a.npy")


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("shape", [(1, 1, 30, 41), (1, 30, 41, 1)])
def test_axes_of_one_round_an_image_are_dropped(tmp_path, shape, order):
    np.save(tmp_path / "a.npy", np.asarray(MASK.reshape(shape), order=order))
    assert_pixels(tmp_path / "a.npy", MASK)
