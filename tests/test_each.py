"""`--each` runs a command on every file by itself."""

import csv
import io
import json
import os

import pytest
from support import UTM, patches, refusal, run, write_tiff

import quadrel

NAMES = ["a", "b", "c.d"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").mkdir()
    for seed, name in enumerate(NAMES):
        pixels = patches([1, 2, 3], (40 + seed, 50), seed).astype("uint8")
        write_tiff(f"in/{name}.tif", pixels, **(UTM if seed else {}))
    return tmp_path


def listed(name):
    """What the command calls a file that it has found in the folder."""
    return os.path.join("in", f"{name}.tif")


def rows(*arguments, **options):
    return list(csv.DictReader(io.StringIO(run(*arguments, **options).stdout)))


@pytest.mark.parametrize("command", ["measure", "components", "chain"])
def test_one_table_has_every_column_and_then_the_file(command):
    found = rows(command, "in", "--each")
    blank = {} if command == "chain" else {"area_m2": ""}
    files = [listed(name) for name in NAMES]
    assert found == [blank | row | {"file": file} for file in files for row in rows(command, file)]
    assert list(found[0])[-1] == "file"


def test_info_is_a_table_too():
    found = json.loads(run("info", "in", "--each", "--json").stdout)
    assert [(row["height"], row["crs"]) for row in found][:2] == [(40, None), (41, "EPSG:32633")]


@pytest.mark.parametrize(
    ("words", "output", "extension"),
    [
        (["polygonize"], "out", "gpkg"),
        (["polygonize"], "out/{}.geojson", "geojson"),
        (["polygonize", "--format", "yolo"], "out", "txt"),
        (["sieve", "--min-area", 4], "out/", "tif"),
        (["measure"], "out", "csv"),
        (["render"], "out", "png"),
    ],
)
def test_a_file_each_equals_a_run_each(folder, words, output, extension):
    assert "3 files" in run(*words, "in", "--each", "-o", output).stderr
    assert sorted(path.stem for path in (folder / "out").iterdir()) == NAMES
    run(*words, "in/c.d.tif", "-o", name := f"c.d.{extension}")
    assert (folder / "out" / name).read_bytes() == (folder / name).read_bytes()


def test_a_bad_file_does_not_stop_the_rest(folder):
    content = (folder / "in/b.tif").read_bytes()
    (folder / "in/b.tif").write_bytes(content[:-500])
    done = run("measure", "in", "--each", "-o", "all.csv", status=1)
    [error, summary] = done.stderr.splitlines()
    assert error.startswith(f"error: {listed('b')}: ")
    assert "2 files to all.csv, and 1 failed" in summary
    with open("all.csv") as file:
        assert {row["file"] for row in csv.DictReader(file)} == {listed("a"), listed("c.d")}


def test_second_inputs_are_paired_by_name(folder):
    run("convert", "in/b.tif", "in/c.d.tif", "--each", "-o", "truth/{}.qdr")
    done = run("compare", "in", "truth", "--each", status=1)
    assert f"{listed('a')}: truth has no file called a" in done.stderr
    assert [row["iou"] for row in csv.DictReader(io.StringIO(done.stdout))] == ["1.0"] * 6


def test_further_outputs_need_a_pattern():
    run("components", "in", "--each", "--labels", "ids.tif", status=2)
    run("components", "in", "--each", "--labels", "{}/ids.tif")
    assert quadrel.read("b/ids.tif") == quadrel.read("in/b.tif").component_map()


def test_outputs_that_cannot_be_told_apart():
    assert "out/{}.gpkg" in run("polygonize", "in", "--each", "-o", "a.gpkg", status=2).stderr
    run("convert", "in/a.tif", "-o", "in/a.png")
    assert "would have the same output" in refusal("polygonize", "in", "--each", "-o", "out")
    assert "same output" in refusal("components", "in", "--each", "--labels", "ids/{}.tif")


def test_names_that_differ_only_in_case_would_share_an_output():
    run("convert", "in/a.tif", "-o", "in/A.png")
    assert "would have the same output" in refusal("polygonize", "in", "--each", "-o", "out")
