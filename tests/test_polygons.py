"""Written polygons are valid, exact and in the right place, as GDAL and shapely see them."""

import json

import numpy as np
import pyogrio
import pyproj
import pytest
import rasterio.features
import shapely
from PIL import Image
from rasterio import Affine
from support import (
    ISLAND,
    UTM,
    assert_sound_geopackage,
    legal_name,
    patches,
    read_vector,
    run,
    table,
    write_tiff,
)

TRANSFORMS = {
    "north up": Affine(30, 0, 400_000, 0, -30, 5_200_000),
    "south up": Affine(0.25, 0, -10, 0, 0.5, 40),
    "rotated": Affine(8.66, 5.1, 1000, 5.1, -8.66, 2000),
    "rotated and mirrored": Affine(8.66, -5.1, 1000, 5.1, 8.66, 2000),
}
CUSTOM = pyproj.CRS("+proj=laea +lat_0=3 +lon_0=17 +datum=WGS84")


@pytest.fixture(params=["out.gpkg", "out.geojson"])
def output(request, tmp_path):
    return tmp_path / request.param


def polygonize(source, output, *options):
    run("polygonize", source, "-o", output, "--overwrite", *options)
    if output.suffix == ".gpkg":
        assert_sound_geopackage(output)
    return read_vector(output)


@pytest.mark.parametrize("options", [[], ["-8"], ["--by", "value"]], ids=str)
@pytest.mark.parametrize("transform", TRANSFORMS.values(), ids=TRANSFORMS)
def test_polygons_are_a_valid_coverage_of_the_pixels(tmp_path, output, transform, options):
    data = patches(np.uint8([0, 1, 1, 1, 2, 7]), seed=len(options))
    source = write_tiff(tmp_path / "in.tif", data, nodata=0, crs="EPSG:3857", transform=transform)
    meta, shapes, columns = polygonize(source, output, *options)

    assert meta["geometry_type"] == ("MultiPolygon" if options else "Polygon")
    assert list(columns) == ["id", "value", "area", "perimeter"]
    assert shapely.is_valid(shapes).all()
    assert shapely.coverage_is_valid(shapes)
    for part in shapely.get_parts(shapes):
        assert part.exterior.is_ccw
        assert not any(ring.is_ccw for ring in part.interiors)
    assert shapely.area(shapes) == pytest.approx(columns["area"] * abs(transform.determinant))
    pairs = zip(shapes, columns["value"], strict=True)
    assert (rasterio.features.rasterize(pairs, data.shape, transform=transform) == data).all()

    rows = table("measure", source) if "value" in options else table("components", source, *options)
    assert columns["id"].tolist() == list(range(1, len(rows) + 1))
    for name in ["value", "area", "perimeter"]:
        assert columns[name].tolist() == [row[name] for row in rows]


@pytest.mark.parametrize(
    "crs",
    [
        "EPSG:4326",
        "EPSG:5070",
        "EPSG:8857",
        "EPSG:9473",
        CUSTOM.to_wkt("WKT1_GDAL"),
        CUSTOM.to_wkt(),
    ],
    ids=lambda crs: crs[:9],
)
def test_gdal_reads_the_crs(output, crs):
    meta, _, _ = polygonize(ISLAND, output, "--crs", crs)
    assert pyproj.CRS(meta["crs"]).equals(crs)
    if output.suffix == ".geojson":
        assert ("crs" in json.loads(output.read_text())) == (crs != "EPSG:4326")


def test_a_plain_png_has_pixel_coordinates_and_no_crs(tmp_path):
    source = tmp_path / "in.png"
    Image.fromarray(np.uint8([[1, 1], [2, 3]])).save(source)
    result = run("polygonize", source)
    assert "in pixel coordinates" in result.stderr
    assert "crs" not in json.loads(result.stdout)
    meta, shapes, _ = polygonize(source, tmp_path / "out.gpkg")
    assert meta["crs"] is None
    assert shapes[0].wkt == "POLYGON ((0 0, 2 0, 2 1, 1 1, 0 1, 0 0))"
    assert shapely.coverage_is_valid(shapes)
    assert "its CRS is not written" in run("polygonize", source, "--crs", "EPSG:4326").stderr


@pytest.mark.parametrize(("shape", "value"), [((9, 9), 0), ((1, 1), 5), ((100_000, 1), 5)])
def test_degenerate_rasters_have_valid_output(tmp_path, output, shape, value):
    source = write_tiff(tmp_path / "in.tif", np.full(shape, value, "uint8"), nodata=0, **UTM)
    _, shapes, _ = polygonize(source, output)
    assert shapely.area(shapes).tolist() == ([900 * shape[0]] if value else [])


@pytest.mark.parametrize("count", [51, 52, 51 * 51, 51 * 51 + 1, 9000])
def test_the_spatial_index_finds_what_a_scan_finds(tmp_path, count):
    data = np.minimum(np.arange(9000), count - 1).astype("uint16").reshape(90, 100)
    transform = Affine(0.1, 0, -5.03, 0, -0.1, 4.51)
    source = write_tiff(tmp_path / "in.tif", data, crs="EPSG:4326", transform=transform)
    output = tmp_path / "out.gpkg"
    _, shapes, columns = polygonize(source, output)
    about = pyogrio.read_info(output)
    assert about["capabilities"]["fast_spatial_filter"]
    assert about["total_bounds"] == tuple(shapely.total_bounds(shapes))
    for box in [(-1, -1, 1, 4.5), (-9, 3, -4, 9), tuple(shapes[7].bounds)]:
        found = read_vector(output, bbox=box)[2]["id"]
        assert (
            sorted(found) == columns["id"][shapely.intersects(shapes, shapely.box(*box))].tolist()
        )


def test_the_index_follows_later_edits(tmp_path):
    output = tmp_path / "out.gpkg"
    meta, _, _ = polygonize(ISLAND, output)
    square = shapely.to_wkb([shapely.box(0, 0, 1, 1)])
    kind = {"geometry_type": "Polygon", "crs": meta["crs"]}
    pyogrio.raw.write(output, square, [np.array([77])], ["value"], append=True, **kind)
    assert read_vector(output, bbox=(0, 0, 2, 2))[2]["value"].tolist() == [77]


@pytest.mark.parametrize(
    "stem", [legal_name("it's \") DROP TABLE x --"), "São Tomé 2021", "select", "gpkg_contents"]
)
def test_a_file_name_stays_text_in_sql(tmp_path, stem):
    # GDAL's validator itself fails on a name with an apostrophe, so its reader is the judge.
    run("polygonize", ISLAND, "-o", tmp_path / f"{stem}.gpkg")
    _, shapes, _ = read_vector(tmp_path / f"{stem}.gpkg", bbox=(0, 0, 1e7, 1e7))
    assert len(shapes) == len(table("components", ISLAND))
    assert pyogrio.list_layers(tmp_path / f"{stem}.gpkg")[0][0].endswith(stem)


def test_output_is_identical_on_any_number_of_threads(tmp_path, output):
    data = patches(np.uint8([0, 1, 2]), (700, 600))
    source = write_tiff(tmp_path / "in.tif", data, compress="deflate", tiled=True, **UTM)
    results = set()
    for threads in [1, 2, 8]:
        run("polygonize", source, "-o", output, "--overwrite", "--threads", threads)
        results.add((output.read_bytes(), run("components", source, "--threads", threads).stdout))
    assert len(results) == 1
