"""Which columns `sample` and `nearest` take, and where on the Earth they put them."""

import json
import pickle

import numpy as np
import pyproj
import pytest
from rasterio import Affine
from support import UTM, refusal, run, write_tiff

import quadrel

NUMBERED = np.arange(1, 18 * 36 + 1, dtype="u2").reshape(18, 36)
TO_WGS84 = pyproj.Transformer.from_crs(UTM["crs"], 4326, always_xy=True).transform


def records(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def column(rows, name):
    return [row[name] for row in rows]


def write_table(path, **columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


def globe(path, west, data=NUMBERED, crs="EPSG:4326"):
    return write_tiff(path, data, crs=crs, transform=Affine(10, 0, west, 0, -10, 90))


@pytest.mark.parametrize(("west", "width"), [(0, 36), (-180, 36), (150, 20), (-250, 20)])
def test_a_longitude_is_sampled_whichever_way_it_counts(tmp_path, west, width):
    raster = globe(tmp_path / "in.tif", west, NUMBERED[:, :width])
    lon = np.array([-62, 298, -180, 180, 0, 360, -170, 190, 175.5, -0.001])
    found = (lon - west) % 360 // 10
    expected = [int(NUMBERED[10, int(at)]) if at < width else None for at in found]
    for names in [("lon", "lat"), ("x", "y")]:
        points = write_table(tmp_path / "a.csv", **{names[0]: lon, names[1]: [-12] * len(lon)})
        assert column(records("sample", raster, points), "value") == expected
    assert quadrel.read(raster).sample(lon, -12).tolist() == expected


def test_only_longitudes_are_wrapped(tmp_path):
    world = quadrel.read(globe(tmp_path / "in.tif", 0))
    assert world.sample([400_010, np.nan, np.inf], 5).mask.all()
    assert world.sample(-358, 5, pixel=True).mask.all()
    grads = quadrel.read(globe(tmp_path / "grads.tif", 0, crs="EPSG:4807"))
    assert grads.sample([-62, -2], 85).tolist() == [34, None]
    unknown = globe(tmp_path / "unknown.tif", 0, crs=None)
    for names, value in [("x,y", None), ("lon,lat", 30)]:
        (tmp_path / "a.csv").write_text(f"{names}\n-62,85\n")
        assert column(records("sample", unknown, tmp_path / "a.csv"), "value") == [value]


def test_edges_of_a_decimal_grid_stay_exact_a_turn_away():
    transform = Affine(0.1, 0, -0.9, 0, -1, 1)
    row = quadrel.from_array(np.arange(9)[None], transform=transform, crs="EPSG:4326")
    assert row.sample([float(f"359.{k}") for k in range(1, 10)], 0.5).tolist() == list(range(9))


def the_short_way(targets, queries, k):
    """The index and the distance of each query's k nearest targets."""
    east = (queries[:, None, 0] - targets[:, 0] + 180) % 360 - 180
    distances = np.hypot(east, queries[:, None, 1] - targets[:, 1])
    order = np.argsort(distances, kind="stable")[:, :k]
    return order.ravel(), np.take_along_axis(distances, order, 1).ravel()


@pytest.fixture
def anywhere():
    return np.random.default_rng(5).uniform([-180, -90], [360, 90], (200, 2))


@pytest.mark.parametrize(("west", "width"), [(0, 36), (-180, 36), (150, 8)])
@pytest.mark.parametrize("k", [1, 4, 99])
def test_the_nearest_pixel_may_lie_across_the_seam(tmp_path, anywhere, west, width, k):
    data = np.uint8(np.random.default_rng(6).random((18, width)) < 0.04)
    raster = globe(tmp_path / "in.tif", west, data)
    centres = (np.argwhere(data)[:, ::-1] + 0.5) * [10, -10] + [west, 90]
    order, distances = the_short_way(centres, anywhere, k)
    points = write_table(tmp_path / "a.csv", lon=anywhere[:, 0], lat=anywhere[:, 1])
    rows = records("nearest", raster, points, "-k", k)
    assert list(rows[0])[-1] == "distance"
    table = quadrel.read(raster).select(1).nearest(*anywhere.T, k)
    for found in [table, {name: column(rows, name) for name in rows[0]}]:
        np.testing.assert_allclose(found["distance"], distances)
        np.testing.assert_array_equal(found["nearest_x"], centres[order, 0])


def test_the_nearest_point_may_lie_across_the_seam(tmp_path, anywhere):
    targets = np.random.default_rng(7).uniform([-180, -90], [360, 90], (30, 2))
    order, distances = the_short_way(targets, anywhere, 3)
    files = [
        write_table(tmp_path / name, lon=points[:, 0], lat=points[:, 1])
        for name, points in [("a.csv", targets), ("b.csv", anywhere)]
    ]
    rows = records("nearest", *files, "-k", 3)
    assert column(rows, "nearest_row") == list(order + 1)
    np.testing.assert_allclose(column(rows, "distance"), distances)
    index = pickle.loads(pickle.dumps(quadrel.PointIndex(*targets.T, crs="EPSG:4326")))
    np.testing.assert_array_equal(index.nearest(*anywhere.T, 3)["index"], order)
    within = index.nearest(*anywhere.T, None, max_distance=40)
    assert (within["rank"] > 0).sum() == (the_short_way(targets, anywhere, 30)[1] <= 40).sum()


def test_the_last_column_is_the_row_of_the_target(tmp_path):
    (tmp_path / "a.csv").write_text("Wells\nname,x,y\nunknown,,\n\nnear,179,0\nfar,-179,0\n")
    (tmp_path / "b.csv").write_text("x,y\n178,0\n0,99\n")
    assert run("nearest", tmp_path / "a.csv", tmp_path / "b.csv", "--max-distance", 9).stdout == (
        "x,y,rank,nearest_x,nearest_y,distance,nearest_row\n178,0,1,179.0,0.0,1.0,2\n0,99,,,,,\n"
    )


@pytest.fixture
def survey(tmp_path):
    """A projected raster, and points on it: their values, map coordinates and longitudes."""
    raster = write_tiff(tmp_path / "in.tif", NUMBERED, **UTM)
    pixels = np.random.default_rng(8).uniform(0, [36, 18], (40, 2))
    x, y = UTM["transform"] @ tuple(pixels.T)
    values = NUMBERED[pixels[:, 1].astype(int), pixels[:, 0].astype(int)].tolist()
    return raster, values, (x, y), TO_WGS84(x, y)


def test_longitudes_and_latitudes_are_reprojected(tmp_path, survey):
    raster, values, (x, y), (lon, lat) = survey
    points = write_table(tmp_path / "a.csv", lon=[*lon, 105, 15], lat=[*lat, 0, 95])
    assert column(records("sample", raster, points), "value") == [*values, None, None]
    said = run("sample", raster, points).stderr
    assert "from WGS 84 to EPSG:32633" in said and "line 42 and 1 more lack a place" in said

    labels = quadrel.read(raster)
    assert labels.sample(lon, lat, crs=pyproj.CRS(4326)).tolist() == values
    region = labels.select(values[0])
    assert region.sample(lon, lat, crs=4326).tolist() == [value == values[0] for value in values]
    expected = region.nearest(x, y)["distance"]
    found = column(records("nearest", raster, points, "--select", values[0]), "distance")
    np.testing.assert_allclose(found[:-2], expected, atol=1e-3)
    np.testing.assert_allclose(region.nearest(lon, lat, crs=4326)["distance"], expected, atol=1e-3)
    found = quadrel.PointIndex(x, y, crs=UTM["crs"]).nearest(lon, lat, crs=4326)
    assert found["index"].tolist() == list(range(40))


@pytest.mark.parametrize(
    ("crs", "transform"),
    [
        ("EPSG:3338", Affine(1e5, 0, -2.3e6, 0, -1e5, 2.2e6)),
        ("EPSG:3857", Affine(1e5, 0, 1.8e7, 0, -1e5, 0)),
        ("EPSG:4807", Affine(0.1, 0, -2, 0, -0.1, 53)),
    ],
)
def test_reprojection_crosses_the_antimeridian_and_changes_units(tmp_path, crs, transform):
    raster = write_tiff(tmp_path / "in.tif", NUMBERED, crs=crs, transform=transform)
    rows, columns = np.indices(NUMBERED.shape).reshape(2, -1) + 0.5
    to_wgs84 = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform
    lon, lat = to_wgs84(*transform @ (columns, rows))
    for longitudes in [lon, lon % 360]:
        points = write_table(tmp_path / "a.csv", lon=longitudes, lat=lat)
        assert column(records("sample", raster, points), "value") == NUMBERED.ravel().tolist()


def test_a_crs_that_cannot_be_used_is_refused(tmp_path, survey):
    raster, values, (x, y), _ = survey
    points = write_table(tmp_path / "a.csv", lon=x, lat=y)
    assert "--points-crs" in refusal("sample", raster, points)
    assert column(records("sample", raster, points, "--points-crs", 32633), "value") == values
    plain = quadrel.from_array(NUMBERED)
    for call, cause in [
        (lambda: plain.sample(1, 1, crs=4326), "not georeferenced"),
        (lambda: quadrel.read(raster).sample(1, 1, crs=4326, pixel=True), "not both"),
        (lambda: quadrel.PointIndex([0], [0]).nearest(1, 1, crs=4326), "have none"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()


def test_the_pair_that_fits_is_used_and_said(tmp_path, survey):
    raster, values, (x, y), (lon, lat) = survey
    world = globe(tmp_path / "world.tif", -180)
    on_world = [int(NUMBERED[4, 19])] * len(values)
    plot = np.linspace(0, 50, len(values))
    blank = [""] * len(values)
    for target, columns, used, expected in [
        (raster, {"x": x, "y": y, "lon": lon.round(2), "lat": lat.round(2)}, "x and y", values),
        (raster, {"x": x, "y": y, "lon": ["13°E"] * len(x), "lat": lat}, "x and y", values),
        (raster, {"x": plot, "y": plot, "lon": lon, "lat": lat}, "lon and lat", values),
        (raster, {"x": blank, "y": blank, "lon": lon, "lat": lat}, "lon and lat", values),
        (raster, {"x": plot, "y": plot, "easting": x, "northing": y}, "easting and", values),
        (world, {"x": x, "y": y, "lon": lon, "lat": lat}, "lon and lat", on_world),
        (world, {"x": plot, "y": plot, "lon": lon, "lat": lat}, "lon and lat", on_world),
        (world, {"x": lon, "y": lat, "lon": lon, "lat": lat}, "x and y", on_world),
    ]:
        result = run("sample", target, write_table(tmp_path / "a.csv", **columns), "--json")
        assert column(json.loads(result.stdout), "value") == expected
        assert f"the columns {used}" in result.stderr and "warning" not in result.stderr


def test_two_tables_use_the_pair_that_they_share(tmp_path, survey):
    _, _, (x, y), (lon, lat) = survey
    both = write_table(tmp_path / "a.csv", x=x, y=y, lon=lon, lat=lat)
    one = write_table(tmp_path / "b.csv", lon=lon, lat=lat)
    for files in [(both, one), (one, both)]:
        assert column(records("nearest", *files), "nearest_row") == list(range(1, 41))
    assert column(records("nearest", both, both), "nearest_x") == list(x)


def test_an_option_names_the_columns(tmp_path, survey):
    raster, values, (x, y), (lon, lat) = survey
    columns = {"x": y, "y": x, "E": x, "N": y, "Start_Lng": lon, "Start_Lat": lat}
    points = write_table(tmp_path / "a.csv", **columns)
    for options in [["e,n"], ["y,x"], ["Start_Lng, Start_Lat"]]:
        assert column(records("sample", raster, points, "--xy", *options), "value") == values
    rows = records("nearest", points, points, "--xy", "E,N", "--target-xy", "y,x")
    assert column(rows, "distance") == [0] * len(values)
    assert '"east" and "N"' in refusal("sample", raster, points, "--xy", "east,N")
    run("sample", raster, points, "--xy", "E", status=2)
    run("nearest", raster, points, "--target-xy", "E,N", status=2)


def test_a_download_from_gbif(tmp_path):
    places = ['"Big Rock', "between", 'pipe of 5"', '"a']
    remarks = ["", "", "", 'b"']
    lines = ["gbifID\tlocality\tremarks\tdecimalLatitude\tdecimalLongitude\tissue"]
    lines += [f"{k}\t{places[k]}\t{remarks[k]}\t85.5\t{10 * k + 5}\t" for k in range(4)]
    (tmp_path / "a.csv").write_text("\n".join(lines) + "\n")
    rows = records("sample", globe(tmp_path / "in.tif", 0), tmp_path / "a.csv")
    assert column(rows, "locality") == places and column(rows, "value") == [1, 2, 3, 4]
    (tmp_path / "a.csv").write_text('x\ty\tnote\n5\t85\t"a\tb"\n5\t85\t"c\nd"\n', newline="")
    rows = records("sample", tmp_path / "in.tif", tmp_path / "a.csv")
    assert column(rows, "note") == ["a\tb", "c\nd"]


@pytest.mark.parametrize(
    ("last", "warning"),
    [
        ("Total,7.75,60", 'line 5, "Total", holds the sums'),
        ("SUM:,8,60", 'line 5, "SUM:", holds the sums'),
        ("合計,7.75,60", "line 5 holds the sums"),
        (",Total,60", "line 5 lacks a coordinate"),
        ("Total,3,25", None),
        ("d,7.75,59", None),
    ],
)
def test_a_row_of_totals_is_named(tmp_path, last, warning):
    path = tmp_path / "a.csv"
    path.write_text(f"name,x,y\na,1.5,10\nb,2.25,20\nc,4,30\n{last}\n", "utf-8")
    other = write_table(tmp_path / "b.csv", x=[0], y=[0])
    for command in [["sample", globe(tmp_path / "in.tif", 0), path], ["nearest", path, other]]:
        said = run(*command, "-q").stderr
        assert f"a.csv: {warning}" in said if warning else said == ""
