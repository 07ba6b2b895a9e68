"""info, sample and render work on floats that make no tree."""

import numpy as np
import pytest
import rasterio
from PIL import Image
from support import ISLAND, UTM, info, refusal, run, write_tiff


@pytest.fixture(params=["distances", "float64 in strips", "masked", "sparse", "npy"])
def floats(request, tmp_path):
    """A file, and its pixels."""
    path, rng = tmp_path / "in.tif", np.random.default_rng(0)
    data = rng.normal(size=(150, 200)).round(1).repeat(2, 0).repeat(2, 1)
    data[:70, :140] = np.nan
    if request.param == "distances":
        run("distance", ISLAND, "--select", 1, "--max-distance", 40, "-o", path)
    elif request.param == "float64 in strips":
        write_tiff(path, data, nodata=0.5, compress="lzw", **UTM)
    elif request.param == "masked":
        write_tiff(path, data.astype("f4"), mask=rng.random(data.shape) < 0.7)
    elif request.param == "sparse":
        layout = {"tiled": True, "blockxsize": 64, "blockysize": 64, "sparse_ok": True}
        write_tiff(path, np.nan_to_num(data).astype("f4"), **layout)
    else:
        np.save(path := tmp_path / "in.npy", np.asfortranarray(data.astype("f2")))
        return path, np.ma.masked_invalid(data.astype("f2")).astype("f4")
    with rasterio.open(path) as file:
        return path, np.ma.masked_invalid(file.read(1, masked=True))


def test_info_gives_their_range(floats):
    path, pixels = floats
    about = info(path)
    assert (about["width"], about["values"], about["leaves"]) == (400, None, None)
    ends = np.array([about["min"], about["max"]], pixels.dtype)
    assert ends.tolist() == [pixels.min(), pixels.max()]
    assert f"present    {pixels.count():,} pixels" in run("info", path).stdout
    assert info(path, "--select", "<1.25")["max"] == pytest.approx(pixels[pixels < 1.25].max())


def test_sample_gives_each_value(floats, tmp_path):
    path, pixels = floats
    x, y = np.random.default_rng(1).integers([[350], [250]], size=(2, 3000))
    rows = "".join(f"{a},{b}\n" for a, b in [*zip(x, y, strict=True), (999, 0)])
    (points := tmp_path / "points.csv").write_text(f"x,y\n{rows}")
    lines = run("sample", path, points, "--pixel", "--window", "10,20,350,250").stdout.splitlines()
    found = np.array([line.split(",")[2] or "nan" for line in lines[1:]], pixels.dtype)
    np.testing.assert_array_equal(found, [*pixels.filled(np.nan)[y + 20, x + 10], np.nan])


def test_a_float32_is_written_with_its_own_few_digits(tmp_path):
    path = write_tiff(tmp_path / "in.tif", np.float32([[0.1, 3, -np.inf]]))
    (points := tmp_path / "points.csv").write_text("x,y\n0,0\n1,0\n2,0\n")
    assert run("sample", path, points).stdout == "x,y,value\n0,0,0.1\n1,0,3\n2,0,-inf\n"


@pytest.mark.parametrize("step", [1, 4])
def test_render_is_lighter_where_the_mean_is_greater(floats, tmp_path, step):
    path, pixels = floats
    said = run("render", path, "--size", 400 // step, "-o", tmp_path / "a.png").stderr
    assert "from dark at" in said
    picture = np.asarray(Image.open(tmp_path / "a.png").convert("L"))
    cells = pixels.astype(float).reshape(300 // step, step, 400 // step, step).mean((1, 3))
    np.testing.assert_array_equal(picture == 255, np.ma.getmaskarray(cells))
    assert np.corrcoef(cells.compressed(), picture[picture < 255])[0, 1] > 0.99


def test_what_needs_a_tree_says_how_to_get_one(tmp_path):
    path = write_tiff(tmp_path / "in.tif", np.float32([[0.1, 3]]))
    assert "--select" in refusal("render", path, "--grid", "-o", tmp_path / "a.png")
    assert "--select" in refusal("measure", path)
    assert "<path" in run("render", path).stdout


def test_whole_floats_too_many_for_a_tree_are_described_too(tmp_path):
    path = write_tiff(tmp_path / "in.tif", np.arange(250_000, dtype="f4").reshape(500, 500))
    assert info(path)["values"] == 250_000
    assert info(path, "--memory-limit", "5MB")["max"] == 249_999


def test_render_shows_a_small_patch_and_is_not_flattened_by_a_stray_value(tmp_path):
    def shades(pixels):
        path = write_tiff(tmp_path / "in.tif", pixels)
        run("render", path, "-o", tmp_path / "a.png", "--overwrite")
        return len(np.unique(Image.open(tmp_path / "a.png").convert("L")))

    pixels = np.zeros((400, 400), "f4")
    pixels[:25, :25] = np.linspace(0.01, 1, 625).reshape(25, 25)
    assert shades(pixels) > 100
    pixels[:] = np.linspace(0, 1, 400)
    pixels[0, 0] = -3e38
    assert shades(pixels) > 100
