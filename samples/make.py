"""Write the sample rasters and districts beside this script.

python samples/make.py      # needs numpy, pillow, rasterio, scipy, shapely and global-land-mask
"""

import json
from pathlib import Path

import numpy as np
import rasterio
import shapely
from global_land_mask import globe
from numpy.typing import NDArray
from PIL import Image
from rasterio.transform import from_origin
from rasterio.warp import transform_geom
from rasterio.windows import Window
from scipy import ndimage

HERE = Path(__file__).parent
WATER, BEACH, GRASS, FOREST, ROCK = 1, 2, 3, 4, 5
PALETTE = {
    WATER: (84, 142, 200),
    BEACH: (233, 216, 166),
    GRASS: (158, 196, 106),
    FOREST: (52, 118, 76),
    ROCK: (150, 140, 132),
}


def create(name: str, pixels: NDArray[np.uint8], **profile: object) -> rasterio.io.DatasetWriter:
    """Start an 8-bit Deflate GeoTIFF in which 0 is nodata."""
    height, width = pixels.shape
    common = {"driver": "GTiff", "count": 1, "dtype": "uint8", "nodata": 0, "compress": "deflate"}
    return rasterio.open(HERE / name, "w", width=width, height=height, **common, **profile)


def write_world() -> None:
    """The Earth's land at 30 arc seconds, from NOAA's GLOBE data."""
    land = (~globe._mask).astype(np.uint8)
    place = {"crs": "EPSG:4326", "transform": from_origin(-180, 90, 1 / 120, 1 / 120)}
    with create("world.tif", land, tiled=True, blockxsize=512, blockysize=512, **place) as file:
        file.write(land, 1)


def write_island() -> None:
    """An invented island with five classes of cover, in a sea of nodata."""
    rng = np.random.default_rng(7)
    y, x = np.mgrid[-1:1:300j, -1:1:400j]

    def hills() -> NDArray[np.float64]:
        octaves = (ndimage.gaussian_filter(rng.normal(size=x.shape), s) for s in (24, 10, 4, 1.5))
        total = sum(octave / octave.std() / 2**k for k, octave in enumerate(octaves))
        return np.asarray(total)

    height = 0.8 - 1.5 * (x * x + y * y) + 0.2 * hills()
    cover = np.digitize(height, [-0.15, 0.0, 0.08]).astype(np.uint8)
    cover[(cover == GRASS) & (hills() > 0.1)] = FOREST
    cover[height > 0.85] = ROCK
    cover[(height > 0.15) & (hills() > 1.7)] = WATER
    place = {"crs": "EPSG:32627", "transform": from_origin(400_000, 5_200_000, 30, 30)}
    # Later, the forest near the coast has been cleared, and some of the high grass has grown over.
    later = cover.copy()
    later[(cover == FOREST) & (height + 0.15 * hills() < 0.35)] = GRASS
    later[(cover == GRASS) & (height > 0.6) & (hills() > 0.3)] = FOREST
    for name, pixels in [("island.tif", cover), ("island_later.tif", later)]:
        with create(name, pixels, photometric="palette", **place) as file:
            file.write_colormap(1, PALETTE)
            file.write(pixels, 1)


def write_tiles() -> None:
    """The island as four files, the way in which land cover is published."""
    (HERE / "tiles").mkdir(exist_ok=True)
    with rasterio.open(HERE / "island.tif") as island:
        for name, (row, column) in zip(["nw", "ne", "sw", "se"], np.ndindex(2, 2), strict=True):
            window = Window(200 * column, 150 * row, 200, 150)
            pixels = island.read(1, window=window)
            place = {"crs": island.crs, "transform": island.window_transform(window)}
            with create(f"tiles/{name}.tif", pixels, photometric="palette", **place) as file:
                file.write_colormap(1, PALETTE)
                file.write(pixels, 1)


def write_districts() -> None:
    """Four invented districts that share out the island, in longitude and latitude."""
    towns = {
        "North": (5900, -1500),
        "East": (9400, -4700),
        "South": (6300, -7000),
        "West": (3100, -4200),
    }
    points = shapely.MultiPoint([(400_000 + x, 5_200_000 + y) for x, y in towns.values()])
    frame = shapely.box(400_000, 5_191_000, 412_000, 5_200_000)
    features = []
    for name, cell in zip(
        towns, shapely.voronoi_polygons(points, extend_to=frame, ordered=True).geoms, strict=True
    ):
        geometry = transform_geom(
            "EPSG:32627", "EPSG:4326", shapely.orient_polygons(cell & frame), precision=6
        )
        features.append(
            json.dumps(
                {"type": "Feature", "properties": {"name": name}, "geometry": dict(geometry)}
            )
        )
    crs = '"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}'
    lines = ",\n".join(features)
    text = f'{{"type": "FeatureCollection", {crs}, "features": [\n{lines}\n]}}\n'
    (HERE / "districts.geojson").write_text(text)


def write_cells() -> None:
    """Invented cells, and what an imperfect model might find of them."""
    rng = np.random.default_rng(3)
    y, x = np.mgrid[:240, :320]
    truth = np.zeros(x.shape, np.uint8)
    found = np.zeros_like(truth)
    for place, (row, column) in enumerate(np.ndindex(6, 8)):
        center = 20 + 40 * np.array([column, row]) + rng.uniform(-8, 8, 2)
        axes = rng.uniform(8, 17, 2)
        angle = rng.uniform(0, np.pi)
        for image, label, error in [
            (truth, place + 1, 0.0),
            (found, 48 - place, rng.exponential(2.0)),
        ]:
            dx = x - center[0] - rng.normal(0, error)
            dy = y - center[1] - rng.normal(0, error)
            along = (dx * np.cos(angle) + dy * np.sin(angle)) / axes[0]
            across = (dy * np.cos(angle) - dx * np.sin(angle)) / axes[1]
            if rng.random() > 0.06:
                image[(along**2 + across**2 < 1) & (image == 0)] = label
    # The model also leaves pinholes, and takes specks of dust for cells.
    for label, (row, column) in enumerate(rng.integers(0, 236, (14, 2)), 49):
        speck = found[row : row + 3, column : column + 3]
        speck[:] = 0 if speck.any() else label
    Image.fromarray(truth).save(HERE / "cells.png", optimize=True)
    Image.fromarray(found).save(HERE / "cells_found.png", optimize=True)


if __name__ == "__main__":
    write_world()
    write_island()
    write_tiles()
    write_districts()
    write_cells()
