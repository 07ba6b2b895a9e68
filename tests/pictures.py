"""Draws the pictures of the guide and the README from what the guide's commands write.

npm install --prefix tests/web && .venv/bin/python tests/pictures.py
"""

import json
import shutil
import tempfile
from pathlib import Path

import geopandas
import numpy as np
import pandas
import rasterio
from examples import Reader
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from PIL import Image
from rasterio.plot import plotting_extent
from support import ISLAND, ROOT, run

import quadrel

IMAGES = ROOT / "docs/images"
SAMPLES = ROOT / "samples"
COVER = ["white", "#548ec8", "#e9d8a6", "#9ec46a", "#34764c", "#968c84"]
GREEN = COVER[4]
GRAY = "#dddddd"
RED = "#d1492e"


def panels(*titles, height=3.4):
    figure = Figure((height * 4 / 3 * len(titles), height + 0.3), layout="constrained")
    all_axes = figure.subplots(1, len(titles), squeeze=False)[0]
    for axes, title in zip(all_axes, titles, strict=True):
        axes.set_title(title, fontsize=11)
        axes.set_axis_off()
    return figure, *all_axes


def paint(axes, pixels, colors=COVER, **options):
    palette = {"cmap": ListedColormap(colors), "vmin": 0, "vmax": len(colors) - 1}
    axes.imshow(pixels, interpolation="nearest", **palette, **options)


def paint_on_map(axes, pixels, colors=COVER, **options):
    with rasterio.open(ISLAND) as file:
        paint(axes, pixels, colors, extent=plotting_extent(file), **options)


def pixels_of(name):
    return quadrel.read(SAMPLES / name).to_numpy()


def overview(folder):
    figure, raster, tree, polygons = panels("A raster", "Its quadtree", "Its polygons", height=2.4)
    window = ["--window", "24,88,64,48"]
    paint(raster, pixels_of("island.tif")[88:136, 24:88])
    run("render", ISLAND, *window, "--grid", "--size", 512, "-o", folder / "tree.png")
    tree.imshow(Image.open(folder / "tree.png"))
    run("polygonize", ISLAND, *window, "--smooth", "-o", folder / "part.gpkg")
    found = geopandas.read_file(folder / "part.gpkg")
    found.plot(ax=polygons, color=[COVER[v] for v in found["value"]], ec="black", linewidth=0.5)
    polygons.set(xlim=(400_720, 402_640), ylim=(5_195_920, 5_197_360))
    return figure


def districts(folder):
    figure, axes = panels("Forest by district")
    paint_on_map(axes, pixels_of("island.tif"))
    zones = geopandas.read_file(folder / "districts.gpkg").to_crs(32627)
    zones.boundary.plot(ax=axes, color="black", linewidth=1)
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85}
    for zone in zones.itertuples():
        text = f"{zone.name}\n{zone.area_ha_4:,.0f} ha"
        axes.text(*zone.geometry.centroid.coords[0], text, ha="center", va="center", bbox=box)
    return figure


def forest(folder):
    figure, axes = panels("forest.gpkg, and in red what is under 1 ha")
    cover = pixels_of("island.tif")
    paint_on_map(axes, (cover > 0) * 1 + (cover == 4), ["white", GRAY, RED])
    patches = geopandas.read_file(folder / "forest.gpkg", layer="forest")
    patches.plot(ax=axes, color=GREEN, edgecolor="black", linewidth=0.5)
    return figure


def change(folder):
    figure, before, after, lost = panels("Before", "After", "lost.gpkg", height=2.4)
    paint(before, pixels_of("island.tif"))
    paint(after, pixels_of("island_later.tif"))
    paint_on_map(lost, pixels_of("island.tif") > 0, ["white", GRAY])
    geopandas.read_file(folder / "lost.gpkg").plot(ax=lost, color=RED)
    return figure


def fragmentation(folder):
    figure, *both = panels("Before", "After", height=2.8)
    for axes, name in zip(both, ["island.tif", "island_later.tif"], strict=True):
        woods = quadrel.read(SAMPLES / name).select(4)
        core = woods.erode("90m", "diamond")
        depth = (pixels_of(name) > 0) * 1 + woods.to_numpy() + core.to_numpy()
        paint(axes, depth, ["white", GRAY, COVER[3], GREEN])
    return figure


def cells(folder):
    figure, *both = panels(
        "True, with the missed in red", "Found, with the extra in red", height=2.8
    )
    pairs = pandas.read_csv(folder / "pairs.csv").dropna()
    for axes, name, side in zip(both, ["cells.png", "cells_found.png"], "ab", strict=True):
        image = pixels_of(name)
        paint(axes, (image > 0) * 1 + np.isin(image, pairs[side]), ["#f4f4f4", RED, COVER[1]])
    return figure


def labels(folder):
    figure, coco, yolo = panels("cells.json", "labels/cells.txt", height=2.8)
    annotations = json.loads((folder / "cells.json").read_text())["annotations"]
    exact = [np.reshape(ring, (-1, 2)) for own in annotations for ring in own["segmentation"]]
    lines = (folder / "labels/cells.txt").read_text().splitlines()
    simple = [np.array(line.split()[1:], float).reshape(-1, 2) * (320, 240) for line in lines]
    for axes, rings in [(coco, exact), (yolo, simple)]:
        paint(axes, pixels_of("cells.png") > 0, ["#f4f4f4", COVER[2]], extent=(0, 320, 240, 0))
        for ring in rings:
            axes.fill(*ring.T, fill=False, edgecolor=RED)
        axes.set(xlim=(80, 200), ylim=(90, 0))
    return figure


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        reader = Reader(folder)
        reader.follow(ROOT / "docs/guide.md")
        reader.screenshot.quantize(64).save(IMAGES / "web_map.png", optimize=True)
        shutil.copy(folder / "neighbors.png", IMAGES)
        for draw in (overview, districts, forest, change, fragmentation, cells, labels):
            draw(folder).savefig(IMAGES / f"{draw.__name__}.png", dpi=100)


if __name__ == "__main__":
    main()
