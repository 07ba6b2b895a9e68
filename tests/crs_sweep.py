"""Compares where Quadrel puts a raster with where pyproj and GDAL do, in every CRS.

`python tests/crs_sweep.py` prints the table in docs/place.md, and fails if any system is misplaced.
It takes some minutes. The test suite runs a sample of it.
"""

import json
import re
import sys
import tempfile
import warnings
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow.parquet
import pyogrio
import pyproj
import rasterio
from pyproj.enums import PJType

import quadrel

GEOD = pyproj.Geod(ellps="WGS84")
PIXEL = np.uint8([[1]])
NOTATIONS = ["GeoKeys", "WKT1_GDAL", "WKT1_ESRI", "WKT2_2019"]
KINDS = [
    PJType.GEOGRAPHIC_2D_CRS,
    PJType.GEOGRAPHIC_3D_CRS,
    PJType.PROJECTED_CRS,
    PJType.COMPOUND_CRS,
]

# What can become of a system, and the error in metres that each allows.
UNSHIFTED = "no datum shift"
SHIFTED = "datum shift"
WARNED = "warned of its datum"
UNMATCHED = "pyproj has no shift"
READ_BACK = "read back by GDAL"
REFUSED = "refused"
NO_REFERENCE = "no reference"
LIMITS = {UNSHIFTED: 0.2, SHIFTED: 15, UNMATCHED: 1000, READ_BACK: 0.2}


@dataclass
class Result:
    system: str
    form: str
    outcome: str
    error: float = 0
    limit: float = 0

    @property
    def is_wrong(self):
        return not self.error <= (self.limit or LIMITS.get(self.outcome, 0))


def systems(authority):
    found = pyproj.database.query_crs_info(authority, KINDS, allow_deprecated=True)
    # Esri also has systems for other planets, which have no area of use on this one.
    on_earth = [
        crs for crs in found if crs.area_of_use and crs.area_of_use.name != "Not specified."
    ]
    return sorted({f"{authority}:{crs.code}" for crs in on_earth})


def from_greenwich(crs):
    """A function from a system's coordinates to degrees on its own datum, or the other way."""
    base = crs.geodetic_crs
    meridian = base.prime_meridian
    origin = np.array([[np.degrees(meridian.longitude * meridian.unit_conversion_factor)], [0]])
    unit = np.degrees(base.axis_info[0].unit_conversion_factor)
    transform = pyproj.Transformer.from_crs(crs, base, always_xy=True).transform

    def convert(points, inverse=False):
        if inverse:
            return np.array(transform(*(points - origin) / unit, direction="INVERSE"))
        return np.array(transform(*points)) * unit + origin

    return convert


def places(crs, area):
    """Three points along a diagonal of an area of use, in a system's coordinates."""
    west, south, east, north = area.bounds
    east += 360 * (east < west)
    shares = np.array([0.27, 0.52, 0.73])
    longitudes = (west + shares * (east - west) + 180) % 360 - 180
    convert = from_greenwich(crs)
    points = convert(np.array([longitudes, south + shares * (north - south)]), True)
    return points[:, np.isfinite(convert(points)).all(axis=0)]


def grid(crs, x, y):
    """A pixel about a metre wide, with this centre."""
    size = (2e-7 if crs.is_geographic else 1) / crs.axis_info[0].unit_conversion_factor
    return rasterio.Affine(size, 0, x - size / 2, 0, -size, y + size / 2)


def reproject(raster, folder):
    """The longitude and latitude of the centre of a raster of one pixel."""
    path = folder / "out.geojson"
    raster.polygonize().write(path, to_wgs84=True, overwrite=True)
    [feature] = json.loads(path.read_text())["features"]
    return np.mean(feature["geometry"]["coordinates"][0][:-1], axis=0)


def compare(system, form, crs, points, open_at, folder):
    """Compares the rasters that `open_at` gives for these points with pyproj's reading of `crs`."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = np.transpose([reproject(open_at(x, y), folder) for x, y in points.T])
        except ValueError:
            return [Result(system, form, REFUSED)]
    said = " ".join(str(warning.message) for warning in caught)
    try:
        to_wgs84 = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
    except pyproj.exceptions.ProjError:
        return [Result(system, form, NO_REFERENCE)]
    unshifted = from_greenwich(crs)(points)
    results = []
    for point, ours, plain in zip(points.T, found.T, unshifted.T, strict=True):
        expected = to_wgs84.transform(*point)
        error = GEOD.inv(*ours, *expected)[2]
        has_choice = "unavailable" in to_wgs84.definition
        operation = to_wgs84.get_last_used_operation() if has_choice else to_wgs84
        is_moved = [GEOD.inv(*place, *plain)[2] > 0.2 for place in (ours, expected)]
        if GEOD.inv(*expected, *plain)[2] > 20_000:
            # No datum lies so far off: pyproj has lost the prime meridian.
            results.append(Result(system, form, NO_REFERENCE))
        elif "Ballpark" in operation.description and is_moved[0]:
            # Nothing then bounds the shift but the size that shifts have.
            results.append(Result(system, form, UNMATCHED, error))
        elif bound := re.search(r"up to (\d+) m", said):
            results.append(Result(system, form, WARNED, error, int(bound[1])))
        elif "is not known here" in said:
            results.append(Result(system, form, WARNED, error, LIMITS[UNMATCHED]))
        else:
            results.append(Result(system, form, SHIFTED if any(is_moved) else UNSHIFTED, error))
    return results


def gdal_crs(path):
    """The CRS in a file. GDAL is told not to swap a deprecated code for its successor."""
    if path.suffix == ".parquet":
        about = json.loads(pyarrow.parquet.read_schema(path).metadata[b"geo"])
        found = about["columns"]["geometry"]["crs"]
    elif path.suffix == ".gpkg":
        pyogrio.set_gdal_config_options({"OSR_USE_NON_DEPRECATED": False})
        found = pyogrio.read_info(path)["crs"]
        pyogrio.set_gdal_config_options({"OSR_USE_NON_DEPRECATED": None})
    else:
        with rasterio.Env(OSR_USE_NON_DEPRECATED="NO"), rasterio.open(path) as file:
            found = file.crs and file.crs.to_wkt(version="WKT2_2019")
    return pyproj.CRS(found) if found else None


def read_back(system, form, crs, points, raster, names, folder):
    """How far the CRS that GDAL finds in each output moves these points, on their own datum."""
    expected = from_greenwich(crs)(points)
    results = []
    for name in names:
        path = folder / name
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            is_raster = path.suffix in (".tif", ".asc")
            (raster if is_raster else raster.polygonize()).write(path, overwrite=True)
        if any(re.search("WKT 2|PROJJSON", str(warning.message)) for warning in caught):
            continue
        found = gdal_crs(path)
        error = np.inf
        if found and found.geodetic_crs:
            moved = from_greenwich(found)(points)
            error = GEOD.inv(*moved, *expected)[2].max()
            if not error <= LIMITS[READ_BACK]:
                # rasterio and pyogrio hand a CRS over as WKT 1, which cannot hold all of some.
                handed = pyproj.CRS(rasterio.CRS.from_wkt(crs.to_wkt()).to_wkt())
                error = GEOD.inv(*moved, *from_greenwich(handed)(points))[2].max()
        results.append(Result(system, f"{form} {path.suffix}", READ_BACK, error))
    return results


def check_code(system, outputs, folder):
    """A system that is given by its EPSG code, and written to these outputs."""
    crs = pyproj.CRS(system).to_2d()

    def open_at(x, y):
        return quadrel.from_array(PIXEL, transform=grid(crs, x, y), crs=system)

    try:
        raster = open_at(0, 0)
    except ValueError:
        return [Result(system, "code", REFUSED)]
    try:
        points = places(crs, pyproj.CRS(system).area_of_use)
    except pyproj.exceptions.ProjError:
        # PROJ lacks the method, so nothing could vouch for a result.
        try:
            reproject(raster, folder)
        except ValueError:
            return [Result(system, "code", REFUSED)]
        return [Result(system, "code", NO_REFERENCE, np.inf)]
    results = compare(system, "code", crs, points, open_at, folder)
    if not outputs or results[0].outcome == REFUSED:
        return results
    return results + read_back(system, "code", crs, points, raster, outputs, folder)


def anonymous(crs):
    """A system without its own code or name, so that GDAL must spell it out."""
    about = crs.to_json_dict()
    about.pop("id", None)
    return pyproj.CRS({**about, "name": "spelled out"})


def has_misread_keys(crs):
    """Whether GDAL reads another system from the keys that it wrote for this one."""
    return crs.prime_meridian.name.startswith("Paris") or crs.axis_info[0].unit_name == "link"


def check_notation(system, notation, folder):
    """A system as GDAL writes it in a notation, with no code of its own."""
    official = pyproj.CRS(system)
    source = folder / "in.tif"

    def open_at(x, y):
        transform = grid(official, x, y)
        if notation != "GeoKeys":
            return quadrel.from_array(PIXEL, transform=transform, crs=text)
        shape = {"width": 1, "height": 1, "count": 1, "dtype": "uint8"}
        # What the keys cannot hold would go to a sidecar, which is no part of this check.
        with (
            rasterio.Env(GDAL_PAM_ENABLED="NO"),
            rasterio.open(source, "w", "GTiff", crs=text, transform=transform, **shape) as file,
        ):
            file.write(PIXEL, 1)
        return quadrel.read(source)

    try:
        text = anonymous(official).to_wkt("WKT2_2019" if notation == "GeoKeys" else notation)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            raster = open_at(0, 0)
        crs = gdal_crs(source) if notation == "GeoKeys" else pyproj.CRS(text)
        if crs is None or crs.geodetic_crs is None:
            return [Result(system, notation, NO_REFERENCE)]
        points = places(crs, official.area_of_use)
    except (pyproj.exceptions.ProjError, rasterio.errors.CRSError):
        return [Result(system, notation, NO_REFERENCE)]
    # Esri's dialect has no spherical methods, and GDAL garbles them there.
    if notation == "WKT1_ESRI" and "Spherical" in official.to_wkt() and '"False easting"' in text:
        return [Result(system, notation, NO_REFERENCE)]
    is_misread = notation == "GeoKeys" and has_misread_keys(official)
    truth = official if is_misread else crs
    points = places(truth, official.area_of_use) if is_misread else points
    if points.size == 0:
        return [Result(system, notation, NO_REFERENCE)]
    results = compare(system, notation, truth, points, open_at, folder)
    if raster.crs is None:
        return results
    results += read_back(system, notation, crs, points, raster, ["a.tif"], folder)
    vectors = ["a.gpkg", "a.parquet"]
    return results + read_back(system, notation, truth, points, raster, vectors, folder)


def check(system, forms):
    results = []
    with tempfile.TemporaryDirectory() as name:
        for form in forms:
            if form == "code":
                results += check_code(system, [], Path(name))
            elif form == "outputs":
                results += check_code(system, ["a.tif", "a.asc", "a.gpkg", "a.parquet"], Path(name))
            else:
                results += check_notation(system, form, Path(name))
    return results


def varied(names, count):
    """One system for each method, unit, meridian and order of axes, and `count` more at random."""
    kinds = {}
    flat = []
    for name in names:
        crs = pyproj.CRS(name)
        if len(crs.axis_info) != 2 or crs.prime_meridian is None:
            continue
        method = crs.coordinate_operation and crs.coordinate_operation.method_name
        axes = tuple((axis.direction, axis.unit_name) for axis in crs.axis_info)
        shape = (crs.prime_meridian.name, crs.ellipsoid.inverse_flattening == 0)
        kinds.setdefault((method, axes, shape), name)
        flat.append(name)
    chosen = np.random.default_rng(0).choice(flat, count, replace=False)
    return sorted({*kinds.values(), *map(str, chosen)})


def report(results):
    groups = defaultdict(list)
    for result in results:
        groups[result.form.split()[0], result.outcome].append(result)
    print("| Given as | Outcome | Systems | Largest error, m |\n|---|---|---|---|")
    for (form, outcome), group in sorted(groups.items()):
        worst = max(group, key=lambda result: result.error)
        count = len({result.system for result in group})
        print(f"| {form} | {outcome} | {count:,} | {worst.error:.3g} ({worst.system}) |")


def main():
    codes = systems("EPSG")
    chosen = varied(codes, 100)
    esri = varied(systems("ESRI"), 20)
    spelled = chosen + esri
    names = spelled + codes
    forms = [["outputs", *NOTATIONS]] * len(chosen) + [NOTATIONS] * len(esri)
    forms += [["code"]] * len(codes)
    with ProcessPoolExecutor() as pool:
        parts = pool.map(check, names, forms, chunksize=8)
        results = []
        for part in parts:
            results += part
            for result in part:
                if result.is_wrong:
                    print(result, file=sys.stderr)
    print(f"{len(codes):,} codes, and {len(spelled):,} systems in each notation")
    print(f"PROJ {pyproj.proj_version_str}, GDAL {rasterio.__gdal_version__}\n")
    report(results)
    return any(result.is_wrong for result in results)


if __name__ == "__main__":
    sys.exit(main())
