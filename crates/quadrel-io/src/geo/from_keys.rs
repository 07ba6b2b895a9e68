//! The [`System`] that a GeoTIFF's keys spell out. Where writers differ, it reads as GDAL does.

use geotiff_core::geokeys;

use super::from_wkt;
use super::from_wkt::is_paris;
use super::keys::GeoKeys;
use super::methods::{METHODS, Role};
use super::projection::{Parameters, Projection};
use super::system::{Axes, DEGREE, Datum, System, helmert, inverse_flattening};
use super::{registry, wkt};

const PRIME_MERIDIAN: u16 = 2051;
const ANGULAR_UNIT_SIZE: u16 = 2055;
pub(super) const ELLIPSOID: u16 = 2056;
pub(super) const SEMI_MAJOR: u16 = 2057;
const SEMI_MINOR: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN_LONGITUDE: u16 = 2061;
const TO_WGS84: u16 = 2062;
const LINEAR_UNIT_SIZE: u16 = 3077;
const STANDARD_PARALLEL: u16 = 3078;
const POLE_LONGITUDE: u16 = 3095;

/// GeoTIFF's numbers for the methods that need a rule of their own.
const TRANSVERSE_MERCATOR: u16 = 1;
const MERCATOR: u16 = 7;
const POLAR_STEREOGRAPHIC: u16 = 15;
const SOUTH_ORIENTED: u16 = 27;

impl GeoKeys {
    /// `known` is the system of their code, if they have one. It supplies what they leave out.
    pub(super) fn system(&self, known: Option<&System>) -> Option<System> {
        let base = self.base(known)?;
        let angle = self.radians_per_unit(base.unit)?;
        let datum = self.datum(base.datum, angle)?;
        if !self.is_projected() {
            let name = self.cited(geokeys::GEODETIC_CITATION, "GCS Name = ").unwrap_or("unknown");
            let axes = known.map_or(Axes::EAST_NORTH, |known| known.axes);
            return Some(System { axes, ..System::new(name, datum, angle, None) });
        }

        let unit = match self.metres_per_unit() {
            Some(unit) => unit,
            None if self.code(geokeys::PROJ_LINEAR_UNITS).is_some() => return None,
            None => known.map_or(1.0, |known| known.unit),
        };
        let citations = [geokeys::PROJ_CITATION, geokeys::GT_CITATION];
        let name = citations.into_iter().find_map(|key| self.cited(key, "PCS Name = "));
        let mut system = System::new(name.unwrap_or("unknown"), datum, unit, None);
        match (self.code(geokeys::PROJ_COORD_TRANS), known) {
            (Some(SOUTH_ORIENTED), _) => {
                system.orient_south(self.parameters(TRANSVERSE_MERCATOR, angle));
            }
            (Some(number), _) => {
                let parameters = self.parameters(number, angle);
                // GDAL once had no other way to write Web Mercator, and still reads it so.
                let is_web = number == MERCATOR && name == Some("Google Maps Global Mercator");
                system.projection = Some(if is_web {
                    Projection::new(|method| method.proj == "webmerc", parameters)
                } else {
                    Projection::new(|method| method.geotiff == number, parameters)
                });
            }
            (None, Some(known)) => {
                system.projection = Some(known.projection.clone()?.in_unit(known.unit, unit));
                system.axes = known.axes;
            }
            (None, None) => system = with_conversion(system, self.code(geokeys::PROJECTION)?)?,
        }
        Some(system)
    }

    /// Why the system that they spell out may not be the one that was meant.
    pub(super) fn doubts(&self) -> Vec<String> {
        let mut doubts = Vec::new();
        let method = self.code(geokeys::PROJ_COORD_TRANS).filter(|_| self.is_projected());
        let base = self.code(geokeys::GEODETIC_CRS_TYPE).or(self.code(geokeys::PROJECTED_CRS_TYPE));
        let known = base.and_then(|code| registry::system(code.into()));
        let implied = known.as_ref().map(geographic_unit);
        if method.is_some() && self.radians_per_unit(implied.unwrap_or(DEGREE)) != Some(DEGREE) {
            doubts.push(
                "its projection's angles are read in the unit that it names, which is not the \
                 degree, but GDAL up to 3.9.0 wrote degrees there; if it is misplaced, give its \
                 CRS with `crs`",
            );
        }
        let parallel = self.number(STANDARD_PARALLEL).filter(|&parallel| parallel != 0.0);
        let latitude = self.parameter(Role::Latitude);
        if method == Some(POLAR_STEREOGRAPHIC) && parallel.is_some() && parallel != latitude {
            doubts.push(
                "the standard parallel of its polar projection is ignored, as in GDAL; if it is \
                 misplaced, give its CRS with `crs`",
            );
        }
        if base.is_none() && !self.names_ellipsoid() {
            doubts.push("its CRS names no ellipsoid, so that of WGS 84 is assumed");
        }
        doubts.into_iter().map(str::to_owned).collect()
    }

    fn names_ellipsoid(&self) -> bool {
        self.code(geokeys::GEODETIC_DATUM).is_some()
            || self.code(ELLIPSOID).is_some()
            || self.number(SEMI_MAJOR).is_some()
    }

    /// The geographic system from which the keys start.
    fn base(&self, known: Option<&System>) -> Option<System> {
        let coded = self.code(geokeys::GEODETIC_CRS_TYPE);
        if let Some(system) = coded.and_then(|code| registry::system(code.into())) {
            return system.projection.is_none().then_some(system);
        }
        if let Some(known) = known.filter(|_| coded.is_none()) {
            return Some(System::new("", known.datum.clone(), geographic_unit(known), None));
        }
        if coded.is_some() && !self.names_ellipsoid() {
            return None;
        }
        // With no size at all this is WGS 84's ellipsoid. With a radius alone it is a sphere.
        let datum = match self.number(SEMI_MAJOR) {
            Some(radius) => Datum::unknown(radius, 0.0),
            None => Datum::unknown(6_378_137.0, 298.257_223_563),
        };
        Some(System::new("", datum, DEGREE, None))
    }

    /// Each key overrides what the more general ones imply: system, datum, ellipsoid, axes.
    fn datum(&self, mut named: Datum, angle: f64) -> Option<Datum> {
        let has_axes = self.number(SEMI_MAJOR).is_some();
        if let Some(code) = self.code(geokeys::GEODETIC_DATUM) {
            match datum_of(code) {
                // Several systems may share a datum, and the one that is named keeps its code.
                Some(_) if named.code.and_then(datum_code) == Some(code.into()) => {}
                Some(datum) => named = datum,
                None if has_axes || self.code(ELLIPSOID).is_some() => named.code = None,
                None => return None,
            }
        }

        let mut datum = named.clone();
        if let Some(code) = self.code(ELLIPSOID) {
            match registry::find_part(&from_wkt::ELLIPSOID, code, |part, _| {
                from_wkt::ellipsoid(part)
            }) {
                Some(shape) => {
                    datum.semi_major = shape.semi_major;
                    datum.inverse_flattening = shape.inverse_flattening;
                }
                None if has_axes => {}
                None => return None,
            }
        }
        if has_axes || self.number(SEMI_MINOR).is_some() {
            let semi_minor = self.number(SEMI_MINOR).unwrap_or(datum.semi_minor());
            datum.semi_major = self.number(SEMI_MAJOR).unwrap_or(datum.semi_major);
            datum.inverse_flattening = inverse_flattening(datum.semi_major, semi_minor);
        }
        if let Some(inverse) = self.number(INVERSE_FLATTENING) {
            datum.inverse_flattening = inverse;
        }
        datum.prime_meridian = self.prime_meridian(&named, angle)?;

        // GDAL too drops a file's shift for a datum that has a code, so as to choose its own.
        if named.code.is_some() && datum.has_shape_of(&named) {
            return Some(named);
        }
        let cited = self.labelled("Datum = ").filter(|_| named.code.is_none());
        datum.name = cited.unwrap_or("unknown").to_owned();
        datum.code = None;
        datum.to_wgs84 = self.0.get_double(TO_WGS84).map(helmert);
        Some(datum)
    }

    /// A part of the geographic citation, which GDAL writes as `Label = name|`.
    fn labelled(&self, label: &str) -> Option<&str> {
        let text = self.0.get_ascii(geokeys::GEODETIC_CITATION)?;
        text.split('|').find_map(|part| part.strip_prefix(label))
    }

    fn prime_meridian(&self, named: &Datum, angle: f64) -> Option<f64> {
        if let Some(code) = self.code(PRIME_MERIDIAN) {
            let read =
                |part: &wkt::Element<'_>, _: &wkt::Element<'_>| from_wkt::meridian(part, DEGREE);
            return if code == 8901 {
                Some(0.0)
            } else {
                registry::find_part(&from_wkt::MERIDIAN, code, read)
            };
        }
        let has_code = self.code(geokeys::GEODETIC_CRS_TYPE).is_some()
            || self.code(geokeys::PROJECTED_CRS_TYPE).is_some();
        let Some(number) = self.number(PRIME_MERIDIAN_LONGITUDE).filter(|_| !has_code) else {
            return Some(named.prime_meridian);
        };
        // In a system of grads GDAL scales the longitude of Paris wrongly, and cannot read it back.
        let paris = [number, number / angle].into_iter().find(|&degrees| is_paris(degrees));
        Some(paris.unwrap_or(number * (angle / DEGREE)))
    }

    fn radians_per_unit(&self, implied: f64) -> Option<f64> {
        match self.code(geokeys::GEOG_ANGULAR_UNITS) {
            Some(9101) => Some(1.0),
            // The sexagesimal units are only ways to print degrees.
            Some(9102 | 9107 | 9108 | 9110 | 9122) => Some(DEGREE),
            Some(9103) => Some(DEGREE / 60.0),
            Some(9104) => Some(DEGREE / 3600.0),
            Some(9105 | 9106) => Some(DEGREE * 0.9),
            Some(9109) => Some(1e-6),
            Some(_) => None,
            None => match self.number(ANGULAR_UNIT_SIZE).filter(|&size| size > 0.0) {
                Some(size) if (size / DEGREE - 1.0).abs() < 1e-6 => Some(DEGREE),
                size => Some(size.unwrap_or(implied)),
            },
        }
    }

    pub(super) fn metres_per_unit(&self) -> Option<f64> {
        let size = self.number(LINEAR_UNIT_SIZE).filter(|&size| size > 0.0);
        match self.code(geokeys::PROJ_LINEAR_UNITS) {
            Some(9001) => Some(1.0),
            Some(9002) => Some(0.3048),
            Some(9003) => Some(1200.0 / 3937.0),
            Some(9036) => Some(1000.0),
            Some(code @ (9004..9100 | 9300..9400)) => {
                registry::find_part(&wkt::UNITS, code, |unit, _| unit.numbers.first().copied())
                    .or(size)
            }
            _ => size,
        }
    }

    fn parameter(&self, role: Role) -> Option<f64> {
        role.keys().iter().find_map(|&key| self.number(key))
    }

    /// The parameters of the method with this number. Keys that it has no use for are left aside.
    fn parameters(&self, number: u16, angle: f64) -> Parameters {
        let is_used =
            |role| METHODS.iter().any(|method| method.geotiff == number && method.has(role));
        let mut parameters = Role::ALL.map(|role| self.parameter(role).filter(|_| is_used(role)));
        if number == POLAR_STEREOGRAPHIC {
            let longitude = &mut parameters[Role::Longitude as usize];
            *longitude = self.number(POLE_LONGITUDE).or(*longitude);
            parameters[Role::Parallel1 as usize] = None;
        }
        if number == MERCATOR && parameters[Role::Parallel1 as usize].is_some() {
            parameters[Role::Scale as usize] = None;
        }
        // An azimuth is in degrees whatever the unit of the other angles.
        for role in Role::ALL.into_iter().filter(|&role| role.is_angle() && role != Role::Azimuth) {
            parameters[role as usize] = parameters[role as usize].map(|at| at * (angle / DEGREE));
        }
        if is_used(Role::Rotation) {
            parameters[Role::Rotation as usize].get_or_insert(90.0);
        }
        parameters
    }
}

/// The unit of the geographic system that a known system is, or is based on.
fn geographic_unit(known: &System) -> f64 {
    if known.projection.is_none() {
        return known.unit;
    }
    known.datum.code.and_then(registry::system).map_or(DEGREE, |base| base.unit)
}

const FRAMES: [&str; 2] = ["DATUM", "ENSEMBLE"];

/// The datum with this code of its own.
fn datum_of(code: u16) -> Option<Datum> {
    // EPSG numbers a classic datum 2000 above its geographic system.
    let classic = u32::from(code).saturating_sub(2000);
    if datum_code(classic) == Some(code.into()) {
        return Some(registry::system(classic)?.datum);
    }
    registry::find_part(&FRAMES, code, |_, whole| {
        let datum = System::from_wkt(whole.source)?.datum;
        Some(Datum { to_wgs84: None, ..datum })
    })
}

/// The code of the datum of the system with this code.
fn datum_code(system: u32) -> Option<u32> {
    wkt::Element::parse(&registry::definition(system)?)?.find(&FRAMES)?.epsg()
}

/// Gives a system the projection that EPSG calls the conversion with this code.
fn with_conversion(system: System, code: u16) -> Option<System> {
    if let 16_001..=16_060 | 16_101..=16_160 = code {
        let zone = i32::from(code % 100) * if code > 16_100 { -1 } else { 1 };
        return Some(System { projection: Some(Projection::utm(zone, system.unit)), ..system });
    }
    registry::find_part(&["CONVERSION"], code, |conversion, _| {
        let mut system = system.clone();
        system.convert_by(conversion, DEGREE)?;
        Some(system)
    })
}
