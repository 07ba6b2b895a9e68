//! A [`System`] to and from a PROJ string, such as `+proj=merc +lon_0=100`.

use super::methods::{Method, Role};
use super::projection::{Parameters, Projection};
use super::system::{Axes, Datum, Direction, System, helmert, inverse_flattening};

/// The words for a datum's ellipsoid.
pub(super) fn ellipsoid(datum: &Datum) -> String {
    format!("+a={} +b={}", datum.semi_major, datum.semi_minor())
}

impl System {
    /// All but the datum's shift, the axes and a unit of angle. `None` for an unknown method.
    pub(super) fn to_proj(&self) -> Option<String> {
        let mut words = vec![ellipsoid(&self.datum), format!("+pm={}", self.datum.prime_meridian)];
        let Some(projection) = &self.projection else {
            return Some(words.join(" ") + " +proj=longlat");
        };
        let method = projection.method?;
        // The oblique Mercator is undefined for a centre line that runs due east, as the Swiss and
        // Hungarian ones do. PROJ has a projection of its own for that.
        let is_level = |role| method.has(role) && (projection.get(role) - 90.0).abs() < 1e-4;
        let is_swiss = is_level(Role::Azimuth) && is_level(Role::Rotation);
        let name = if is_swiss { "somerc" } else { method.proj };
        words.push(format!("+proj={name} +to_meter={}", self.unit));
        for role in method.roles() {
            let number = projection.get(role);
            words.push(match role {
                Role::Latitude if name == "lcc" && !method.has(Role::Parallel1) => {
                    format!("+lat_0={number} +lat_1={number}")
                }
                Role::Latitude => format!("+lat_0={number}"),
                Role::Longitude if name.starts_with("omerc") => format!("+lonc={number}"),
                Role::Longitude => format!("+lon_0={number}"),
                Role::Parallel1 if method.has(Role::Parallel2) => format!("+lat_1={number}"),
                Role::Parallel1 if method.is_polar() => {
                    format!("+lat_ts={number} +lat_0={}", 90f64.copysign(number))
                }
                Role::Parallel1 => format!("+lat_ts={number}"),
                Role::Parallel2 => format!("+lat_2={number}"),
                Role::Azimuth => format!("+alpha={number}"),
                Role::Rotation => format!("+gamma={number}"),
                Role::Scale => format!("+k_0={number}"),
                Role::Easting => format!("+x_0={}", number * self.unit),
                Role::Northing => format!("+y_0={}", number * self.unit),
            });
        }
        Some(words.join(" "))
    }

    /// Takes what a PROJ string inside a projected system's WKT says. It overrides the WKT, which
    /// is then only the nearest that its writer could get. The method becomes unknown unless every
    /// word is understood.
    pub(super) fn override_with(&mut self, text: &str) {
        if self.try_override(text).is_none() {
            self.projection = Some(Projection::UNKNOWN);
        }
    }

    fn try_override(&mut self, text: &str) -> Option<()> {
        let words = Words::new(text);
        if !words.0.iter().all(|word| word.is_understood()) {
            return None;
        }
        let mut name = words.get("proj")?.to_owned();
        for flag in ["no_uoff", "R_A"] {
            if words.get(flag).is_some() {
                name = format!("{name} +{flag}");
            }
        }
        self.unit = match words.get("units") {
            Some("m") => 1.0,
            Some("km") => 1000.0,
            Some("ft") => 0.3048,
            Some("us-ft") => 1200.0 / 3937.0,
            Some(_) => return None,
            None => words.number("to_meter").unwrap_or(1.0),
        };
        if let Some(letters) = words.get("axis") {
            let direction = |index: usize| {
                let letter = letters.get(index..=index)?;
                Direction::ALL.into_iter().find(|direction| direction.name().starts_with(letter))
            };
            self.axes = Axes::new(direction(0)?, direction(1)?);
        }
        if let Some(terms) = words.get("towgs84") {
            let terms: Option<Vec<f64>> = terms.split(',').map(|term| term.parse().ok()).collect();
            self.datum.to_wgs84 = Some(helmert(&terms?));
        }

        if let Some(shape) = words.ellipsoid().filter(|shape| !shape.has_shape_of(&self.datum)) {
            // Web Mercator is the sphere's formulas on the ellipsoid's latitudes.
            if name == "merc" && shape.is_sphere() && shape.semi_major == self.datum.semi_major {
                name = "webmerc".to_owned();
            } else {
                self.datum = Datum { to_wgs84: self.datum.to_wgs84, ..shape };
            }
        }
        self.projection = Some(match name.as_str() {
            "utm" => {
                let zone: u8 = words.get("zone")?.parse().ok()?;
                let sign = if words.get("south").is_some() { -1 } else { 1 };
                Projection::utm(sign * i32::from(zone), self.unit)
            }
            _ => {
                let is_at_pole = words.number("lat_0").is_some_and(|at| at.abs() == 90.0);
                let is_polar = name == "stere" && is_at_pole;
                let is_named =
                    |method: &Method| method.proj == name && method.is_polar() == is_polar;
                Projection::new(is_named, words.parameters(self.unit))
            }
        });
        Some(())
    }
}

/// PROJ's keys for each parameter.
const KEYS: [(&str, Role); 12] = [
    ("lat_0", Role::Latitude),
    ("lon_0", Role::Longitude),
    ("lonc", Role::Longitude),
    ("lat_1", Role::Parallel1),
    ("lat_ts", Role::Parallel1),
    ("lat_2", Role::Parallel2),
    ("alpha", Role::Azimuth),
    ("gamma", Role::Rotation),
    ("k", Role::Scale),
    ("k_0", Role::Scale),
    ("x_0", Role::Easting),
    ("y_0", Role::Northing),
];

/// `+key=value`, or a flag, whose value is empty.
struct Word<'a> {
    key: &'a str,
    value: &'a str,
}

impl Word<'_> {
    fn is_understood(&self) -> bool {
        let is_number = self.value.parse().is_ok_and(f64::is_finite);
        match self.key {
            "a" | "b" | "R" | "rf" | "to_meter" => is_number,
            "proj" | "units" | "axis" | "towgs84" | "zone" | "south" | "no_uoff" | "R_A" => true,
            // These repeat the WKT's datum, or move no point.
            "datum" | "ellps" | "wktext" | "no_defs" | "type" | "over" | "approx" => true,
            "nadgrids" => self.value == "@null",
            _ => is_number && KEYS.iter().any(|&(key, _)| key == self.key),
        }
    }
}

struct Words<'a>(Vec<Word<'a>>);

impl<'a> Words<'a> {
    fn new(text: &'a str) -> Self {
        let words = text.split_whitespace().map(|word| {
            let word = word.trim_start_matches('+');
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            Word { key, value }
        });
        Self(words.collect())
    }

    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|word| word.key == key).map(|word| word.value)
    }

    fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.parse().ok()
    }

    /// The ellipsoid, if it is given in numbers.
    fn ellipsoid(&self) -> Option<Datum> {
        if let Some(radius) = self.number("R") {
            return Some(Datum::unknown(radius, 0.0));
        }
        let semi_major = self.number("a")?;
        let from_axes = self.number("b").map(|minor| inverse_flattening(semi_major, minor));
        Some(Datum::unknown(semi_major, self.number("rf").or(from_axes).unwrap_or(0.0)))
    }

    /// PROJ gives lengths in metres, whatever the unit of the coordinates.
    fn parameters(&self, unit: f64) -> Parameters {
        let mut parameters = Parameters::default();
        for (key, role) in KEYS {
            if let Some(number) = self.number(key) {
                let is_length = matches!(role, Role::Easting | Role::Northing);
                parameters[role as usize] = Some(if is_length { number / unit } else { number });
            }
        }
        parameters
    }
}
