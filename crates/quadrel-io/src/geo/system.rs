//! A CRS as numbers, between the notations that it is read from and written to.

pub(super) use super::projection::Projection;

pub(super) const DEGREE: f64 = std::f64::consts::PI / 180.0;

/// Definitions round their numbers. These differences move a point by a decimetre at most.
pub(super) const SAME_DEGREES: f64 = 1e-6;
pub(super) const SAME_METRES: f64 = 0.01;
pub(super) const SAME_RATIO: f64 = 1e-8;
/// This tells the ellipsoid of WGS 84 from that of GRS 80.
const SAME_INVERSE_FLATTENING: f64 = 5e-7;

#[derive(Clone)]
pub(super) struct System {
    pub name: String,
    /// Its EPSG code, or that of its horizontal part.
    pub code: Option<u32>,
    pub datum: Datum,
    /// Metres, or with no projection radians, to a unit of the coordinates.
    pub unit: f64,
    pub axes: Axes,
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
    /// Helmert's seven parameters, if the definition itself gives them.
    pub to_wgs84: Option<[f64; 7]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    East,
    West,
    North,
    South,
}

/// Where the map's x and y point. One runs along the parallels, and one along the meridians.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Axes {
    pub x: Direction,
    pub y: Direction,
}

impl System {
    /// A system with no code, whose x runs east and whose y runs north.
    pub(super) fn new(name: &str, datum: Datum, unit: f64, projection: Option<Projection>) -> Self {
        Self { name: name.to_owned(), code: None, datum, unit, axes: Axes::EAST_NORTH, projection }
    }

    /// Whether it has a projection that is not among the known methods.
    pub(super) fn has_unknown_method(&self) -> bool {
        self.projection.as_ref().is_some_and(|projection| projection.method.is_none())
    }

    /// Whether it gives points the same coordinates as another, whatever their names.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let has_same_projection = match (&self.projection, &other.projection) {
            (None, None) => true,
            (Some(first), Some(second)) => first.is_like(second, self.unit),
            _ => false,
        };
        has_same_projection && self.axes == other.axes && self.has_datum_and_unit_of(other)
    }

    /// Whether it is like another, as far as can be told if both have unknown methods.
    pub(super) fn may_be(&self, other: &Self) -> bool {
        if self.has_unknown_method() && other.has_unknown_method() {
            return self.has_datum_and_unit_of(other);
        }
        self.is_like(other)
    }

    fn has_datum_and_unit_of(&self, other: &Self) -> bool {
        (self.unit / other.unit - 1.0).abs() <= SAME_RATIO && self.datum.is_like(&other.datum)
    }
}

impl Datum {
    /// An ellipsoid alone, with longitudes from Greenwich.
    pub(super) fn unknown(semi_major: f64, inverse_flattening: f64) -> Self {
        Self {
            name: "unknown".to_owned(),
            code: None,
            semi_major,
            inverse_flattening,
            prime_meridian: 0.0,
            to_wgs84: None,
        }
    }

    pub(super) fn is_sphere(&self) -> bool {
        self.inverse_flattening == 0.0
    }

    fn flattening(&self) -> f64 {
        if self.is_sphere() { 0.0 } else { self.inverse_flattening.recip() }
    }

    pub(super) fn semi_minor(&self) -> f64 {
        self.semi_major * (1.0 - self.flattening())
    }

    pub(super) fn eccentricity(&self) -> f64 {
        let flattening = self.flattening();
        (flattening * (2.0 - flattening)).sqrt()
    }

    /// Whether it has the ellipsoid of WGS 84 or GRS 80, as datums do that agree within metres.
    pub(super) fn is_modern(&self) -> bool {
        self.semi_major == 6_378_137.0 && (self.inverse_flattening - 298.2572).abs() < 1e-3
    }

    /// Whether it has another's ellipsoid and prime meridian, but for coarse rounding.
    pub(super) fn has_shape_of(&self, other: &Self) -> bool {
        (self.semi_major - other.semi_major).abs() <= 0.5
            && (self.semi_minor() - other.semi_minor()).abs() <= 0.5
            && (self.prime_meridian - other.prime_meridian).abs() <= SAME_DEGREES
    }

    fn is_like(&self, other: &Self) -> bool {
        // EPSG splits and renumbers modern datums, so their codes alone do not tell them apart.
        let has_same_origin = match self.code.zip(other.code) {
            Some((first, second)) => first == second || self.is_wgs84() && other.is_wgs84(),
            None => true,
        };
        has_same_origin
            && self.to_wgs84.zip(other.to_wgs84).is_none_or(|(first, second)| first == second)
            && self.has_shape_of(other)
            && (self.inverse_flattening - other.inverse_flattening).abs() <= SAME_INVERSE_FLATTENING
    }
}

/// The inverse flattening of an ellipsoid with these axes, which is 0 for a sphere.
pub(super) fn inverse_flattening(semi_major: f64, semi_minor: f64) -> f64 {
    if semi_major == semi_minor { 0.0 } else { semi_major / (semi_major - semi_minor) }
}

/// Three parameters stand for seven.
pub(super) fn helmert(numbers: &[f64]) -> [f64; 7] {
    std::array::from_fn(|index| numbers.get(index).copied().unwrap_or(0.0))
}

impl Direction {
    pub(super) const ALL: [Self; 4] = [Self::East, Self::West, Self::North, Self::South];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::East => "east",
            Self::West => "west",
            Self::North => "north",
            Self::South => "south",
        }
    }

    pub(super) fn axis_name(self) -> &'static str {
        match self {
            Self::East => "Easting",
            Self::West => "Westing",
            Self::North => "Northing",
            Self::South => "Southing",
        }
    }

    pub(super) fn is_along_parallels(self) -> bool {
        matches!(self, Self::East | Self::West)
    }

    fn sign(self) -> f64 {
        if matches!(self, Self::East | Self::North) { 1.0 } else { -1.0 }
    }
}

impl Axes {
    pub(super) const EAST_NORTH: Self = Self { x: Direction::East, y: Direction::North };
    pub(super) const WEST_SOUTH: Self = Self { x: Direction::West, y: Direction::South };

    /// The axes of a raster whose definition lists these two.
    ///
    /// As in GDAL, north and then east is read as east and then north, and any other order stands.
    /// Two that both run along meridians belong to a polar map, and are its ordinary x and y.
    pub(super) fn new(first: Direction, second: Direction) -> Self {
        let is_polar = first.is_along_parallels() == second.is_along_parallels();
        if is_polar || (first == Direction::North && second == Direction::East) {
            return Self::EAST_NORTH;
        }
        Self { x: first, y: second }
    }

    pub(super) fn to_east_north(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let x = x * self.x.sign();
        let y = y * self.y.sign();
        if self.x.is_along_parallels() { [x, y] } else { [y, x] }
    }

    pub(super) fn to_map(self, [east, north]: [f64; 2]) -> [f64; 2] {
        let [x, y] = if self.x.is_along_parallels() { [east, north] } else { [north, east] };
        [x * self.x.sign(), y * self.y.sign()]
    }
}
