"""Under a memory limit, commands work in tiles and give what they give in memory."""

import json

import numpy as np
import pyogrio
import pytest
import shapely
from shapely.geometry import shape
from support import ISLAND, UTM, patches, read_vector, refusal, run, table, write_tiff

LIMIT = ["--memory-limit", "150kB"]


@pytest.fixture(params=["tiles", "strips", "stripes"])
def path(request, tmp_path):
    data = patches(np.uint8([0, 1, 2, 3]), (301, 257))
    if request.param == "stripes":
        # Nearly every pixel is in a component that crosses all cuts, so they must be spilled.
        data[:, ::3], data[:, 1::3] = 4, 5
    layout = {"tiled": request.param == "tiles", "blockxsize": 48, "blockysize": 16}
    return write_tiff(tmp_path / "in.tif", data, nodata=0, compress="deflate", **layout, **UTM)


def without_ids(rows):
    assert len({row["id"] for row in rows}) == len(rows)
    return [row | {"id": None} for row in sorted(rows, key=lambda row: row["id"])]


@pytest.mark.parametrize("connectivity", [4, 8])
def test_polygons_and_tables_are_the_same(path, connectivity):
    options = [path, "--connectivity", connectivity, "--window", "3,5,250,290"]
    tiled, whole = run("polygonize", *options, *LIMIT), run("polygonize", *options)
    assert "in tiles" in tiled.stderr and "in tiles" not in whole.stderr
    assert run("polygonize", *options, *LIMIT, "--threads", 3).stdout == tiled.stdout
    found, expected = (
        [f["properties"] | f["geometry"] for f in json.loads(done.stdout)["features"]]
        for done in (tiled, whole)
    )
    assert without_ids(found) == without_ids(expected)
    rows = table("components", *options, *LIMIT)
    assert without_ids(rows) == without_ids(table("components", *options))
    assert [row["id"] for row in rows] == [feature["id"] for feature in found]
    assert table("measure", *options, *LIMIT) == table("measure", *options)


def test_a_crosstab_and_true_areas_are_the_same(path, tmp_path):
    other = write_tiff(tmp_path / "b.tif", patches(np.uint8([0, 1, 9]), (301, 257), 1), **UTM)
    for command in (["crosstab", path, other], ["measure", path]):
        tiled, whole = (table(*command, "--crs", 3857, *limit) for limit in (LIMIT, []))
        assert tiled == [pytest.approx(row, rel=1e-12) for row in whole]
    said = [run("crosstab", path, other, *limit).stderr.splitlines()[-1] for limit in (LIMIT, [])]
    assert said[0].split(";")[0] == said[1].split(";")[0]


@pytest.mark.parametrize("extension", ["gpkg", "fgb", "parquet"])
def test_every_format_is_written_in_tiles_with_its_index(tmp_path, extension):
    run("polygonize", ISLAND, *LIMIT, "-o", path := tmp_path / f"a.{extension}")
    run("polygonize", ISLAND, "-o", tmp_path / f"b.{extension}")
    (_, shapes, columns), whole = (read_vector(tmp_path / f"{n}.{extension}") for n in "ab")
    assert list(shapes[np.argsort(columns["id"])]) == list(whole[1])
    assert shapely.coverage_is_valid(shapes)
    box = shapely.box(*shapely.total_bounds(shapes)).centroid.buffer(901).envelope
    found = read_vector(path, bbox=box.bounds)[1]
    assert shapely.intersects(found, box).sum() == shapely.intersects(shapes, box).sum() > 0
    if extension != "parquet":
        assert pyogrio.read_info(path)["capabilities"]["fast_spatial_filter"]


def features(*arguments):
    found = json.loads(run("polygonize", *arguments).stdout)["features"]
    return [feature["properties"] | {"shape": shape(feature["geometry"])} for feature in found]


@pytest.mark.parametrize("options", [["--sieve", 12], ["--min-area", 5], ["--sieve", 400, "-8"]])
def test_the_sieve_and_the_least_area_give_the_same(path, options):
    assert without_ids(features(path, *options, *LIMIT)) == without_ids(features(path, *options))


@pytest.mark.parametrize("options", [[], ["-8", "--sieve", 5]])
def test_simplified_polygons_are_a_coverage_across_the_cuts(path, options):
    exact = without_ids(features(path, *options))
    simple = without_ids(features(path, *options, "--simplify", 1.5, *LIMIT))
    before, after = ([row.pop("shape") for row in rows] for rows in (exact, simple))
    assert simple == exact
    assert shapely.is_valid(after).all() and shapely.coverage_is_valid(after)
    assert shapely.get_num_coordinates(after).sum() < shapely.get_num_coordinates(before).sum()
    rims = shapely.boundary(before)
    assert shapely.covers(shapely.buffer(rims, 1.52 * 30), shapely.boundary(after)).all()


def test_an_option_that_needs_the_whole_tree_says_so(tmp_path):
    for command, *option in [
        ("polygonize", "--by", "value"),
        ("components", "--labels", tmp_path / "a.png"),
    ]:
        line = refusal(command, ISLAND, *LIMIT, *option)
        assert option[0] in line and "needs the whole tree" in line


def test_a_table_that_would_pass_the_limit_is_refused(tmp_path):
    path = write_tiff(tmp_path / "ids.tif", np.arange(400 * 400, dtype="u4").reshape(400, 400))
    for command in (["measure", path], ["crosstab", path, path]):
        line = refusal(*command, "--nodata", 0, "--memory-limit", "5MB")
        assert "a row for each value" in line and "limit of 5 MB" in line


def test_tiles_hint_at_a_background(tmp_path):
    path = write_tiff(tmp_path / "in.tif", patches(np.uint8([0, 1]), (301, 257)))
    said = run("polygonize", path, "--memory-limit", "50kB").stderr
    assert "--nodata 0" in said and "in tiles" in said


@pytest.mark.parametrize("extension", ["fgb", "parquet", "gpkg"])
def test_a_value_that_its_column_cannot_hold_is_refused(tmp_path, extension):
    np.save(tmp_path / "in.npy", patches(np.float64([1e19, 5, 6]), (301, 257)))
    output = ["-o", tmp_path / f"a.{extension}", "--quiet"]
    said = refusal("polygonize", tmp_path / "in.npy", *output, *LIMIT)
    assert "10000000000000000000" in said and not list(tmp_path.glob("a.*"))
