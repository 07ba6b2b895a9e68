"""`info`, `components` and `measure`."""

import json

import numpy as np
import pytest
from scipy import ndimage
from support import ISLAND, UTM, info, patches, run, table, write_tiff


@pytest.mark.parametrize("connectivity", [4, 8])
def test_components_equal_scipys(tmp_path, connectivity):
    data = patches(np.uint8([0, 1, 1]))
    sides, corners = (ndimage.generate_binary_structure(2, rank) for rank in (1, 2))
    own, other = (sides, corners) if connectivity == 4 else (corners, sides)
    labels, count = ndimage.label(data, own)
    expected = []
    for number, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        alone = np.pad(labels == number, 1)
        y, x = ndimage.center_of_mass(labels == number)
        edges = np.diff(alone, axis=0).sum() + np.diff(alone, axis=1).sum()
        sizes = [alone.sum(), edges, ndimage.label(~alone, other)[1] - 1]
        box = [columns.start, rows.start, columns.stop, rows.stop]
        expected.append(pytest.approx([number, 1, *sizes, x + 0.5, y + 0.5, *box]))
    path = write_tiff(tmp_path / "in.tif", data, nodata=0)
    found = table("components", path, "--connectivity", connectivity)
    assert count > 1
    assert [list(row.values()) for row in found] == expected


def test_the_text_of_tables(tmp_path):
    path = write_tiff(tmp_path / "in.tif", np.int8([[4, 4, 4, -1], [4, -1, 4, -1], [4, 4, 4, -1]]))
    assert run("components", path).stdout == (
        "id,value,area,perimeter,holes,centroid_x,centroid_y,min_x,min_y,max_x,max_y\n"
        "1,4,8,16,1,1.5,1.5,0,0,3,3\n"
        "2,-1,3,8,0,3.5,1.5,3,0,4,3\n"
        "3,-1,1,4,0,1.5,1.5,1,1,2,2\n"
    )
    assert run("measure", path).stdout == (
        "value,area,perimeter,components,euler,centroid_x,centroid_y,min_x,min_y,max_x,max_y\n"
        "-1,4,12,2,2,3.0,1.5,1,0,4,3\n"
        "4,8,16,1,0,1.5,1.5,0,0,3,3\n"
    )


@pytest.mark.parametrize("select", ["1..5", "99"])
@pytest.mark.parametrize("command", ["components", "measure"])
def test_json_and_files_hold_the_same_table(tmp_path, command, select):
    arguments = [command, ISLAND, "--select", select]
    assert json.loads(run(*arguments, "--json").stdout) == table(*arguments)
    run(*arguments, "-o", tmp_path / "out.json")
    assert json.loads((tmp_path / "out.json").read_text()) == table(*arguments)
    run(*arguments, "-o", tmp_path / "OUT.CSV")
    assert (tmp_path / "OUT.CSV").read_text() == run(*arguments).stdout


def test_info(tmp_path):
    path = write_tiff(tmp_path / "in.tif", np.int16([[3, 3, 8], [3, 3, -1]]), nodata=-1, **UTM)
    about = info(path)
    assert 0 < about.pop("memory_bytes") < 1000
    assert about == {
        "width": 3,
        "height": 2,
        "dtype": "int16",
        "nodata": -1,
        "crs": "EPSG:32633",
        "transform": [30, 0, 400_000, 0, -30, 5_200_000],
        "values": 2,
        "leaves": 2,
    }
    assert "EPSG:32633 (WGS 84 / UTM zone 33N)" in run("info", path).stdout
