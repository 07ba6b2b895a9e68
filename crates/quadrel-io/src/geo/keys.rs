//! Which CRS a GeoTIFF's keys stand for: a code, a citation in WKT, or what they spell out.

use geotiff_core::geokeys::{self, GeoKeyDirectory};

use super::from_keys::{ELLIPSOID, SEMI_MAJOR};
use super::system::System;
use super::{Crs, registry, to_wkt};

const PROJECTED_MODEL: u16 = 1;
const GEOGRAPHIC_MODEL: u16 = 2;
const GEOCENTRIC_MODEL: u16 = 3;
const USER_DEFINED: u16 = 32_767;

/// A GeoTIFF's own description of a CRS that no EPSG code gives in full, kept to be written again.
#[derive(Clone, Debug)]
pub(crate) struct GeoKeys(pub GeoKeyDirectory);

impl PartialEq for GeoKeys {
    /// Citations are only names, and are left aside.
    fn eq(&self, other: &Self) -> bool {
        let within = |a: &GeoKeyDirectory, b: &GeoKeyDirectory| {
            a.keys.iter().all(|key| {
                (a.get_short(key.id), a.get_double(key.id))
                    == (b.get_short(key.id), b.get_double(key.id))
            })
        };
        within(&self.0, &other.0) && within(&other.0, &self.0)
    }
}

/// What a set of keys means.
#[derive(Default)]
pub(crate) struct Translation {
    /// `None` if they cannot be translated.
    pub crs: Option<Crs>,
    /// Why that may not be what their writer meant.
    pub doubts: Vec<String>,
}

impl GeoKeys {
    /// A key's value, if that is one of EPSG's codes.
    pub(super) fn code(&self, key: u16) -> Option<u16> {
        self.0.get_short(key).filter(|code| (1..USER_DEFINED).contains(code))
    }

    pub(super) fn number(&self, key: u16) -> Option<f64> {
        self.0.get_double(key)?.first().copied().filter(|number| number.is_finite())
    }

    /// Whether any of these keys is there, and is not the 0 that stands for undefined.
    pub(super) fn has_any(&self, keys: &[u16]) -> bool {
        keys.iter().any(|&key| self.0.get(key).is_some() && self.0.get_short(key) != Some(0))
    }

    /// The part of a citation that follows a label, or all of one that has no labels.
    pub(super) fn cited(&self, key: u16, label: &str) -> Option<&str> {
        let text = self.0.get_ascii(key)?;
        let labelled = text.split('|').find_map(|part| part.strip_prefix(label));
        let name = labelled.or((!text.contains(['=', '\n'])).then_some(text))?;
        Some(name.trim_end_matches('|')).filter(|name| !name.is_empty())
    }

    fn model(&self) -> Option<u16> {
        self.code(geokeys::GT_MODEL_TYPE)
    }

    pub(super) fn is_projected(&self) -> bool {
        let keys = [geokeys::PROJECTED_CRS_TYPE, geokeys::PROJECTION, geokeys::PROJ_COORD_TRANS];
        match self.model() {
            Some(PROJECTED_MODEL) => true,
            Some(GEOGRAPHIC_MODEL) => false,
            _ => self.has_any(&keys),
        }
    }

    /// Whether they say anything of a CRS.
    pub(crate) fn has_crs(&self) -> bool {
        self.is_on_the_globe() || self.has_any(&[geokeys::PROJ_CITATION]) || self.local().is_some()
    }

    fn is_on_the_globe(&self) -> bool {
        self.has_any(&[
            geokeys::PROJECTED_CRS_TYPE,
            geokeys::GEODETIC_CRS_TYPE,
            geokeys::PROJECTION,
            geokeys::PROJ_COORD_TRANS,
            geokeys::GEODETIC_DATUM,
            ELLIPSOID,
            SEMI_MAJOR,
        ])
    }

    pub(crate) fn translate(&self) -> Translation {
        let cited = self.cited_wkt();
        let code = if self.is_projected() {
            self.code(geokeys::PROJECTED_CRS_TYPE)
        } else {
            // With no model, the code may be only the base of a projection that is cited.
            self.code(geokeys::GEODETIC_CRS_TYPE)
                .filter(|_| self.model().is_some() || cited.is_none())
        };
        if let Some(code) = code {
            return self.beside_code(code.into());
        }
        if let Some(crs) = cited.or_else(|| self.local()) {
            return Translation { crs: Some(crs), doubts: Vec::new() };
        }
        if !self.is_on_the_globe() || self.model() == Some(GEOCENTRIC_MODEL) {
            return Translation::default();
        }
        self.spelled_out(self.system(None))
    }

    /// GeoTIFF has no key for WKT, so GDAL and ArcGIS put it in a citation.
    fn cited_wkt(&self) -> Option<Crs> {
        [geokeys::PROJ_CITATION, geokeys::GT_CITATION].into_iter().find_map(|key| {
            let (_, text) = self.0.get_ascii(key)?.split_once(Crs::CITATION_PREFIX)?;
            text.trim_end_matches('|').parse().ok()
        })
    }

    /// GDAL writes a plan of a site as a unit and a name, with no model.
    fn local(&self) -> Option<Crs> {
        if self.model().is_some() || self.is_on_the_globe() {
            return None;
        }
        let name = self.cited(geokeys::GT_CITATION, "PCS Name = ").unwrap_or("unnamed");
        to_wkt::local(name, self.metres_per_unit()?).parse().ok()
    }

    fn spelled_out(&self, system: Option<System>) -> Translation {
        match system.and_then(|system| system.to_wkt()?.parse().ok()) {
            Some(crs) => Translation { crs: Some(crs), doubts: self.doubts() },
            None => Translation::default(),
        }
    }

    /// The keys that stand beside a code override parts of its system, where they do in GDAL.
    fn beside_code(&self, code: u32) -> Translation {
        let crs = Crs::from_epsg(code);
        let known = crs.system().filter(|known| known.projection.is_some() == self.is_projected());
        let mut by_code = Translation { crs: Some(crs), doubts: Vec::new() };
        let Some(known) = known else { return by_code };
        let described = self.system(Some(&known));
        if described.as_ref().is_some_and(|system| Self::is_unchanged(system, &known, code)) {
            return by_code;
        }
        if !self.is_code_final(code) {
            return self.spelled_out(described);
        }

        // Even then a projected system may count in another unit than its own.
        let mut heeded = known.clone();
        if let Some(unit) = self.metres_per_unit().filter(|_| self.is_projected()) {
            heeded.projection = heeded.projection.map(|old| old.in_unit(known.unit, unit));
            heeded.unit = unit;
            heeded.code = None;
        }
        if !heeded.may_be(&known) {
            by_code.crs = heeded.to_wkt().and_then(|text| text.parse().ok());
        }
        if !described.is_some_and(|system| system.may_be(&heeded)) {
            by_code.doubts.push(format!(
                "some of its GeoKeys contradict EPSG:{code}, and are ignored as in GDAL; \
                 if they are right, give the CRS with `crs`"
            ));
        }
        by_code
    }

    fn is_unchanged(described: &System, known: &System, code: u32) -> bool {
        let base = described.datum.code;
        let has_same_base =
            base == known.datum.code || base.is_some_and(|base| registry::is_base_of(base, code));
        has_same_base && described.may_be(known)
    }

    /// Whether GDAL takes the code's system from its tables without a look at the other keys.
    fn is_code_final(&self, code: u32) -> bool {
        if !self.is_projected() {
            return registry::is_dynamic(code);
        }
        !self.has_any(&[
            geokeys::PROJECTION,
            geokeys::PROJ_COORD_TRANS,
            geokeys::GEODETIC_CRS_TYPE,
            geokeys::GEODETIC_DATUM,
            ELLIPSOID,
        ])
    }
}
