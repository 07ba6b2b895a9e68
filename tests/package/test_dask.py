"""Dask gives the in-memory result for any chunks, also on a cluster that loses a worker."""

import os
import signal
import tempfile
from pathlib import Path

import dask
import dask.array
import distributed
import geopandas
import numpy as np
import pandas
import pytest
import xarray
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import connectivities, rasters
from support import ISLAND, UTM, patches

import quadrel
import quadrel.dask


def assert_same_polygons(folder, expected):
    found = geopandas.read_parquet(folder).sort_values("id", ignore_index=True)
    expected = expected.to_geopandas()
    assert found["id"].is_unique and found.crs == expected.crs
    assert found.drop(columns="id").equals(expected.drop(columns="id"))


def check(source, labels, connectivity, **options):
    with tempfile.TemporaryDirectory() as folder:
        count = quadrel.dask.polygonize(source, folder, connectivity, **options)
        assert_same_polygons(folder, polygons := labels.polygonize(connectivity))
    assert count == len(polygons)
    built = quadrel.dask.build(source, **options)
    assert (built, repr(built), built.transform) == (labels, repr(labels), labels.transform)
    for name in ("components", "measure"):
        found = getattr(quadrel.dask, name)(source, connectivity, **options)
        expected = getattr(labels, name)(connectivity)
        tables = (
            pandas.DataFrame(own).drop(columns="id", errors="ignore") for own in (found, expected)
        )
        pandas.testing.assert_frame_equal(*tables, check_exact=True)


@settings(max_examples=20)
@given(rasters(), connectivities, st.booleans(), st.data())
def test_any_chunks_give_the_in_memory_result(array, connectivity, as_mask, data):
    cuts = [sorted(data.draw(st.lists(st.integers(0, n), max_size=3))) for n in array.shape]
    chunks = tuple(tuple(np.diff([0, *own, n])) for own, n in zip(cuts, array.shape, strict=True))
    array, nodata = (array > 1, None) if as_mask else (array, 0)
    labels = quadrel.from_array(array, nodata, **UTM)
    check(dask.array.from_array(array, chunks), labels, connectivity, nodata=nodata, **UTM)


@pytest.mark.parametrize(
    ("rows", "chunks", "count"),
    [
        ([[1, 0], [0, 1]], 1, 2),
        ([[1, 1, 1, 0], [1, 0, 1, 0], [0, 1, 0, 0], [0, 1, 0, 1]], (2, 4), 3),
    ],
)
def test_corners_that_touch_across_cuts(rows, chunks, count):
    labels = quadrel.from_array(rows)
    check(np.array(rows), labels, 8, chunks=chunks)
    found = quadrel.dask.components(np.array(rows), 8, chunks=chunks)
    assert (len(found["id"]), found["area"].sum()) == (count, np.size(rows))


def test_files_and_xarrays(tmp_path):
    options = {"window": (9, 20, 350, 250), "select": "2..4"}
    check(ISLAND, quadrel.read(ISLAND, **options), 4, chunks=(100, 128), **options)
    data = patches(np.uint64([1, 2**63 + 5]))
    for source in (xarray.DataArray(data), xarray.DataArray(data).chunk(40)):
        check(source, quadrel.from_array(data), 8)
    quadrel.dask.polygonize(ISLAND, tmp_path, chunks=100)
    with pytest.raises(FileExistsError):
        quadrel.dask.polygonize(ISLAND, tmp_path)
    quadrel.dask.polygonize(ISLAND, tmp_path, overwrite=True)
    assert_same_polygons(tmp_path, quadrel.read(ISLAND).polygonize())


def test_a_run_that_fails_leaves_the_old_result(tmp_path):
    data = patches(np.float32([0, 1, 2]))
    quadrel.dask.polygonize(data, tmp_path, chunks=32)
    old = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with pytest.raises(ValueError, match="field"):
        quadrel.dask.polygonize(data, tmp_path, overwrite=True, field="id")
    data[-1, -1] = 0.5
    with dask.config.set(scheduler="synchronous"), pytest.raises(ValueError, match="whole"):
        quadrel.dask.polygonize(data, tmp_path, overwrite=True, chunks=16)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == old


def test_what_is_not_read_says_so():
    data = xarray.DataArray(np.ones((1, 2, 3), "u1"), dims=("band", "y", "x"))
    with pytest.warns(UserWarning, match="coordinates are not read"):
        assert quadrel.dask.build(data.assign_coords(x=[5, 6, 7])).shape == (2, 3)
    for source, options, message in [
        (ISLAND, {"simplify": 2}, "simplify needs the whole tree"),
        (data, {"select": 1}, "select is not an option for an array"),
        (data.to_dataset(name="a"), {}, "one of its variables"),
        (ISLAND, {"chunks": (1, 2, 3)}, "height and width"),
        (ISLAND, {"chunks": 0}, "chunks"),
    ]:
        with pytest.raises((TypeError, ValueError), match=message):
            quadrel.dask.measure(source, **options)


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_a_cluster_that_loses_a_worker(tmp_path):
    data, parts, mark = (
        patches(np.uint8([0, 1, 2]), (300, 300)),
        tmp_path / "parts",
        tmp_path / "dead",
    )

    def kill_once(block):
        """Kills its own worker once some parts are written, so that those are written again."""
        if len(list(Path(parts).rglob("part-*"))) >= 6:
            try:
                os.mkdir(mark)
            except FileExistsError:
                return block
            os.kill(os.getpid(), signal.SIGKILL)
        return block

    source = dask.array.from_array(data, 40).map_blocks(kill_once, meta=data[:0, :0])
    cluster = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.Client(processes=True, local_directory=tmp_path, **cluster):
        quadrel.dask.polygonize(source, parts, 8, nodata=0, **UTM)
        assert mark.exists()
        assert_same_polygons(parts, quadrel.from_array(data, 0, **UTM).polygonize(8))
        assert all(path.suffix == ".parquet" for path in parts.iterdir())
        check(ISLAND, quadrel.read(ISLAND), 4, chunks=128)
