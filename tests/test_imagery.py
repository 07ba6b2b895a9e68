"""Photographs, colour label images and bands of classes, which no header tells apart."""

import json

import numpy as np
import pytest
import rasterio
import shapely
from PIL import Image
from support import UTM, colors, patches, refusal, run, write_tiff

import quadrel

PHOTO = np.random.default_rng(0).integers(256, size=(3, 48, 64), dtype="uint8")
# A real photograph has dark pixels, whose colours are the numbers of classes.
PHOTO[:, 10, 10] = [0, 0, 2]
LEGEND = np.uint8([[0, 0, 0], [128, 0, 0], [0, 0, 142], [70, 70, 70], [255, 255, 255]])


def box(tmp_path, value):
    """A polygon over rows 5 to 19 and columns 8 to 29 of the UTM grid."""
    shape = shapely.box(*UTM["transform"] @ (8, 20), *UTM["transform"] @ (30, 5))
    feature = {
        "type": "Feature",
        "geometry": shape.__geo_interface__,
        "properties": {"value": value},
    }
    (tmp_path / "box.json").write_text(json.dumps(feature))
    return tmp_path / "box.json"


def assert_one_band(path, value):
    expected = np.zeros((1, 48, 64), np.min_scalar_type(value))
    expected[0, 5:20, 8:30] = value
    with rasterio.open(path) as file:
        np.testing.assert_array_equal(file.read(), expected, strict=True)
        assert (file.transform, file.crs, file.nodata) == (UTM["transform"], UTM["crs"], 0)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"compress": "jpeg"},
        {"compress": "jpeg", "photometric": "ycbcr"},
        {"compress": "webp"},
        {"compress": "lzma"},
    ],
)
@pytest.mark.parametrize("value", [2, 300])
def test_a_photograph_gives_only_its_grid(tmp_path, options, value):
    like = write_tiff(tmp_path / "photo.tif", PHOTO, **UTM, **options)
    said = run("rasterize", box(tmp_path, value), "--like", like, "-o", tmp_path / "a.tif", "-q")
    assert said.stderr == ""
    assert_one_band(tmp_path / "a.tif", value)


@pytest.mark.parametrize("progressive", [False, True])
def test_a_jpeg_file_gives_its_grid(tmp_path, progressive):
    like = tmp_path / "photo.jpg"
    Image.fromarray(np.dstack(PHOTO)).save(like, progressive=progressive, comment=b"\xff\xc0" * 9)
    (tmp_path / "photo.jgw").write_text("30\n0\n0\n-30\n400015\n5199985\n")
    (tmp_path / "photo.jpg.aux.xml").write_text(f"<PAMDataset><SRS>{UTM['crs']}</SRS></PAMDataset>")
    painting = ["rasterize", box(tmp_path, 2), "--like", like, "-o"]
    run(*painting, tmp_path / "a.tif")
    assert_one_band(tmp_path / "a.tif", 2)
    like.write_bytes(like.read_bytes()[:60])
    assert "photo.jpg: the file is truncated" in refusal(*painting, tmp_path / "b.tif")


def test_a_photograph_in_python(tmp_path):
    for photo in [PHOTO, PHOTO * 0 + np.uint8([90, 120, 60])[:, None, None]]:
        like = quadrel.read(write_tiff(tmp_path / "photo.tif", photo, **UTM))
        quadrel.rasterize(box(tmp_path, 2), like).write(tmp_path / "a.tif", overwrite=True)
        assert_one_band(tmp_path / "a.tif", 2)


@pytest.mark.parametrize(
    "image",
    [
        LEGEND[patches(range(5))],
        np.uint8([[0, 0, 0], [0, 0, 255]])[patches([0, 1])],
        np.dstack(PHOTO),
    ],
    ids=["a legend", "only blue", "thousands of colours"],
)
def test_the_polygons_of_a_colour_image_paint_back_to_its_colours(tmp_path, image):
    bands = np.moveaxis(image, 2, 0)
    like = write_tiff(tmp_path / "labels.tif", bands, **UTM)
    run("polygonize", like, "-o", tmp_path / "a.geojson")
    run("rasterize", tmp_path / "a.geojson", "--like", like, "-o", tmp_path / "a.tif")
    quadrel.rasterize(tmp_path / "a.geojson", quadrel.read(like)).write(tmp_path / "b.tif")
    for name in ["a.tif", "b.tif"]:
        with rasterio.open(tmp_path / name) as file:
            np.testing.assert_array_equal(file.read(), bands, strict=True)


@pytest.mark.parametrize("color", [0x00008E, 0x123456])
def test_a_new_polygon_on_a_colour_label_image_is_a_colour(tmp_path, color):
    image = LEGEND[patches(range(5), (48, 64))]
    like = write_tiff(tmp_path / "labels.tif", np.moveaxis(image, 2, 0), **UTM)
    run("rasterize", box(tmp_path, color), "--like", like, "-o", tmp_path / "a.tif")
    with rasterio.open(tmp_path / "a.tif") as file:
        assert colors(*file.read())[10, 10] == color


def test_three_bands_of_classes_get_a_hint(tmp_path):
    path = write_tiff(tmp_path / "a.tif", np.uint8([[[1]], [[2]], [[3]]]))
    said = run("measure", path).stderr
    assert said.startswith("hint: ")
    assert "1, 2 and 3 are the value 66051" in said and "--band" in said
    assert "--band" not in run("measure", path, "--band", 2).stderr
    with pytest.warns(UserWarning, match="66051"):
        quadrel.read(path)
    for classes in [[11, 42, 95], [1, 5, 176]]:
        write_tiff(path, [patches(np.uint8(classes), seed=seed) for seed in range(3)])
        assert "--band" in run("measure", path).stderr


def test_a_colour_label_image_gets_no_hint(tmp_path):
    Image.fromarray(LEGEND[patches(range(5))]).save(tmp_path / "a.png")
    assert "--band" not in run("measure", tmp_path / "a.png").stderr
