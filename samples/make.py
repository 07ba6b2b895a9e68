"""Write the two sample rasters beside this script.

python samples/make.py      # needs numpy, rasterio, scipy and global-land-mask
"""

from pathlib import Path

import numpy as np
import rasterio
from global_land_mask import globe
from numpy.typing import NDArray
from rasterio.transform import from_origin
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
    with create("island.tif", cover, photometric="palette", **place) as file:
        file.write_colormap(1, PALETTE)
        file.write(cover, 1)


if __name__ == "__main__":
    write_world()
    write_island()
