//! The CRS that a GeoTIFF's keys describe.

use geotiff_core::geokeys::{self, GeoKeyDirectory};

use super::Crs;
use super::methods::Role;
use super::system::{DEGREE, Datum, Parameters, Projection, System, helmert};

const GEOGRAPHIC_MODEL: u16 = 2;
const USER_DEFINED: u16 = 32_767;

const PRIME_MERIDIAN: u16 = 2051;
const ANGULAR_UNIT_SIZE: u16 = 2055;
const ELLIPSOID: u16 = 2056;
const SEMI_MAJOR: u16 = 2057;
const SEMI_MINOR: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN_LONGITUDE: u16 = 2061;
const TO_WGS84: u16 = 2062;
const LINEAR_UNIT_SIZE: u16 = 3077;

/// A GeoTIFF's own description of a CRS that has no EPSG code, kept to be written again.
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

impl GeoKeys {
    fn code(&self, key: u16) -> Option<u16> {
        self.0.get_short(key).filter(|code| (1..USER_DEFINED).contains(code))
    }

    fn number(&self, key: u16) -> Option<f64> {
        self.0.get_double(key)?.first().copied().filter(|number| number.is_finite())
    }

    fn is_projected(&self) -> bool {
        let has = |key| self.0.get_short(key).is_some_and(|code| code != 0);
        self.0.get_short(geokeys::GT_MODEL_TYPE) != Some(GEOGRAPHIC_MODEL)
            && (self.0.get_short(geokeys::GT_MODEL_TYPE) == Some(1)
                || [geokeys::PROJECTED_CRS_TYPE, geokeys::PROJECTION, geokeys::PROJ_COORD_TRANS]
                    .into_iter()
                    .any(has))
    }

    /// Whether they say anything of a CRS.
    pub(crate) fn has_crs(&self) -> bool {
        let keys = [
            geokeys::PROJECTED_CRS_TYPE,
            geokeys::GEODETIC_CRS_TYPE,
            geokeys::PROJECTION,
            geokeys::PROJ_COORD_TRANS,
            geokeys::GEODETIC_DATUM,
            geokeys::PROJ_CITATION,
        ];
        keys.into_iter().any(|key| self.0.get(key).is_some() && self.0.get_short(key) != Some(0))
    }

    /// `None` if they cannot be translated.
    pub(crate) fn crs(&self) -> Option<Crs> {
        let key = if self.is_projected() {
            geokeys::PROJECTED_CRS_TYPE
        } else {
            geokeys::GEODETIC_CRS_TYPE
        };
        if let Some(code) = self
            .code(key)
            .filter(|_| self.0.get_short(geokeys::GT_MODEL_TYPE) != Some(USER_DEFINED))
        {
            return self.in_own_unit(Crs::from_epsg(code.into()));
        }
        let citations =
            [geokeys::PROJ_CITATION, geokeys::GT_CITATION].map(|key| self.0.get_ascii(key));
        let cited =
            citations.into_iter().flatten().find_map(|text| text.split_once(Crs::CITATION_PREFIX));
        match cited.and_then(|(_, text)| text.trim_end_matches('|').parse().ok()) {
            Some(crs) => Some(crs),
            None => self.system()?.to_wkt()?.parse().ok(),
        }
    }

    /// A file may name a projected system and then count in another unit than that system's.
    fn in_own_unit(&self, crs: Crs) -> Option<Crs> {
        let Some((unit, mut system)) =
            self.metres_per_unit().and_then(|unit| Some((unit, crs.system()?)))
        else {
            return Some(crs);
        };
        let ratio = system.unit / unit;
        let Some(projection) = system.projection.as_mut().filter(|_| (ratio - 1.0).abs() > 1e-9)
        else {
            return Some(crs);
        };
        for role in [Role::Easting, Role::Northing] {
            projection.parameters[role as usize] = Some(projection.get(role) * ratio);
        }
        System { unit, ..system }.to_wkt()?.parse().ok()
    }

    fn metres_per_unit(&self) -> Option<f64> {
        match self.code(geokeys::PROJ_LINEAR_UNITS) {
            Some(9001) => Some(1.0),
            Some(9002) => Some(0.3048),
            Some(9003) => Some(1200.0 / 3937.0),
            Some(9036) => Some(1000.0),
            _ => self.number(LINEAR_UNIT_SIZE).filter(|&size| size > 0.0),
        }
    }

    /// The part of a citation that follows a label, or all of one that has no labels.
    fn cited(&self, key: u16, label: &str) -> Option<String> {
        let text = self.0.get_ascii(key)?;
        let labelled = text.split('|').find_map(|part| part.strip_prefix(label));
        let name = labelled.or((!text.contains(['=', '\n'])).then_some(text))?;
        Some(name.trim_end_matches('|').to_owned()).filter(|name| !name.is_empty())
    }

    fn system(&self) -> Option<System> {
        let datum = self.datum()?;
        if !self.is_projected() {
            let unit = match self.code(geokeys::GEOG_ANGULAR_UNITS) {
                Some(9102 | 9122) => DEGREE,
                Some(9101) => 1.0,
                Some(9105) => DEGREE * 0.9,
                Some(_) => return None,
                None => self.number(ANGULAR_UNIT_SIZE).unwrap_or(DEGREE),
            };
            let name = self
                .cited(geokeys::GEODETIC_CITATION, "GCS Name = ")
                .unwrap_or("unknown".to_owned());
            return Some(System { name, datum, unit, projection: None });
        }
        let unit = self.metres_per_unit().or(self
            .0
            .get(geokeys::PROJ_LINEAR_UNITS)
            .is_none()
            .then_some(1.0))?;
        let projection =
            match (self.code(geokeys::PROJ_COORD_TRANS), self.code(geokeys::PROJECTION)) {
                (Some(number), _) => {
                    let parameters =
                        Role::ALL.map(|role| role.keys().iter().find_map(|&key| self.number(key)));
                    Projection::new(|method| method.geotiff == number, parameters)
                }
                (None, Some(code @ (16_001..=16_060 | 16_101..=16_160))) => {
                    utm(i32::from(code % 100) * if code > 16_100 { -1 } else { 1 }, unit)
                }
                _ => return None,
            };
        let name = [geokeys::PROJ_CITATION, geokeys::GT_CITATION]
            .into_iter()
            .find_map(|key| self.cited(key, "PCS Name = "));
        Some(System {
            name: name.unwrap_or("unknown".to_owned()),
            datum,
            unit,
            projection: Some(projection),
        })
    }

    fn datum(&self) -> Option<Datum> {
        // EPSG numbers a classic datum 2000 above its geographic system, and an ellipsoid 3000.
        let of_datum =
            self.code(geokeys::GEODETIC_DATUM).filter(|code| (6001..7000).contains(code));
        let known = |code: u16| Some(Crs::from_epsg(code.into()).system()?.datum);
        let named = self.code(geokeys::GEODETIC_CRS_TYPE).or(of_datum.map(|code| code - 2000));
        let to_wgs84 = self.0.get_double(TO_WGS84).map(helmert);
        if let Some(datum) = named.and_then(known) {
            // The tables' own shift is one of several, and a reader should stay free to choose.
            return Some(Datum { to_wgs84, ..datum });
        }
        let ellipsoid = match self.code(ELLIPSOID) {
            Some(7019) => known(4269),
            Some(7030) => known(4326),
            Some(code @ 7001..7100) => known(code - 3000),
            _ => None,
        };
        let semi_major =
            self.number(SEMI_MAJOR).or(ellipsoid.as_ref().map(|own| own.semi_major))?;
        let by_axes =
            |minor: f64| if minor == semi_major { 0.0 } else { semi_major / (semi_major - minor) };
        let inverse = self.number(INVERSE_FLATTENING).or(self.number(SEMI_MINOR).map(by_axes));
        let is_greenwich = self.code(PRIME_MERIDIAN).is_none_or(|code| code == 8901);
        let in_degrees = matches!(self.code(geokeys::GEOG_ANGULAR_UNITS), None | Some(9102 | 9122));
        let meridian = self.number(PRIME_MERIDIAN_LONGITUDE).or(is_greenwich.then_some(0.0));
        Some(Datum {
            name: self
                .cited(geokeys::GEODETIC_CITATION, "Datum = ")
                .unwrap_or("unknown".to_owned()),
            code: None,
            semi_major,
            inverse_flattening: inverse.or(ellipsoid.map(|own| own.inverse_flattening))?,
            prime_meridian: meridian.filter(|&longitude| in_degrees || longitude == 0.0)?,
            to_wgs84,
        })
    }
}

/// A zone of UTM, which is negative in the south.
pub(super) fn utm(zone: i32, unit: f64) -> Projection {
    let mut parameters = Parameters::default();
    parameters[Role::Longitude as usize] = Some(6.0 * f64::from(zone).abs() - 183.0);
    parameters[Role::Scale as usize] = Some(0.9996);
    parameters[Role::Easting as usize] = Some(500_000.0 / unit);
    parameters[Role::Northing as usize] = Some(if zone < 0 { 1e7 / unit } else { 0.0 });
    Projection::new(|method| method.proj == "tmerc", parameters)
}
