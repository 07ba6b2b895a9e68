"""Questions in the user's terms: units, boxes, clips, breaks, rules and chosen columns."""

import pickle

import geopandas
import numpy as np
import pyarrow
import pytest
import rasterio
import rasterio.features
import shapely
from PIL import Image
from rasterio import Affine
from scipy import ndimage
from support import UTM, patches, refusal, run, table, write_tiff

import quadrel

COVER = patches([1, 2, 3, 5]).astype("uint8")


@pytest.fixture
def path(tmp_path):
    return write_tiff(tmp_path / "a.tif", COVER, tiled=True, blockxsize=16, blockysize=16, **UTM)


@pytest.mark.parametrize(
    ("words", "in_units", "in_pixels"),
    [
        ("dilate --select 2 --radius", "90m", "3"),
        ("erode --select 2 --shape square --radius", "0.07km", "2"),
        ("sieve --min-area", "1.8ha", "20"),
        ("despeckle --select 2 --min-area", "1acre", "5"),
        ("fill-holes --select !=2 --max-area", "1000m2", "1"),
        ("distance --select 2 --max-distance", "75m", "2.5"),
        ("polygonize --sieve", "0.018km2", "20"),
        ("polygonize --min-area", "1801m2", "3"),
        ("polygonize --simplify", "60m", "2"),
    ],
)
def test_a_unit_equals_its_pixels(path, words, in_units, in_pixels):
    command, *options = words.split()
    output = path.with_name("out.fgb" if command == "polygonize" else "out.tif")

    def result(size):
        done = run(command, path, *options, size, "-o", output, "--overwrite")
        assert "warning" not in done.stderr
        return output.read_bytes()

    assert result(in_units) == result(in_pixels) != result("0")


def test_units_in_python(path):
    cover = quadrel.read(path)
    region = cover.select(2)
    assert region.close("90m") == region.close(3)
    assert cover.sieve("1.8ha") == cover.sieve(20)
    assert region.fill_holes("1000m2") == region.fill_holes(1)
    assert list(cover.polygonize(min_area="1.8ha")) == list(cover.polygonize(min_area=20))
    near = [region.nearest(402_000, 5_198_000, None, max_distance=d) for d in ("0.2km", 200)]
    assert near[0]["distance"].tolist() == near[1]["distance"].tolist() != []


@pytest.mark.parametrize("radius", [0.5, 1.5, 2.3, 5**0.5, 9.9, 40.5])
def test_a_radius_need_not_be_whole(radius):
    mask = patches([False, False, True], (150, 200), seed=3)
    region = quadrel.from_array(mask)
    expected = ndimage.distance_transform_edt(~mask) <= radius
    np.testing.assert_array_equal(region.dilate(f"{radius}px").to_numpy(), expected)
    eroded = (~region).erode(str(radius), border="black")
    np.testing.assert_array_equal(eroded.to_numpy(), ~expected)


def test_oblong_pixels_say_how_far_off(tmp_path):
    place = {"crs": "EPSG:4326", "transform": Affine(0.001, 0, 10, 0, -0.001, 60)}
    path = write_tiff(tmp_path / "a.tif", COVER, **place)
    done = run("dilate", path, "--select", 2, "--radius", "300m", "-o", tmp_path / "b.tif")
    assert "off by -29." in done.stderr and "to +41." in done.stderr
    with pytest.warns(UserWarning, match="off by") as caught:
        quadrel.read(path).dilate("300m")
    assert caught[0].filename == __file__


def test_micrometres_need_a_calibration(tmp_path):
    Image.fromarray(COVER).save(tmp_path / "plain.tif")
    line = refusal("dilate", tmp_path / "plain.tif", "--radius", "1µm", "-o", tmp_path / "b.tif")
    assert "size is not known" in line
    tags = {270: "ImageJ=1.54\nunit=micron\n", 282: 4, 283: 4, 296: 1}
    Image.fromarray(COVER).save(tmp_path / "a.tif", tiffinfo=tags)
    options = ["--select", 2, "--min-area"]
    for name, area in (("b.tif", "0.25µm2"), ("c.tif", 4)):
        run("despeckle", tmp_path / "a.tif", *options, area, "-o", tmp_path / name)
    assert quadrel.read(tmp_path / "b.tif") == quadrel.read(tmp_path / "c.tif")
    for region in (quadrel.read(tmp_path / "b.tif"), quadrel.read(tmp_path / "a.tif").select(2)):
        assert region.dilate("0.75um") == region.dilate(3)


def test_a_box_in_map_units(path):
    part = quadrel.read(path, bbox=(400_310, 5_198_500, 401_500, 5_199_700))
    np.testing.assert_array_equal(part.to_numpy(), COVER[10:50, 10:50])
    assert part.transform == UTM["transform"] @ Affine.translation(10, 10)
    assert quadrel.read(path, bbox=(0, 0, 400_060, 9e6)).shape == (75, 2)
    assert "spans 400000,5197750,403270,5200000" in refusal("info", path, "--bbox", "-9,4,8,50")


@pytest.mark.parametrize("crs", ["EPSG:32633", "EPSG:4326"])
def test_a_clip_is_gdals_mask(path, crs):
    ring = shapely.Point(401_507, 5_199_003).buffer(700) - shapely.box(401_400, 0, 401_500, 9e6)
    frame = geopandas.GeoDataFrame(geometry=[ring], crs=UTM["crs"])
    frame.to_crs(crs).to_file(clip := path.with_name("clip.shp"))
    expected = COVER * rasterio.features.rasterize([ring], COVER.shape, transform=UTM["transform"])
    rows, columns = ndimage.find_objects((expected > 0).astype(int))[0]
    found = quadrel.read(path, clip=clip)
    np.testing.assert_array_equal(found.to_numpy(0), expected[rows, columns])
    assert found.transform == UTM["transform"] @ Affine.translation(columns.start, rows.start)
    assert sum(row["area"] for row in table("measure", path, "--clip", clip)) == found.area


@pytest.mark.parametrize("dtype", ["float32", "float64"])
def test_each_break_starts_a_class(tmp_path, dtype):
    floats = patches([-3, -0.5, -0.1, 0, 0.7, 1.25, np.inf, np.nan, -99]).astype(dtype)
    path = write_tiff(tmp_path / "a.tif", floats, nodata=-99)
    expected = np.digitize(floats, [-0.5, 0, 1.25]) + 1
    expected[np.isnan(floats) | (floats == -99)] = 0
    run("convert", path, "--breaks=-0.5,0,1.25", "-o", tmp_path / "b.tif")
    with rasterio.open(tmp_path / "b.tif") as file:
        np.testing.assert_array_equal(file.read(1, masked=True).filled(0), expected)
    found = quadrel.read(path, breaks=[-0.5, 0, 1.25], reclass={1: 4}, select=4)
    assert found.area == np.isin(expected, [1, 4]).sum()
    run("info", path, "--breaks", "2,1", status=2)


def test_rules_leave_other_values_as_they_are(path):
    run("convert", path, "--reclass", "1..2=1000;5=-20", "-o", out := path.with_name("b.tif"))
    with rasterio.open(out) as file:
        np.testing.assert_array_equal(file.read(1), np.array([0, 1000, 1000, 3, 0, -20])[COVER])
    run("info", path, "--reclass", "1=", status=2)


@pytest.mark.parametrize("extension", ["gpkg", "geojson", "fgb", "parquet", "shp"])
def test_chosen_columns_are_those_of_the_geometry(path, extension):
    names = ["area_m2", "area_ha", "map_x", "map_y", "west", "south", "east", "north", "id"]
    out = path.with_name(f"out.{extension}")
    run("polygonize", path, "--columns", ",".join(names), "-o", out)
    frame = (geopandas.read_parquet if extension == "parquet" else geopandas.read_file)(out)
    assert list(frame) == [*names, "geometry"]
    expected = [frame.area, frame.area / 1e4, frame.centroid.x, frame.centroid.y]
    expected = np.column_stack([*expected, frame.bounds])
    np.testing.assert_allclose(frame[names[:-1]].to_numpy(), expected, rtol=1e-11)


def test_chosen_columns_of_components_and_in_python(path):
    names = ["perimeter_m", "map_x", "north", "value"]
    polygons = pickle.loads(pickle.dumps(quadrel.read(path).polygonize(columns=names)))
    frame = polygons.to_geopandas()
    np.testing.assert_allclose(frame["perimeter_m"], frame.length)
    rows = table("components", path, "--columns", ",".join(names))
    assert rows == [feature["properties"] for feature in polygons]
    assert rows == pyarrow.table(polygons).select(names).to_pylist()
    assert list(quadrel.read(path).components(columns=names)) == names
    assert "area_m2" in refusal("components", path, "--columns", "size")
