"""Pictures show the raster's pixels, in its own colours."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
import rasterio
import rasterio.features
import shapely
from PIL import Image
from support import FIGURE_1, ISLAND, WORLD, legal_name, patches, refusal, run, write_tiff

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def render(tmp_path):
    def draw(*arguments):
        run("render", *arguments, "-o", tmp_path / "out.png", "--overwrite")
        with Image.open(tmp_path / "out.png") as image:
            return np.array(image).astype(int)

    return draw


def island_colors():
    with rasterio.open(ISLAND) as file:
        palette = np.array([(255, 255, 255), *(file.colormap(1)[k][:3] for k in range(1, 6))])
        return palette[file.read(1)]


def test_a_png_has_the_files_palette_at_any_scale(render):
    colors = island_colors()
    assert (render(ISLAND) == colors.repeat(2, 0).repeat(2, 1)).all()
    assert (render(ISLAND, "--window", "90,70,50,20", "--size", 50) == colors[70:90, 90:140]).all()
    means = colors.reshape(75, 4, 100, 4, 3).mean(axis=(1, 3))
    assert abs(render(ISLAND, "--size", 100) - means).max() <= 0.51


def test_a_colour_image_is_drawn_in_its_colours(render, tmp_path):
    colors = np.dstack([patches(np.uint8([0, 90, 255]), seed=seed) for seed in range(3)])
    Image.fromarray(colors).save(tmp_path / "in.png")
    assert (render(tmp_path / "in.png", "--size", 109) == colors).all()


def test_values_with_no_palette_get_distinct_colours(render, tmp_path):
    path = write_tiff(tmp_path / "in.tif", np.arange(-3, 60, dtype="int8")[None], nodata=-3)
    [colors] = render(path, "--size", 63)
    assert len(np.unique(colors, axis=0)) == 63
    assert (colors[0] == 255).all()
    assert abs(np.diff(colors, axis=0)).sum(axis=1).min() > 50


def test_overlays_lie_where_they_should(render):
    plain = render(FIGURE_1, "--size", 160)

    def changed(*options):
        return (render(FIGURE_1, "--size", 160, *options) != plain).any(axis=2)

    assert np.flatnonzero(changed("--grid")[45]).tolist() == [0, 40, 50, 60, 70, 80, 120, 159]
    assert np.flatnonzero(changed("--boundaries")[45]).tolist() == [0, 60, 70, 80, 120, 159]
    expected = np.zeros((16, 16), bool)
    expected[4:8, 8:12] = expected[8:12, 4:8] = expected[6:8, 4:8] = True
    expected[5, 5:8] = expected[8, 8] = True
    assert (changed("--at", "6,6")[5::10, 5::10] == expected).all()


def polygons(path):
    for x, y, moves in re.findall(r"M(\d+) (\d+)([^z]*)z", path.get("d")):
        steps = [
            (int(n), 0) if way == "h" else (0, int(n))
            for way, n in re.findall(r"([hv])(-?\d+)", moves)
        ]
        yield shapely.Polygon(np.cumsum([(int(x), int(y)), *steps], axis=0))


def test_an_svg_has_the_exact_shapes():
    picture = np.full((300, 400, 3), 255)
    for group in ElementTree.fromstring(run("render", ISLAND).stdout).iter(f"{SVG}g"):
        rings = [(ring, 1) for path in group.iter(f"{SVG}path") for ring in polygons(path)]
        depth = rasterio.features.rasterize(
            rings, (300, 400), merge_alg=rasterio.enums.MergeAlg.add
        )
        picture[depth % 2 == 1] = list(bytes.fromhex(group.get("fill")[1:]))
    assert (picture == island_colors()).all()


def test_a_gigapixel_raster_makes_a_small_picture(render):
    land = (255 - render(WORLD)[..., 0]).astype(float)
    assert land.shape == (512, 1024)
    assert land.mean() / land.max() == pytest.approx(309_568_712 / 933_120_000, rel=1e-3)
    svg = run("render", WORLD, "--grid", "--boundaries").stdout
    assert len(svg) < 1_000_000
    assert ElementTree.fromstring(svg).get("viewBox") == "0 0 43200 21600"


def test_user_text_stays_text_in_an_svg(tmp_path):
    text = '</title><script>alert("x")</script> & ]]>'
    root = ElementTree.fromstring(run("render", FIGURE_1, "--title", f"{text}\x07").stdout)
    assert root.find(f"{SVG}title").text == f"{text} "
    path = write_tiff(tmp_path / legal_name("a<b>&c.tif"), np.uint8([[1]]))
    assert ElementTree.fromstring(run("render", path).stdout).find(f"{SVG}title").text == path.name


def test_bad_requests_leave_no_picture(tmp_path):
    assert "outside the 16 x 16" in refusal(
        "render", FIGURE_1, "--at", "3,99", "-o", tmp_path / "a.png"
    )
    assert ".png or .svg" in run("render", FIGURE_1, "-o", tmp_path / "a.jpg", status=2).stderr
    run("render", FIGURE_1, "--size", 0, "-o", tmp_path / "a.png", status=2)
    assert list(tmp_path.iterdir()) == []
