"""The world mask, and the corpus of real files that QUADREL_CORPUS names."""

import json

import numpy as np
import pytest
import rasterio
import shapely
from PIL import Image
from support import WORLD, assert_pixels, colors, corpus, info, read_vector, refusal, run, table

FAX_SCAN = "scan_harmoniam_1699_g4.tif"
REFUSED = {
    FAX_SCAN: "CCITT fax",
    "seq-1c-1b-fax3-71f6a21a.tiff": "CCITT fax",
    "seq-1c-1b-fax3-lsb-71f6a21a.tiff": "CCITT fax",
    "imagemagick_group4.tiff": "CCITT fax",
    "linz_sparse.tiff": "WebP",
    "gdal_byte_LERC.tif": "LERC",
    "gdal_byte_LERC_DEFLATE.tif": "LERC",
    "gdal_byte_LERC_ZSTD.tif": "LERC",
}


def check_against(expected, path, tmp_path):
    about = info(path)
    assert all(about[name] == expected[name] for name in ["width", "height", "nodata"])
    rows = table("measure", path)
    for name in ["area", "perimeter"]:
        assert {str(row["value"]): row[name] for row in rows} == expected[name]
    assert sum(row["components"] for row in rows) == expected["components_4"]
    assert len(table("components", path, "-8")) == expected["components_8"]

    run("polygonize", path, "-o", tmp_path / "out.gpkg", "--overwrite")
    meta, shapes, columns = read_vector(tmp_path / "out.gpkg")
    assert len(shapes) == expected["components_4"]
    assert shapely.get_num_interior_rings(shapes).sum() == expected["interior_rings"]
    assert shapely.is_valid(shapes).all()
    a, b, _, d, e, _ = about["transform"] or (1, 0, 0, 0, 1, 0)
    np.testing.assert_allclose(
        shapely.area(shapes) / abs(a * e - b * d), columns["area"], rtol=1e-6
    )
    return meta, shapes


def test_the_world(tmp_path):
    expected = {"width": 43_200, "height": 21_600, "nodata": 0, "interior_rings": 13_578}
    expected |= {"components_4": 25_941, "components_8": 18_660}
    expected |= {"area": {"1": 309_568_712}, "perimeter": {"1": 2_189_922}}
    meta, shapes = check_against(expected, WORLD, tmp_path)
    assert meta["crs"] == "EPSG:4326"
    [madagascar] = shapes[shapely.contains_xy(shapes, 47.5, -18.9)]
    assert madagascar.bounds == pytest.approx((43.2, -25.6, 50.5, -11.95), abs=0.1)


def test_real_rasters_give_the_expected_figures(tmp_path):
    expected = json.loads((corpus() / "expected.json").read_text())
    del expected["method"]
    assert len(expected) == 8
    assert REFUSED[FAX_SCAN] in refusal("info", corpus() / "real" / FAX_SCAN)
    del expected[FAX_SCAN]
    for name, figures in expected.items():
        check_against(figures, WORLD if name == WORLD.name else corpus() / "real" / name, tmp_path)


def check_against_gdal(path):
    with rasterio.open(path) as file:
        # Large files are checked in the corner where they have data.
        height, width = min(file.height, 2500), min(file.width, 2500)
        window = ((0, height), (0, width))
        bands, masks = file.read(window=window), file.read_masks(window=window)
        is_color = [kind.name for kind in file.colorinterp[:3]] == ["red", "green", "blue"]
        if is_color and bands.dtype == "uint8":
            data, absent = colors(*bands[:3]), (masks[:3] == 0).all(axis=0)
        else:
            data, absent = bands[0], masks[0] == 0
        if path.suffix == ".png" and file.colorinterp[0].name == "palette":
            absent = np.array(Image.open(path).convert("RGBA"))[..., 3] == 0
        elif file.colorinterp[-1].name == "alpha":
            absent = bands[-1] == 0
        options = ["--window", f"0,0,{width},{height}"]
        if data.dtype.kind == "f" and (data[~absent] % 1 != 0).any():
            data, absent = np.ones(data.shape, int), absent | ~(data > 1)
            options += ["--select", ">1", "--merge"]
        assert_pixels(path, data, *options, absent=absent)

        about = info(path, *options)
        if not file.transform.is_identity and not path.with_suffix(".tfw").exists():
            assert about["transform"] == pytest.approx(file.transform[:6], rel=1e-12)
        code = file.crs and file.crs.to_epsg(confidence_threshold=100)
        assert about["crs"] == (f"EPSG:{code}" if code else None)


def test_format_samples_read_as_gdal_reads_them(subtests):
    files = sorted(p for p in corpus().glob("formats/*/*") if p.suffix in (".tif", ".tiff", ".png"))
    assert len(files) == 213
    for path in files:
        with subtests.test(path.name):
            if path.name in REFUSED:
                assert REFUSED[path.name] in refusal("info", path)
            else:
                check_against_gdal(path)
