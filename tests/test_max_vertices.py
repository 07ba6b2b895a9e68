"""`--max-vertices` cuts a large feature into valid parts that add up to it."""

import numpy as np
import pandas
import pytest
import shapely
from support import ISLAND, UTM, patches, read_vector, run, write_tiff

import quadrel


def layer(path, output, *options):
    run("polygonize", path, "-o", output, "--overwrite", *options)
    _, shapes, columns = read_vector(output)
    return pandas.DataFrame(columns | {"shape": shapes})


@pytest.mark.parametrize("limit", [[], ["--memory-limit", "200kB"]], ids=["whole", "in tiles"])
@pytest.mark.parametrize("connectivity", [4, 8])
@pytest.mark.parametrize("most", [5, 12, 60, 500])
def test_parts_are_small_valid_and_add_up(tmp_path, most, connectivity, limit):
    pixels = patches(np.uint8([0, 1, 1, 1, 2]), (90, 130), most)
    path = write_tiff(tmp_path / "in.tif", pixels, nodata=0, **UTM)
    options = [path, tmp_path / "a.gpkg", "--connectivity", connectivity]
    whole = layer(*options)
    parts = layer(*options, "--max-vertices", most, *limit)
    assert len(parts) > len(whole)
    assert shapely.get_num_coordinates(parts["shape"]).max() <= most
    assert shapely.is_valid(parts["shape"]).all() and shapely.coverage_is_valid(parts["shape"])
    assert (shapely.area(parts["shape"]) == 900 * parts["area"]).all()

    by_id = parts.groupby("id")
    totals = by_id.agg({"value": "max", "area": "sum", "perimeter": "sum"})
    assert totals.to_numpy().tolist() == whole[list(totals)].to_numpy().tolist()
    assert shapely.equals(by_id["shape"].agg(shapely.union_all).array, whole["shape"].array).all()


@pytest.mark.parametrize("limit", [[], ["--memory-limit", "200kB"]], ids=["whole", "in tiles"])
def test_simplified_parts_are_a_coverage(tmp_path, limit):
    parts = layer(ISLAND, tmp_path / "a.fgb", "--max-vertices", 30, "--simplify", 2, *limit)
    assert shapely.get_num_coordinates(parts["shape"]).max() <= 30
    assert shapely.is_valid(parts["shape"]).all() and shapely.coverage_is_valid(parts["shape"])
    assert parts["area"].sum() == quadrel.read(ISLAND).area


def test_a_layer_with_no_large_feature_is_unchanged():
    assert (
        run("polygonize", ISLAND, "--max-vertices", 10**6).stdout
        == run("polygonize", ISLAND).stdout
    )


def test_python_and_features_by_value(tmp_path):
    parts = quadrel.read(ISLAND).polygonize(by="value", max_vertices=50).to_geopandas()
    assert parts.count_coordinates().max() <= 50 and parts.is_valid.all()
    measures = quadrel.read(ISLAND).measure()
    for name in ("area", "perimeter"):
        assert parts.groupby("value")[name].sum().tolist() == measures[name].tolist()


def test_fewer_than_a_pixel_has_are_refused():
    assert "at least 5" in run("polygonize", ISLAND, "--max-vertices", 4, status=2).stderr
    with pytest.raises(ValueError, match="max_vertices"):
        quadrel.read(ISLAND).polygonize(max_vertices=4)
