"""A raster that is made in tiles has the pixels of the one that is made whole."""

import numpy as np
import pytest
import rasterio
from support import UTM, patches, refusal, run, table, write_tiff

import quadrel

LIMIT = ["--memory-limit", "60kB"]


@pytest.fixture(scope="module", params=["tiles", "strips"])
def inputs(request, tmp_path_factory):
    """They are larger than a tile of the GeoTIFF that is written."""
    folder = tmp_path_factory.mktemp("inputs")
    layout = {"tiled": request.param == "tiles", "compress": "deflate"}
    for seed, name in enumerate("AB"):
        pixels = patches(np.uint8([0, 1, 2, 3]), (560, 1100), seed)
        pixels[300:, 700:] = pixels[300:, 700:].repeat(5, 0).repeat(5, 1)[:260, :400]
        write_tiff(folder / name, pixels, nodata=3, **layout, **UTM)
    return {name: folder / name for name in "AB"}


def described(path):
    with rasterio.open(path) as file:
        return file.read(1, masked=True), (file.dtypes, file.nodata, file.crs, file.transform)


@pytest.mark.parametrize(
    "command",
    [
        "convert A",
        "convert A --select 1..2 --window 7,9,1000,540",
        "convert A --merge",
        "sieve A --min-area 30",
        "sieve A --min-area 2000 -8 --keep 1",
        "sieve A --min-area 30 --rule gdal",
        "union A B",
        "intersect A B",
        "xor A B A",
        "subtract A B --select 0",
        "invert A",
        "dilate A --select 1 --radius 5",
        "erode A --radius 2 --shape square",
        "open A --radius 3 --border black",
        "close A --select 2 --radius 9 --shape diamond",
    ],
)
def test_a_job_streams_to_geotiff(inputs, tmp_path, command):
    words = [inputs.get(word, word) for word in command.split()]
    whole = run(*words, "-o", tmp_path / "whole.tif")
    tiled = run(*words, "-o", tmp_path / "tiled.tif", *LIMIT)
    (found, about), (expected, like) = (
        described(tmp_path / f"{n}.tif") for n in ("tiled", "whole")
    )
    assert about == like and found.tolist() == expected.tolist()
    summaries = [done.stderr.splitlines()[-1].rsplit("(", 1)[0] for done in (tiled, whole)]
    assert summaries[0].replace("tiled.tif", "whole.tif") == summaries[1]
    # This shows that the limit is too low for the whole tree.
    line = refusal(*words, "-q", "-o", tmp_path / "a.qdr", *LIMIT)
    assert "a .tif can be written in tiles" in line


@pytest.mark.parametrize("connectivity", [4, 8])
def test_labels_hold_the_ids_of_the_table(inputs, tmp_path, connectivity):
    words = ["components", inputs["A"], "--connectivity", connectivity, "--labels"]
    run(*words, tmp_path / "whole.tif")
    rows = table(*words, tmp_path / "tiled.tif", *LIMIT)
    ids = np.array([0, *sorted(row["id"] for row in rows)])
    found, expected = (described(tmp_path / f"{n}.tif")[0] for n in ("tiled", "whole"))
    assert ids[-1] > len(ids) and (found.mask == expected.mask).all()
    assert (found.filled(0) == ids[expected.filled(0)]).all()


def test_the_bytes_do_not_depend_on_the_threads(inputs, tmp_path):
    for threads in (1, 3):
        output = ["-o", tmp_path / f"{threads}.tif", "--threads", threads]
        run("sieve", inputs["A"], "--min-area", 9, *output, *LIMIT)
    assert (tmp_path / "1.tif").read_bytes() == (tmp_path / "3.tif").read_bytes()


def test_a_buffer_may_outgrow_what_its_file_could(tmp_path):
    """A small file may make a tree of 400 MB, and these squares on 4 bricks each make more."""
    x, y = (8 + 16 * np.indices((1450, 1450))).reshape(2, -1)
    quadrel.Region.from_pixels((23_200, 23_200), x, y).write(tmp_path / "dots.qdr")
    words = ["dilate", tmp_path / "dots.qdr", "--radius", 1, "--shape", "square"]
    assert f"{1450**2 * 9:,} pixels" in run(*words, "-o", tmp_path / "a.tif").stderr
