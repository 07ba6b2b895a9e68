//! The [`System`] that a definition in WKT describes.

use super::methods::{Role, plain};
use super::projection::{Parameters, Projection};
use super::system::{Axes, DEGREE, Datum, Direction, System, helmert};
use super::wkt::{Element, UNITS};

const GEOGRAPHIC: [&str; 7] =
    ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const PROJECTED: [&str; 3] = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
pub(super) const LOCAL: [&str; 3] = ["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
pub(super) const ELLIPSOID: [&str; 2] = ["SPHEROID", "ELLIPSOID"];
pub(super) const MERIDIAN: [&str; 2] = ["PRIMEM", "PRIMEMERIDIAN"];

/// Whether a longitude in degrees is either of those that EPSG has for the meridian of Paris.
pub(super) fn is_paris(degrees: f64) -> bool {
    (degrees - 2.337_22).abs() < 2e-5
}

impl System {
    /// The horizontal part of a definition in either version of WKT, or in Esri's dialect. Its
    /// codes are those that the text claims.
    pub(super) fn from_wkt(text: &str) -> Option<Self> {
        let whole = Element::parse(text)?;
        let source = whole.child(&["SOURCECRS"]).unwrap_or(&whole);
        // A derived system, such as a rotated pole, has coordinates that are not those of its base.
        let is_derived = |element: &Element<'_>| {
            element.child(&["DERIVINGCONVERSION"]).is_some()
                && element.child(&["BASEVERTCRS"]).is_none()
        };
        if source.find_by(&is_derived).is_some() || text.contains("ob_tran") {
            return None;
        }
        if source.is(&LOCAL) {
            return local(source);
        }
        let base = source.find(&GEOGRAPHIC)?;
        let angle = base.unit().unwrap_or(DEGREE);
        let mut datum = datum(base, angle)?;
        datum.to_wgs84 = datum.to_wgs84.or_else(|| bound_shift(&whole));
        match source.find(&PROJECTED) {
            Some(element) => projected(element, datum, angle),
            None if base.find(&["GEOCENTRICX"]).is_some() => None,
            None => {
                let system = Self::new(base.name(), datum, angle, None);
                Some(Self { code: base.epsg(), axes: axes(base), ..system })
            }
        }
    }
}

/// A plan of a site has a unit and nothing else: no method leads from it to the globe.
fn local(element: &Element<'_>) -> Option<System> {
    let unit = element.unit()?;
    // GDAL calls a unit that it does not know "unknown", and gives it the size 1.
    let is_metre = || element.find(&UNITS).is_some_and(|unit| unit.name() != "unknown");
    if unit == 1.0 && !is_metre() {
        return None;
    }
    Some(System::new(element.name(), Datum::unknown(1.0, 0.0), unit, Some(Projection::UNKNOWN)))
}

/// An ellipsoid's element, as a datum of which nothing else is known.
pub(super) fn ellipsoid(element: &Element<'_>) -> Option<Datum> {
    let &[semi_major, inverse_flattening, ..] = &element.numbers[..] else { return None };
    Some(Datum::unknown(semi_major * element.unit().unwrap_or(1.0), inverse_flattening))
}

/// A prime meridian's longitude in degrees. `angle` is the unit of the system round it.
pub(super) fn meridian(element: &Element<'_>, angle: f64) -> Option<f64> {
    let number = *element.numbers.first()?;
    // GDAL and Esri give Paris in degrees even in a system that counts in grads.
    let implied = if is_paris(number) { DEGREE } else { angle };
    Some(number * (element.unit().unwrap_or(implied) / DEGREE))
}

fn datum(base: &Element<'_>, angle: f64) -> Option<Datum> {
    let frame = base.child(&["DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE"]);
    let name = frame.map_or("unknown", Element::name);
    let longitude = base.child(&MERIDIAN).and_then(|element| meridian(element, angle));
    Some(Datum {
        name: name.trim_end_matches(" ensemble").to_owned(),
        code: base.epsg(),
        prime_meridian: longitude.unwrap_or(0.0),
        to_wgs84: base.find(&["TOWGS84"]).map(|shift| helmert(&shift.numbers)),
        ..ellipsoid(base.find(&ELLIPSOID)?)?
    })
}

/// The shift of a `BOUNDCRS`, if it is one of Helmert's to WGS 84.
fn bound_shift(whole: &Element<'_>) -> Option<[f64; 7]> {
    let shift = whole.child(&["ABRIDGEDTRANSFORMATION"])?;
    if !ellipsoid(whole.child(&["TARGETCRS"])?.find(&ELLIPSOID)?)?.is_modern() {
        return None;
    }
    let method = plain(shift.child(&["METHOD"])?.name());
    // The two conventions differ in the sense of their rotations.
    let sense = if method.starts_with("coordinateframe") {
        -1.0
    } else if method.starts_with("positionvector") || method.starts_with("geocentrictranslations") {
        1.0
    } else {
        return None;
    };
    let numbers = shift.all("PARAMETER").filter_map(|parameter| parameter.numbers.first());
    let terms = numbers.enumerate().map(|(index, &number)| match index {
        0..3 => number,
        3..6 => number * sense,
        // The scale is a ratio here, and parts per million in `TOWGS84`.
        _ => (number - 1.0) * 1e6,
    });
    Some(helmert(&Vec::from_iter(terms)))
}

fn axes(system: &Element<'_>) -> Axes {
    let mut directions = system.all("AXIS").map(|axis| {
        Direction::ALL.into_iter().find(|direction| axis.child(&[direction.name()]).is_some())
    });
    match (directions.next().flatten(), directions.next().flatten()) {
        (Some(first), Some(second)) => Axes::new(first, second),
        _ => Axes::EAST_NORTH,
    }
}

fn projected(element: &Element<'_>, datum: Datum, angle: f64) -> Option<System> {
    let mut system = System::new(element.name(), datum, element.unit()?, None);
    system.code = element.epsg();
    system.axes = axes(element);
    let conversion = element.child(&["CONVERSION"]).unwrap_or(element);
    system.convert_by(conversion, angle)?;
    if let Some(text) = proj_string(element) {
        system.override_with(text);
    }
    Some(system)
}

/// The PROJ string that GDAL adds to a definition which WKT cannot express.
fn proj_string<'a>(system: &Element<'a>) -> Option<&'a str> {
    match system.all("EXTENSION").find(|extension| extension.name() == "PROJ4") {
        Some(extension) => extension.texts.get(1).copied(),
        None => Some(system.child(&["REMARK"])?.name().split_once("PROJ CRS string: ")?.1),
    }
}

impl System {
    /// Gives it the projection of an element that has a method and parameters. `angle` is the unit
    /// of any angle that names none.
    pub(super) fn convert_by(&mut self, conversion: &Element<'_>, angle: f64) -> Option<()> {
        let mut method = plain(conversion.child(&["PROJECTION", "METHOD"])?.name());
        let mut given = Vec::from_iter(conversion.all("PARAMETER"));
        if method == "krovak" {
            self.take_esri_axes(&mut given);
        }
        let Some(mut parameters) = parameters(&given, angle, self.unit) else {
            self.projection = Some(Projection::UNKNOWN);
            return Some(());
        };
        // A few names stand for another method, with something fixed.
        match method.as_str() {
            "behrmann" => parameters[Role::Parallel1 as usize] = Some(30.0),
            "transversemercatorsouthorientated" => {
                self.orient_south(parameters);
                return Some(());
            }
            "mercator" | "mercator1sp" if is_misdefined_web_mercator(&self.name) => {
                method = plain("Mercator_Auxiliary_Sphere");
            }
            // With a latitude of origin it is the other variant.
            "mercator1sp" => method = plain("Mercator"),
            // Esri's, whose origin is called a centre, is on a sphere whatever the datum.
            "orthographic" if !self.datum.is_sphere() && given.iter().any(is_center) => {
                method.clear();
            }
            _ if self.datum.is_sphere() => method = method.trim_end_matches("spherical").to_owned(),
            _ => {}
        }
        self.projection = Some(Projection::new(|known| known.is_called(&method), parameters));
        Some(())
    }

    /// Gives it the transverse Mercator of southern Africa, which counts west and south.
    pub(super) fn orient_south(&mut self, parameters: Parameters) {
        let projection = Projection::new(|method| method.proj == "tmerc", parameters);
        // EPSG and PROJ disagree on which way a false origin would then count.
        let is_offset =
            projection.get(Role::Easting) != 0.0 || projection.get(Role::Northing) != 0.0;
        self.projection = Some(if is_offset { Projection::UNKNOWN } else { projection });
        self.axes = Axes::WEST_SOUTH;
    }

    /// Esri gives the axes of a Krovak grid as three parameters. If they are one of the two sets
    /// in use, this takes them out of the list.
    fn take_esri_axes(&mut self, given: &mut Vec<&Element<'_>>) {
        const NAMES: [&str; 3] = ["xscale", "yscale", "xyplanerotation"];
        let numbers = NAMES.map(|name| {
            let parameter = given.iter().find(|parameter| plain(parameter.name()) == name)?;
            parameter.numbers.first().copied()
        });
        self.axes = match numbers {
            [Some(-1.0), Some(1.0), Some(90.0)] => Axes::EAST_NORTH,
            [Some(1.0), Some(1.0), Some(0.0)] => Axes::new(Direction::South, Direction::West),
            _ => return,
        };
        given.retain(|parameter| !NAMES.contains(&plain(parameter.name()).as_str()));
    }
}

fn is_center(parameter: &&Element<'_>) -> bool {
    plain(parameter.name()).ends_with("ofcenter")
}

/// Old releases of GDAL and ArcGIS wrote Web Mercator as the ordinary one, under exactly these
/// titles, and PROJ makes an exception for them. No other title has any meaning.
fn is_misdefined_web_mercator(title: &str) -> bool {
    ["wgs84pseudomercator", "wgs1984webmercator"].contains(&plain(title).as_str())
}

/// `None` if one that makes a difference is not understood, or two have the same role.
fn parameters(given: &[&Element<'_>], angle: f64, length: f64) -> Option<Parameters> {
    let mut parameters = Parameters::default();
    for parameter in given {
        let number = *parameter.numbers.first()?;
        let role = match Role::of(parameter.name()) {
            Some(role) => role,
            None if number == 0.0 => continue,
            None => return None,
        };
        let factor = match role {
            _ if role.is_angle() => parameter.unit().unwrap_or(angle) / DEGREE,
            Role::Scale => parameter.unit().unwrap_or(1.0),
            _ => parameter.unit().map_or(1.0, |unit| unit / length),
        };
        let value = number * factor;
        if parameters[role as usize].replace(value).is_some_and(|earlier| earlier != value) {
            return None;
        }
    }
    Some(parameters)
}
