"""The pages of a GeoPackage are written without SQLite, so SQLite and GDAL check them."""

import contextlib
import sqlite3

import geopandas
import numpy as np
import pytest
import shapely
from support import UTM, assert_sound_geopackage, patches, read_vector, run, write_tiff


def written(folder, pixels, *options):
    source = write_tiff(folder / "in.tif", pixels, nodata=0, **UTM)
    run("polygonize", source, "-o", folder / "a.gpkg", *options)
    return folder / "a.gpkg"


def assert_index_finds(path, box):
    shapes = read_vector(path)[1]
    found = read_vector(path, bbox=box)[1]
    assert len(found) == shapely.intersects(shapes, shapely.box(*box)).sum() > 0


# An index node holds 51 items, and 26,112 are sorted together.
@pytest.mark.parametrize("count", [0, 1, 51, 52, 51 * 51, 51 * 51 + 1, 26_112, 26_113])
def test_any_number_of_features_is_sound(tmp_path, count):
    ids = np.arange(1, 170 * 170 + 1, dtype="u2").reshape(170, 170)
    path = written(tmp_path, np.where(ids <= count, ids, 0))
    assert_sound_geopackage(path)
    assert read_vector(path)[2]["value"].tolist() == list(range(1, count + 1))


def test_a_table_of_three_levels_is_sound(tmp_path):
    path = written(tmp_path, np.tile(np.uint8([[1, 2], [2, 1]]), (190, 190)))
    with contextlib.closing(sqlite3.connect(path)) as db:
        [(leaves,)] = db.execute("SELECT sum(length(geom)) / 16384 FROM a")
        assert leaves > 1002, "more than one parent holds"
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert db.execute("SELECT rtreecheck('rtree_a_geom')").fetchall() == [("ok",)]
        for key in (1, 77_777, 380 * 380):
            assert db.execute("SELECT id FROM a WHERE fid = ?", [key]).fetchall() == [(key,)]


def test_rows_of_every_length_round_the_ends_of_pages_are_whole(tmp_path):
    """Combs have 64 bytes a tooth, and values of 1 to 8 bytes shift them further."""
    teeth = [count for page in (256, 288, 512, 768) for count in range(page - 4, page + 2)]
    values = [1, -200, 2**20, -(2**30), 2**40, -(2**62)]
    pixels = np.zeros((3 * len(teeth) * len(values), 2 * max(teeth)), "i8")
    for row, (count, value) in enumerate((c, v) for c in teeth for v in values):
        pixels[3 * row, : 2 * count : 2] = pixels[3 * row + 1, : 2 * count] = value
    path = written(tmp_path, pixels)
    assert_sound_geopackage(path)
    run("polygonize", tmp_path / "in.tif", "-o", tmp_path / "a.fgb")
    (_, shapes, columns), (_, expected, _) = map(read_vector, (path, tmp_path / "a.fgb"))
    assert list(shapes) == list(expected) and columns["value"].tolist() == values * len(teeth)


@pytest.mark.parametrize("limit", [[], ["--memory-limit", "300kB"]], ids=["whole", "in tiles"])
def test_gdal_appends_to_it_and_the_index_follows(tmp_path, limit):
    path = written(tmp_path, patches(np.uint8([0, 1, 2, 3]), (200, 300)), *limit)
    assert_index_finds(path, (405_001, 5_195_001, 405_501, 5_196_001))
    layer = geopandas.read_file(path)
    moved = layer.set_geometry(layer.translate(50_000, 0))
    moved.to_file(path, layer="a", mode="a")
    assert_sound_geopackage(path)
    assert len(read_vector(path)[1]) == 2 * len(layer)
    assert_index_finds(path, (455_001, 5_195_001, 455_501, 5_196_001))
