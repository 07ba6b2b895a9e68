//! A projection's method and parameters.

use super::methods::{METHODS, Method, Role};
use super::system::{SAME_DEGREES, SAME_METRES, SAME_RATIO};

/// By [`Role`], in degrees and in the system's unit.
pub(super) type Parameters = [Option<f64>; 9];

#[derive(Clone)]
pub(super) struct Projection {
    /// `None` if it is not among the [`METHODS`].
    pub method: Option<&'static Method>,
    pub parameters: Parameters,
}

impl Projection {
    pub(super) const UNKNOWN: Self = Self { method: None, parameters: [None; 9] };

    /// The first of the methods that `is_named` accepts which these parameters fit.
    pub(super) fn new(is_named: impl Fn(&Method) -> bool, parameters: Parameters) -> Self {
        let named: Vec<&'static Method> =
            METHODS.iter().filter(|method| is_named(method)).collect();
        let mut projection = Self { method: None, parameters };
        if let [first, _, ..] = named[..] {
            projection.settle_parallel(first.proj);
        }
        let fitting = || named.iter().copied().filter(|method| projection.fits(method));
        let complete = fitting().find(|method| projection.has_parallels_of(method));
        projection.method = complete.or_else(|| fitting().next());
        projection
    }

    /// A zone of UTM, which is negative in the south.
    pub(super) fn utm(zone: i32, unit: f64) -> Self {
        let mut parameters = Parameters::default();
        parameters[Role::Longitude as usize] = Some(6.0 * f64::from(zone).abs() - 183.0);
        parameters[Role::Scale as usize] = Some(0.9996);
        parameters[Role::Easting as usize] = Some(500_000.0 / unit);
        parameters[Role::Northing as usize] = Some(if zone < 0 { 1e7 / unit } else { 0.0 });
        Self::new(|method| method.proj == "tmerc", parameters)
    }

    pub(super) fn get(&self, role: Role) -> f64 {
        self.parameters[role as usize].unwrap_or_else(|| match role {
            Role::Scale => 1.0,
            Role::Rotation => self.get(Role::Azimuth),
            _ => 0.0,
        })
    }

    /// The same projection for coordinates in another unit. Both units are in metres.
    pub(super) fn in_unit(mut self, old: f64, new: f64) -> Self {
        for role in [Role::Easting, Role::Northing] {
            self.parameters[role as usize] = Some(self.get(role) * old / new);
        }
        self
    }

    /// Some names stand for two variants: one with a scale, and one with a latitude of true scale.
    /// This leaves that latitude in its own parameter, and only if the second variant is meant.
    fn settle_parallel(&mut self, proj: &str) {
        let latitude = self.get(Role::Latitude);
        let is_unscaled = self.get(Role::Scale) == 1.0;
        let mut parallel = self.parameters[Role::Parallel1 as usize];
        match proj {
            // GDAL gives it as the latitude of the origin, which is fixed in these projections.
            "stere" if parallel.is_none() && is_unscaled && latitude.abs() != 90.0 => {
                parallel = Some(latitude);
            }
            "merc" if parallel.is_none() && is_unscaled && latitude != 0.0 => {
                parallel = Some(latitude);
                self.parameters[Role::Latitude as usize] = None;
            }
            "merc" if parallel == Some(0.0) => parallel = None,
            // Esri repeats the origin of a tangent cone as its parallel.
            "lcc" if self.parameters[Role::Parallel2 as usize].is_none() => {
                parallel = parallel.filter(|parallel| (parallel - latitude).abs() > SAME_DEGREES);
            }
            _ => {}
        }
        self.parameters[Role::Parallel1 as usize] = parallel;
    }

    fn has_parallels_of(&self, method: &Method) -> bool {
        let parallels = [Role::Parallel1, Role::Parallel2];
        parallels.iter().all(|&role| !method.has(role) || self.parameters[role as usize].is_some())
    }

    /// Whether a method would heed every parameter that makes a difference.
    fn fits(&self, method: &Method) -> bool {
        let latitude = self.get(Role::Latitude);
        let is_valid = match method.proj {
            "merc" | "webmerc" => latitude == 0.0,
            "stere" if method.is_polar() && method.has(Role::Scale) => latitude.abs() == 90.0,
            "lcc" if method.has(Role::Parallel2) => self.has_parallels_of(method),
            _ => true,
        };
        let is_heeded = |role: Role| match role {
            _ if method.has(role) => true,
            // Writers add a latitude to projections that have no use for one.
            Role::Latitude => true,
            Role::Scale => self.get(role) == 1.0,
            _ => self.parameters[role as usize].is_none_or(|number| number == 0.0),
        };
        is_valid && self.get(Role::Scale) > 0.0 && Role::ALL.into_iter().all(is_heeded)
    }

    /// Whether it is the same as another. The lengths of both are in `unit`.
    pub(super) fn is_like(&self, other: &Self, unit: f64) -> bool {
        let Some((method, other_method)) = self.method.zip(other.method) else { return false };
        // A cone's two parallels may come in either order.
        let value = |projection: &Self, role: Role| {
            let first = projection.get(Role::Parallel1);
            let second = projection.get(Role::Parallel2);
            match role {
                Role::Parallel1 if method.has(Role::Parallel2) => first.min(second),
                Role::Parallel2 => first.max(second),
                _ => projection.get(role),
            }
        };
        let agrees = |role: Role| {
            let difference = (value(self, role) - value(other, role)).abs();
            match role {
                Role::Scale => difference <= SAME_RATIO,
                Role::Easting | Role::Northing => difference * unit <= SAME_METRES,
                _ => difference.min((difference - 360.0).abs()) <= SAME_DEGREES,
            }
        };
        method.proj == other_method.proj
            && method.parameters == other_method.parameters
            && method.roles().all(agrees)
    }
}
