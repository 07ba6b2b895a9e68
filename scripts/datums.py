"""Prints crates/quadrel-io/src/geo/datums.csv from the EPSG dataset that pyproj carries.

EPSG lists several shifts to WGS 84 for most datums, each for a region, and PROJ chooses among
them point by point. Polygons need one shift for a whole raster. So each system gets the one that
PROJ chooses most often in its area of use, with how far the others lie from it there.

Run it with no grids installed: python scripts/datums.py > crates/quadrel-io/src/geo/datums.csv
"""

import functools
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyproj
from pyproj.enums import PJType

GEOD = pyproj.Geod(ellps="WGS84")
ARC_SECOND = np.radians(1 / 3600)
# A spread is rounded up to one of these, in metres. The first is too small to warn of.
SPREADS = [5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000]
# A projected system has no row if its datum's shift is this near to its own, in metres.
SAME_SHIFT = 0.5

Shift = tuple[float, ...]


@dataclass(frozen=True)
class Row:
    shift: Shift | None
    spread: int
    names: str = ""


def helmert(pipeline: str) -> Shift:
    """The steps of a pipeline as one shift, in the convention of TOWGS84. Small shifts add."""
    total = np.zeros(7)
    for step in pipeline.split("step"):
        words = dict(re.findall(r"(\w+)=(\S+)", step))
        if words.get("proj") not in ("helmert", "molobadekas"):
            continue
        shift = np.array(
            [float(words.get(key, 0)) for key in ("x", "y", "z", "rx", "ry", "rz", "s")]
        )
        if words.get("convention") == "coordinate_frame":
            shift[3:6] *= -1
        # Molodensky-Badekas turns and scales round a pivot, which only adds a translation.
        pivot = np.array([float(words.get(key, 0)) for key in ("px", "py", "pz")])
        shift[:3] -= np.cross(shift[3:6] * ARC_SECOND, pivot) + shift[6] * 1e-6 * pivot
        total += -shift if "inv" in step.split() else shift
    return tuple(float(number) for number in total.round(6) + 0.0)


@functools.cache
def shifter(semi_major: float, semi_minor: float, shift: Shift) -> pyproj.Transformer:
    terms = "+x={} +y={} +z={} +rx={} +ry={} +rz={} +s={}".format(*shift)
    return pyproj.Transformer.from_pipeline(
        f"+proj=pipeline +step +proj=cart +a={semi_major} +b={semi_minor} "
        f"+step +proj=helmert {terms} +convention=position_vector "
        "+step +inv +proj=cart +ellps=WGS84"
    )


def shifted(crs: pyproj.CRS, shift: Shift | None, points: Any) -> Any:
    if shift is None or not any(shift):
        return points
    shape = crs.ellipsoid
    assert shape is not None
    return shifter(shape.semi_major_metre, shape.semi_minor_metre, shift).transform(*points)


def distance(first: Any, second: Any) -> float:
    return float(np.max(GEOD.inv(*first, *second)[2]))


def lattice(crs: pyproj.CRS) -> Any:
    """Longitudes and latitudes all over a system's area of use."""
    assert crs.area_of_use is not None
    west, south, east, north = crs.area_of_use.bounds
    east += 360 * (east < west)
    shares = np.linspace(0.02, 0.98, 9)
    x, y = np.meshgrid(west + shares * (east - west), south + shares * (north - south))
    return np.array([(x.ravel() + 180) % 360 - 180, y.ravel()])


def choose(crs: pyproj.CRS) -> Row:
    base = crs.geodetic_crs
    assert base is not None and base.prime_meridian is not None
    meridian = base.prime_meridian
    origin = np.degrees(meridian.longitude * float(meridian.unit_conversion_factor))
    unit = np.degrees(base.axis_info[0].unit_conversion_factor)
    points = lattice(crs)
    project = pyproj.Transformer.from_crs(base, crs, always_xy=True)
    x, y = project.transform((points[0] - origin) / unit, points[1] / unit)
    to_wgs84 = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
    results = np.array(to_wgs84.transform(x, y))

    # Points that move alike have one operation, so PROJ is asked only for a few of them.
    pending = np.isfinite(results).all(axis=0)
    placed = np.zeros_like(pending)
    votes: Counter[Shift] = Counter()
    while pending.any():
        index = int(pending.argmax())
        to_wgs84.transform(x[index], y[index])
        has_choice = "unavailable" in to_wgs84.definition
        operation = to_wgs84.get_last_used_operation() if has_choice else to_wgs84
        shift = helmert(operation.definition)
        alike = pending & (GEOD.inv(*shifted(crs, shift, points), *results)[2] < 0.05)
        alike[index] = True
        pending &= ~alike
        # A "ballpark" operation is PROJ's word for having none.
        if "Ballpark" not in operation.description:
            votes[shift] += int(alike.sum())
            placed |= alike
    if not votes:
        return Row(None, 0)
    [(shift, _)] = votes.most_common(1)
    spread = distance(shifted(crs, shift, points[:, placed]), results[:, placed])
    spread = next((step for step in SPREADS if step >= spread), SPREADS[-1])
    return Row(shift, 0 if spread == SPREADS[0] else spread)


def datum_names(crs: pyproj.CRS) -> str:
    """What EPSG, GDAL and Esri call its datum, with only the letters and digits."""
    assert crs.datum is not None
    names = [crs.datum.name.removesuffix(" ensemble")]
    for dialect in ("WKT1_GDAL", "WKT1_ESRI"):
        try:
            names += re.findall(r'DATUM\["(?:D_)?([^"]*)', crs.to_wkt(dialect))[:1]
        except pyproj.exceptions.CRSError:
            continue
    return " ".join(sorted({re.sub("[^a-z0-9]", "", name.lower()) for name in names}))


def codes(kind: PJType) -> list[int]:
    """Those in use come first, so that a name leads to one of them."""
    found = pyproj.database.query_crs_info("EPSG", kind, allow_deprecated=True)
    return [int(crs.code) for crs in sorted(found, key=lambda crs: (crs.deprecated, int(crs.code)))]


def main() -> None:
    rows: dict[int, Row] = {}
    for code in codes(PJType.GEOGRAPHIC_2D_CRS):
        crs = pyproj.CRS(code)
        row = choose(crs)
        rows[code] = Row(row.shift, row.spread, datum_names(crs))
    for code in codes(PJType.PROJECTED_CRS):
        crs = pyproj.CRS(code)
        assert crs.geodetic_crs is not None
        of_datum = rows.get(crs.geodetic_crs.to_json_dict().get("id", {}).get("code"))
        try:
            row = choose(crs)
        except pyproj.exceptions.ProjError:
            continue  # PROJ lacks its projection.
        if row.shift is None or of_datum is None:
            continue
        points = lattice(crs)
        gap = distance(shifted(crs, row.shift, points), shifted(crs, of_datum.shift, points))
        if gap > SAME_SHIFT or row.spread != of_datum.spread or of_datum.shift is None:
            rows[code] = row

    groups = defaultdict(list)
    for code, row in rows.items():
        groups[row].append(str(code))
    version = pyproj.database.get_database_metadata("EPSG.VERSION")
    print(f"# Made by scripts/datums.py from IOGP's EPSG dataset {version}, as PROJ applies it.")
    print("# codes,shift to WGS 84,spread in metres,names of the datum")
    for row, members in groups.items():
        terms = list(row.shift or ())
        terms = terms if any(terms[3:]) else terms[:3]
        shift = " ".join(f"{term:.12g}" for term in terms)
        print(f"{' '.join(members)},{shift},{row.spread},{row.names}")


if __name__ == "__main__":
    main()
