"""`blocks`, `neighbors` and `chain`, and the .lqt format."""

import json

import numpy as np
import pytest
from support import FIGURE_1, ISLAND, assert_pixels, patches, refusal, run, write_tiff


def rows(*arguments):
    return [tuple(row.values()) for row in json.loads(run(*arguments, "--json").stdout)]


@pytest.fixture
def raster(tmp_path):
    data = patches(np.uint8([0, 1, 7, 255]))
    return data, write_tiff(tmp_path / "in.tif", data, nodata=255)


def paint(blocks, shape):
    """The blocks' values, with -1 where there is no block. They must not overlap or stick out."""
    canvas = np.full(shape, -1, object)
    for code, x, y, size, value in blocks:
        digits = [2 * (y >> level & 1) + (x >> level & 1) for level in range(7)[::-1]]
        assert code == "".join(map(str, digits))[: 8 - size.bit_length()].ljust(7, "X")
        assert (canvas[y : y + size, x : x + size] == -1).sum() == size * size
        canvas[y : y + size, x : x + size] = value
    assert [block[0] for block in blocks] == sorted(block[0] for block in blocks)
    return canvas


def test_blocks_tile_the_region_or_the_values(raster):
    data, path = raster
    region, values = (data != 0) & (data != 255), data.astype(object)
    for options, expected in {
        "": np.where(region, 1, -1),
        "--white": np.where(region, -1, 0),
        "--all": region,
        "--all --select 0": data == 0,
        "--values": np.where(data == 255, -1, values),
        "--values --all": np.where(data == 255, None, values),
    }.items():
        assert (paint(rows("blocks", path, *options.split()), data.shape) == expected).all()


def test_lqt_keeps_the_region_and_its_frame(raster, tmp_path):
    data, path = raster
    run("blocks", path, "--select", 7, "-o", tmp_path / "out.lqt")
    renamed = (tmp_path / "out.lqt").rename(tmp_path / "no extension")
    assert_pixels(renamed, (data == 7).astype(int))
    assert_pixels(
        renamed,
        np.ones((30, 50), int),
        "--merge",
        "--window",
        "55,40,50,30",
        absent=data[40:70, 55:105] != 7,
    )


@pytest.mark.parametrize("data", [[[1]], [[0]], [[0, 0, 0]]])
def test_lqt_holds_tiny_and_empty_regions(tmp_path, data):
    run("blocks", write_tiff(tmp_path / "in.tif", np.uint8(data)), "-o", tmp_path / "out.lqt")
    assert_pixels(tmp_path / "out.lqt", data)


@pytest.mark.parametrize(
    "content",
    [
        b"lqt 4 4\n0X 30\n",
        b"30 00 01 02 03 0x",
        b"\xef\xbb\xbf# A note\r\n\r\nLQT  4\t4 # the size\r\n0X,\r\n30\r\n",
        "lqt 4 4\r0X 30".encode("utf-16"),
        "# caf\xe9\nlqt 4 4\n0X 30\x1a".encode("cp1252"),
    ],
)
def test_lqt_as_people_type_it(tmp_path, content):
    (tmp_path / "in.lqt").write_bytes(content)
    assert rows("blocks", tmp_path / "in.lqt") == [("0X", 0, 0, 2, 1), ("30", 2, 2, 1, 1)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("# nothing\n", "no size and no code"),
        ("lqt 4\n10", "line 1: expected lqt WIDTH HEIGHT"),
        ("lqt 0 4", "outside the limit"),
        ("lqt 4 4\n\n0X 04", 'line 3: "04" is not a code'),
        ("lqt 4 4\n003", "line 2: 003 should have 2 digits"),
        ("lqt 3 4\n1X", "line 2: 1X reaches beyond the frame"),
    ],
)
def test_bad_lqt_names_its_line(tmp_path, content, cause):
    (tmp_path / "in.lqt").write_text(content)
    assert cause in refusal("blocks", tmp_path / "in.lqt")


def test_the_neighbors_of_samets_node_23():
    def codes(*options):
        found = rows("neighbors", FIGURE_1, "--at", "7,6", *options)
        return " ".join(f"{row[0]}:{row[1]}={row[5]}" for row in found)

    assert run("neighbors", FIGURE_1, "--at", "7,6", "--direction", "east").stdout == (
        "direction,code,x,y,size,value\nE,12XX,8,4,4,1\n"
    )
    assert codes("--direction", "N") == "N:0312=1 N:0313=1"
    assert codes("--direction", "se") == "SE:3000=0"
    assert codes("--kind", "equal") == "N:031X=None SE:300X=None W:032X=1 NW:030X=None"
    assert codes("--kind", "at-least", "--direction", "north-east") == "NE:12XX=1"
    assert "outside its 16 x 16 pixels" in refusal("neighbors", FIGURE_1, "--at", "16,0")


@pytest.mark.parametrize("kind", ["all", "at-least", "equal"])
@pytest.mark.parametrize("pixel", ["0,0", "108,74", "70,10", "40,60", "60,30", "100,20"])
def test_every_method_gives_the_same_neighbors_within_the_frame(raster, pixel, kind):
    arguments = ["neighbors", raster[1], "--at", pixel, "--kind", kind]
    found = rows(*arguments)
    assert all(x + size <= 109 and y + size <= 75 for _, _, x, y, size, _ in found)
    for method in ["pointer", "roped", "netted"]:
        assert rows(*arguments, "--method", method) == found


def test_chains_in_each_form(tmp_path):
    assert run("chain", FIGURE_1).stdout == (
        "component,kind,x,y,chain\n1,outer,5,5,0103010103003333322212333032222211111101\n"
    )
    path = write_tiff(
        tmp_path / "in.tif", np.uint8([[1, 2, 1, 0], [1, 0, 1, 0], [1, 1, 1, 0], [0, 0, 0, 9]])
    )
    ring, hole = (1, "outer", 0, 0, "000333222111"), (1, "hole", 1, 1, "3012")
    assert rows("chain", path) == [ring, hole, (2, "outer", 3, 3, "0321")]
    assert rows("chain", path, "-8") == [(1, "outer", 0, 0, "0003330321222111"), hole]
    assert rows("chain", path, "--form", "runs")[0][4] == "0^3 3^3 2^3 1^3"
    assert rows("chain", path, "--form", "freeman") == [
        (1, "outer", 0, 0, "00664422"),
        (1, "hole", 0, 1, "7135"),
        (2, "outer", 3, 3, ""),
    ]


@pytest.mark.parametrize("connectivity", [4, 8])
def test_chains_match_the_components(connectivity):
    options = [ISLAND, "--select", 2, "--connectivity", connectivity]
    chains = rows("chain", *options)
    for number, _, _, perimeter, holes, *_ in rows("components", *options):
        own = [chain[4] for chain in chains if chain[0] == number]
        assert (len(own), len("".join(own))) == (1 + holes, perimeter)


def test_a_window_of_a_huge_lqt_costs_only_that_window(tmp_path):
    (tmp_path / "in.lqt").write_text(f"lqt {2**31 - 1} {2**31 - 1}\n{'0' * 30}3")
    assert_pixels(tmp_path / "in.lqt", [[0, 0], [0, 1]], "--window", "0,0,2,2")
    assert "memory limit" in refusal("info", tmp_path / "in.lqt", "--memory-limit", "1GB")
