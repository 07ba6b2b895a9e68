"""A sample of the sweep in `crs_sweep.py`, with every code that needs a correction."""

import crs_sweep
import numpy as np
import pyproj
import pytest
from crs_sweep import REFUSED, WARNED

CORRECTED = {
    3167: "the older table has its false easting in the wrong unit",
    4688: "the older table's shift is kilometres off",
    4161: "the older table has the shift of another datum",
    4805: "the older table has the shift of another country",
    6990: "a modern ellipsoid, but 78 m from WGS 84",
    5513: "its axes run south and west",
    2046: "its axes run west and south",
    2056: "a Swiss oblique Mercator",
    9311: "a spherical method on an ellipsoid",
    8700: "its heights are in a derived system",
    6201: "a scaled ellipsoid",
}
DISPUTED = [3752, 3973, 3974, 3975, 6996, 6997, 26591, 26592]


def assert_placed(results):
    assert [result for result in results if result.is_wrong] == []
    assert results and all(result.outcome != REFUSED for result in results)


@pytest.mark.parametrize("code", CORRECTED)
def test_a_corrected_code(code):
    assert_placed(crs_sweep.check(f"EPSG:{code}", ["outputs"]))


@pytest.mark.parametrize("code", DISPUTED)
def test_a_code_on_which_programs_disagree_is_refused(code):
    [result] = crs_sweep.check(f"EPSG:{code}", ["code"])
    assert result.outcome == REFUSED


def test_a_datum_whose_shift_varies_says_by_how_much():
    results = crs_sweep.check("EPSG:4267", ["code"])
    assert_placed(results)
    assert WARNED in {result.outcome for result in results}


def test_a_sample_of_codes():
    # Codes are drawn by number, so that the sample is the same with any release of EPSG's data.
    known = set(pyproj.get_codes("EPSG", "PROJECTED_CRS"))
    drawn = np.random.default_rng(0).integers(2000, 9000, 60)
    systems = [f"EPSG:{code}" for code in drawn if str(code) in known]
    results = [result for system in systems for result in crs_sweep.check(system, ["code"])]
    assert [result for result in results if result.is_wrong] == []
    assert len({result.system for result in results if result.outcome != REFUSED}) >= 25


@pytest.mark.parametrize("code", [2100, 2314, 3413, 5514, 27572])
def test_a_system_in_every_notation(code):
    results = crs_sweep.check(f"EPSG:{code}", crs_sweep.NOTATIONS)
    assert_placed(results)
