//! A CRS as numbers, between the notations that it is read from and written to.

use super::methods::{METHODS, Method, Role, plain};
use super::wkt::Element;

pub(super) const DEGREE: f64 = std::f64::consts::PI / 180.0;

#[derive(Clone)]
pub(super) struct System {
    pub name: String,
    pub datum: Datum,
    /// Metres, or with no projection radians, to a unit of the coordinates.
    pub unit: f64,
    pub projection: Option<Projection>,
}

#[derive(Clone)]
pub(super) struct Datum {
    pub name: String,
    /// The EPSG code of the geographic system on it.
    pub code: Option<u32>,
    pub semi_major: f64,
    /// 0 for a sphere.
    pub inverse_flattening: f64,
    /// In degrees east of Greenwich.
    pub prime_meridian: f64,
    /// Helmert's seven parameters.
    pub to_wgs84: Option<[f64; 7]>,
}

/// By [`Role`], in degrees and in the system's unit.
pub(super) type Parameters = [Option<f64>; 9];

#[derive(Clone)]
pub(super) struct Projection {
    /// `None` if it is not among the [`METHODS`].
    pub method: Option<&'static Method>,
    pub parameters: Parameters,
}

impl Projection {
    /// The one of the methods that `is_named` accepts which these parameters fit.
    pub(super) fn new(is_named: impl Fn(&Method) -> bool, mut parameters: Parameters) -> Self {
        let named: Vec<&Method> = METHODS.iter().filter(|method| is_named(method)).collect();
        let [latitude, parallel, ..] = [Role::Latitude, Role::Parallel1].map(|r| r as usize);
        // GDAL gives the polar standard parallel as the latitude of the origin.
        if named.len() == 2 && named[0].geotiff == 15 && parameters[parallel].is_none() {
            let is_scaled = parameters[Role::Scale as usize].is_some_and(|scale| scale != 1.0);
            parameters[parallel] = parameters[latitude].filter(|_| !is_scaled);
        }
        let fits = |method: &&&Method| {
            let parallels = method.parameters.iter().map(|parameter| parameter.2);
            let mut parallels =
                parallels.filter(|r| matches!(r, Role::Parallel1 | Role::Parallel2));
            parallels.all(|role| parameters[role as usize].is_some())
        };
        Self { method: named.iter().find(fits).or(named.last()).copied(), parameters }
    }

    pub(super) fn get(&self, role: Role) -> f64 {
        self.parameters[role as usize].unwrap_or_else(|| match role {
            Role::Scale => 1.0,
            Role::Rotation => self.get(Role::Azimuth),
            _ => 0.0,
        })
    }
}

impl Datum {
    pub(super) fn eccentricity(&self) -> f64 {
        let flattening =
            if self.inverse_flattening == 0.0 { 0.0 } else { self.inverse_flattening.recip() };
        (flattening * (2.0 - flattening)).sqrt()
    }

    /// Whether it has the ellipsoid of WGS 84 or GRS 80, as datums do that agree within metres.
    pub(super) fn is_modern(&self) -> bool {
        self.semi_major == 6_378_137.0 && (self.inverse_flattening - 298.2572).abs() < 1e-3
    }
}

pub(super) const GEOGRAPHIC: [&str; 7] =
    ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const PROJECTED: [&str; 3] = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];

/// The size of the unit that an element, or else its first axis, names.
fn unit_of(element: &Element<'_>) -> Option<f64> {
    let units = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];
    let unit = element.child(&units).or_else(|| element.child(&["AXIS"])?.child(&units))?;
    // Definitions print the degree with too few digits.
    let exact = |size: f64| if (size / DEGREE - 1.0).abs() < 1e-6 { DEGREE } else { size };
    unit.numbers.first().copied().filter(|&size| size > 0.0).map(exact)
}

impl System {
    /// The horizontal part of a definition in either version of WKT, or in Esri's dialect.
    pub(super) fn from_wkt(text: &str) -> Option<Self> {
        let whole = Element::parse(text)?;
        let source = whole.child(&["SOURCECRS"]).unwrap_or(&whole);
        // A rotated pole has degrees that are not those of its base.
        if source.find(&["DERIVINGCONVERSION"]).is_some() || text.contains("ob_tran") {
            return None;
        }
        let (projected, base) = (source.find(&PROJECTED), source.find(&GEOGRAPHIC)?);
        let angle = unit_of(base).unwrap_or(DEGREE);
        let ellipsoid = base.find(&["SPHEROID", "ELLIPSOID"])?;
        let &[semi_major, inverse_flattening, ..] = &ellipsoid.numbers[..] else { return None };
        let meridian = base.child(&["PRIMEM", "PRIMEMERIDIAN"]);
        let in_degrees = |own: &Element<'_>| {
            Some(own.numbers.first()? * unit_of(own).map_or(1.0, |u| u / DEGREE))
        };
        let datum = Datum {
            name: base.child(&["DATUM", "ENSEMBLE"]).map_or("unknown", Element::name).to_owned(),
            code: base.epsg(),
            semi_major: semi_major * unit_of(ellipsoid).unwrap_or(1.0),
            inverse_flattening,
            prime_meridian: meridian.and_then(in_degrees).unwrap_or(0.0),
            to_wgs84: base
                .find(&["TOWGS84"])
                .map(|shift| helmert(&shift.numbers))
                .or_else(|| bound_shift(&whole)),
        };
        let Some(projected) = projected else {
            return Some(Self {
                name: base.name().to_owned(),
                datum,
                unit: angle,
                projection: None,
            });
        };

        let (unit, mut parameters) = (unit_of(projected)?, Parameters::default());
        let conversion = projected.child(&["CONVERSION"]).unwrap_or(projected);
        for parameter in conversion.children.iter().filter(|child| child.is(&["PARAMETER"])) {
            let Some(role) = Role::of(parameter.name()) else { continue };
            let factor = match (role, unit_of(parameter)) {
                (_, own) if role.is_angle() => own.unwrap_or(angle) / DEGREE,
                (Role::Scale, own) => own.unwrap_or(1.0),
                (_, own) => own.map_or(1.0, |own| own / unit),
            };
            parameters[role as usize] = parameter.numbers.first().map(|number| number * factor);
        }
        let mut name = plain(conversion.child(&["PROJECTION", "METHOD"])?.name());
        // In the first version, Web Mercator passes for the ordinary one in all but its name.
        let title = plain(projected.name());
        if name.starts_with("mercator")
            && ["pseudomercator", "webmercator"].iter().any(|w| title.contains(w))
        {
            name = plain("Mercator_Auxiliary_Sphere");
        }
        if name == "behrmann" {
            parameters[Role::Parallel1 as usize] = Some(30.0);
        }
        // All the known methods count eastwards.
        let is_west = projected.has_west_axis();
        let is_named =
            |method: &Method| !is_west && method.names.iter().any(|own| plain(own) == name);
        let projection = Some(Projection::new(is_named, parameters));
        Some(Self { name: projected.name().to_owned(), datum, unit, projection })
    }

    /// Whether it gives points the same coordinates as another, whatever their names.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let close = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(1.0);
        let (own, others) = (&self.datum, &other.datum);
        let one_projection = match (&self.projection, &other.projection) {
            (None, None) => true,
            (Some(a), Some(b)) => a.method.zip(b.method).is_some_and(|(method, second)| {
                method.names == second.names
                    && method.parameters.iter().all(|&(_, _, role)| close(a.get(role), b.get(role)))
            }),
            _ => false,
        };
        one_projection
            && own.code.zip(others.code).is_none_or(|(a, b)| a == b)
            && own.to_wgs84.zip(others.to_wgs84).is_none_or(|(a, b)| a == b)
            && close(self.unit, other.unit)
            && close(own.semi_major, others.semi_major)
            && close(own.inverse_flattening, others.inverse_flattening)
            && close(own.prime_meridian, others.prime_meridian)
    }
}

/// Three parameters stand for seven.
pub(super) fn helmert(numbers: &[f64]) -> [f64; 7] {
    std::array::from_fn(|index| numbers.get(index).copied().unwrap_or(0.0))
}

/// The shift of a `BOUNDCRS`, if it is in the convention of `TOWGS84`.
fn bound_shift(whole: &Element<'_>) -> Option<[f64; 7]> {
    let shift = whole.child(&["ABRIDGEDTRANSFORMATION"])?;
    let method = plain(shift.child(&["METHOD"])?.name());
    let parameters = shift.children.iter().filter(|child| child.is(&["PARAMETER"]));
    let mut numbers: Vec<f64> = parameters.filter_map(|own| own.numbers.first().copied()).collect();
    // The scale is a ratio here, and parts per million there.
    numbers.iter_mut().skip(6).for_each(|scale| *scale = (*scale - 1.0) * 1e6);
    (method.starts_with("positionvector") || method.starts_with("geocentrictranslations"))
        .then(|| helmert(&numbers))
}
