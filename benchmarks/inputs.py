"""The rasters that the benchmarks run on."""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio.transform import Affine, from_origin
from rasterio.windows import Window
from scipy import ndimage

from benchmarks.harness import ROOT

WORLD = ROOT / "samples/world.tif"
CORPUS = {
    "CDL": "usda_cdl_2021.tif",
    "NLCD": "nlcd2011_zion.tif",
    "New Guinea": "landcover_newguinea_2015.tif",
    "São Tomé": "worldcover_saotome_2021.tif",
}


@dataclass(frozen=True)
class Fold:
    """A window of a real raster, to be reflected outwards until it has this side."""

    file: str
    window: Window | None
    side: int


LAND_WINDOW = Window(7300, 31100, 1701, 1503)
FOLDS = {
    "land": Fold("worldcover_saotome_2020.tif", LAND_WINDOW, 12_000),
    "land tile": Fold("worldcover_saotome_2020.tif", LAND_WINDOW, 36_000),
    "speckle": Fold("nlcd2011_zion.tif", None, 10_000),
    "cells": Fold("nuclei_dsb2018_labels.tif", None, 8192),
}


def corpus() -> dict[str, Path]:
    """The real rasters, or none if QUADREL_CORPUS is not set."""
    if "QUADREL_CORPUS" not in os.environ:
        print(f"QUADREL_CORPUS is not set: skipped {', '.join(CORPUS)}", file=sys.stderr)
        return {}
    folder = Path(os.environ["QUADREL_CORPUS"]).resolve() / "real"
    paths = {name: folder / file for name, file in CORPUS.items()}
    if missing := [str(path) for path in paths.values() if not path.exists()]:
        sys.exit(f"missing from the corpus: {', '.join(missing)}")
    return paths


def nuclei() -> dict[str, Path]:
    """A small label image, if there is a corpus."""
    known = corpus().get("CDL")
    return {"nuclei": known.with_name("nuclei_dsb2018_labels.tif")} if known else {}


def folded(name: str, folder: Path, side: int | None = None) -> Path:
    """One of the busy rasters, with its source's pixel size, CRS, nodata and palette."""
    fold = FOLDS[name]
    side = side or fold.side
    with rasterio.open(corpus()["NLCD"].with_name(fold.file)) as file:
        pixels = file.read(1, window=fold.window)
        profile = file.profile
        has_palette = file.colorinterp[0].name == "palette"
        palette = file.colormap(1) if has_palette else None
    profile |= {"width": side, "height": side, "compress": "deflate"}
    profile |= {"tiled": True, "blockxsize": 1024, "blockysize": 1024}
    path = folder / f"{name}.tif"
    with rasterio.open(path, "w", **profile) as file:
        if palette:
            file.write_colormap(1, palette)
        file.write(np.pad(pixels, [(0, side - length) for length in pixels.shape], "symmetric"), 1)
    return path


def busy(folder: Path) -> dict[str, Path]:
    """Those that the peers finish in a minute, if there is a corpus."""
    return {name: folded(name, folder) for name in ("land", "speckle")} if corpus() else {}


def repeated(raster: Path, across: int, folder: Path) -> Path:
    """A new folder with copies of a raster that lie edge to edge, in a square."""
    folder.mkdir()
    for row in range(across):
        for column in range(across):
            copy = shutil.copy(raster, folder / f"{row}-{column}.tif")
            with rasterio.open(copy, "r+") as file:
                file.transform *= Affine.translation(column * file.width, row * file.height)
    return folder


def coastline() -> NDArray[np.uint8]:
    """The land of a seeded fractal terrain, 10,240 pixels square."""
    rng = np.random.default_rng(1)
    height = rng.standard_normal((5, 5), np.float32)
    for octave in range(1, 12):
        height = ndimage.uniform_filter(height.repeat(2, 0).repeat(2, 1), 3)
        height += rng.standard_normal(height.shape, np.float32) * np.float32(0.6**octave)
    return np.asarray(height > np.median(height[::16, ::16]), np.uint8)


def coastlines(folder: Path) -> dict[str, Path]:
    """That land in two common layouts."""
    land = coastline()
    profile = {"width": land.shape[1], "height": land.shape[0], "count": 1, "dtype": "uint8"}
    place = {"crs": "EPSG:32633", "transform": from_origin(4e5, 5.2e6, 10, 10), "nodata": 0}
    layouts = {
        "coast, Deflate tiles": {"compress": "deflate", "tiled": True},
        "coast, LZW strips": {"compress": "lzw", "tiled": False},
    }
    paths = {name: folder / f"coast{number}.tif" for number, name in enumerate(layouts)}
    for name, path in paths.items():
        with rasterio.open(path, "w", driver="GTiff", **profile, **place, **layouts[name]) as file:
            file.write(land, 1)
    return paths
