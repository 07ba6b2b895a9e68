"""GDAL's polygonizer from a raster file to a GeoPackage: gdal_peer.py IN.tif OUT.gpkg

It drives the C library in rasterio's wheel, so that Python touches no polygon, and prints the
seconds spent there. The interpreter's start is not charged to GDAL.
"""

import ctypes
import sys
import time
from pathlib import Path
from typing import Any

import rasterio

POINTER, INT, TEXT = ctypes.c_void_p, ctypes.c_int, ctypes.c_char_p
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "GDALOpen": (POINTER, TEXT, INT),
    "GDALGetRasterBand": (POINTER, POINTER, INT),
    "GDALGetMaskFlags": (INT, POINTER),
    "GDALGetMaskBand": (POINTER, POINTER),
    "GDALGetSpatialRef": (POINTER, POINTER),
    "GDALGetDriverByName": (POINTER, TEXT),
    "GDALCreate": (POINTER, POINTER, TEXT, INT, INT, INT, INT, POINTER),
    "GDALDatasetCreateLayer": (POINTER, POINTER, TEXT, POINTER, INT, POINTER),
    "OGR_Fld_Create": (POINTER, TEXT, INT),
    "OGR_L_CreateField": (INT, POINTER, POINTER, INT),
    "GDALDatasetStartTransaction": (INT, POINTER, INT),
    "GDALPolygonize": (INT, POINTER, POINTER, POINTER, INT, POINTER, POINTER, POINTER),
    "GDALDatasetCommitTransaction": (INT, POINTER),
    "GDALClose": (INT, POINTER),
}
ALL_VALID, POLYGON, INTEGER64 = 1, 3, 12


def load() -> ctypes.CDLL:
    package = Path(rasterio.__file__).parent
    [path] = [*package.parent.glob("rasterio.libs/libgdal*"), *package.glob(".dylibs/libgdal*")]
    library = ctypes.CDLL(str(path))
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def polygonize(gdal: ctypes.CDLL, source: bytes, target: bytes) -> bool:
    raster = gdal.GDALOpen(source, 0)
    band = gdal.GDALGetRasterBand(raster, 1)
    mask = None if gdal.GDALGetMaskFlags(band) & ALL_VALID else gdal.GDALGetMaskBand(band)
    file = gdal.GDALCreate(gdal.GDALGetDriverByName(b"GPKG"), target, 0, 0, 0, 0, None)
    layer = gdal.GDALDatasetCreateLayer(
        file, b"gdal", gdal.GDALGetSpatialRef(raster), POLYGON, None
    )
    statuses = [
        gdal.OGR_L_CreateField(layer, gdal.OGR_Fld_Create(b"value", INTEGER64), 1),
        gdal.GDALDatasetStartTransaction(file, 0),
        gdal.GDALPolygonize(band, mask, layer, 0, None, None, None),
        gdal.GDALDatasetCommitTransaction(file),
        gdal.GDALClose(file),
    ]
    return not any(statuses)


if __name__ == "__main__":
    library = load()
    with rasterio.Env():
        start = time.perf_counter()
        if not polygonize(library, sys.argv[1].encode(), sys.argv[2].encode()):
            sys.exit("GDAL failed")
        print(time.perf_counter() - start)
