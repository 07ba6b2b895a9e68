"""Polygons, in every form that the package gives them."""

import geopandas
import numpy as np
import pyarrow
import pytest
import rasterio.features
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely.geometry import shape
from strategies import connectivities, rasters
from support import ISLAND, UTM, read_vector

import quadrel


def canonical(pairs):
    """rasterio's 8-connected polygons touch themselves, and so need mending first."""
    valid = ((shapely.make_valid(shape(geometry)), value) for geometry, value in pairs)
    return sorted((value, shapely.normalize(shapely.simplify(g, 0)).wkt) for g, value in valid)


@given(rasters(), connectivities, st.sampled_from(["uint8", "int32", "float32"]), st.booleans())
def test_shapes_are_rasterios(array, connectivity, dtype, masked):
    source = (array * (0.3 if dtype == "float32" else 1)).astype(dtype)
    arguments = (source, array != 1 if masked else None, connectivity, UTM["transform"])
    found = list(quadrel.shapes(*arguments))
    assert canonical(found) == canonical(rasterio.features.shapes(*arguments))
    assert all(shape(geometry).is_valid and type(value) is float for geometry, value in found)


def test_shapes_takes_what_rasterios_does():
    with rasterio.open(ISLAND) as file:
        band, masked = rasterio.band(file, 1), file.read(1, masked=True)
        for source, mask in [(band, file.read_masks(1)), (masked, None), (masked.data.T, None)]:
            expected = canonical(rasterio.features.shapes(source, mask))
            assert canonical(quadrel.shapes(source, mask)) == expected
    [(corners, _)] = quadrel.shapes(np.eye(2, dtype=bool), np.eye(2), 8)
    assert corners["type"] == "MultiPolygon"
    assert [v for _, v in quadrel.shapes(np.array([[2**63 + 5]], "uint64"))] == [2**63 + 5]


@given(rasters(), connectivities, st.sampled_from(["component", "value"]))
def test_every_form_has_the_same_valid_features(array, connectivity, by):
    polygons = quadrel.from_array(array, 0, **UTM).polygonize(connectivity, by=by)
    geometries, frame = polygons.to_shapely(), polygons.to_geopandas()
    assert len(polygons) == len(geometries) and shapely.is_valid(geometries).all()
    assert (shapely.area(geometries) == 900 * frame["area"]).all()
    assert frame["area"].sum() == np.count_nonzero(array)
    from_arrow = geopandas.GeoDataFrame.from_arrow(polygons)
    assert from_arrow.equals(frame) and from_arrow.crs == frame.crs == UTM["crs"]
    assert [shape(feature["geometry"]) for feature in polygons] == list(geometries)
    assert [f["properties"] for f in polygons] == frame.drop(columns="geometry").to_dict("records")


def test_polygons_are_indexed_and_written(tmp_path):
    polygons = quadrel.read(ISLAND).polygonize(sieve=20)
    assert polygons[-1] == list(polygons)[-1] == polygons.__geo_interface__["features"][-1]
    polygons.write(tmp_path / "island.gpkg")
    assert list(read_vector(tmp_path / "island.gpkg")[1]) == list(polygons.to_shapely())
    with pytest.raises(FileExistsError):
        polygons.write(tmp_path / "island.gpkg")
    polygons.write(tmp_path / "island.gpkg", overwrite=True)


def test_arrow_holds_unsigned_values_and_names_its_geometry():
    table = pyarrow.table(quadrel.from_array(np.array([[2**63 + 5, 1]], "uint64")).polygonize())
    table.validate(full=True)
    assert table["value"].to_pylist() == [2**63 + 5, 1]
    assert table.field("geometry").metadata[b"ARROW:extension:name"] == b"geoarrow.wkb"
