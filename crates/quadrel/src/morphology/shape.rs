/// The offsets (dx, dy) by which a region is dilated or eroded, given by a radius R.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// dx² + dy² ≤ R².
    Disk(u32),
    /// |dx| ≤ R and |dy| ≤ R.
    Square(u32),
    /// |dx| + |dy| ≤ R.
    Diamond(u32),
    /// dx² + dy² ≤ this number: a disk whose radius need not be whole.
    DiskOfSquaredRadius(u64),
}

impl Shape {
    /// The largest radius: 2^29.
    pub const MAX_RADIUS: u32 = 1 << 29;

    /// The disk of any radius. It is a [`Disk`](Self::Disk) if one has the same offsets.
    ///
    /// ```
    /// # use quadrel::Shape;
    /// assert_eq!((Shape::disk(3.0), Shape::disk(1.5)), (Shape::Disk(3), Shape::DiskOfSquaredRadius(2)));
    /// ```
    pub fn disk(radius: f64) -> Self {
        let whole = radius as u32;
        // The root of a whole number should reach that number.
        let square = (radius * radius * (1.0 + 4.0 * f64::EPSILON)) as u64;
        let is_whole = radius <= f64::from(whole) || square <= u64::from(whole).pow(2);
        if is_whole { Self::Disk(whole) } else { Self::DiskOfSquaredRadius(square) }
    }

    /// The greatest dx or dy that it holds.
    pub fn radius(self) -> u32 {
        match self {
            Self::Disk(radius) | Self::Square(radius) | Self::Diamond(radius) => radius,
            Self::DiskOfSquaredRadius(square) => square.isqrt() as u32,
        }
    }

    /// Whether it holds an offset whose two parts are not negative.
    #[inline(always)]
    pub(super) fn holds(self, offset: [i64; 2]) -> bool {
        // Beyond any radius every offset is outside, and cutting it short keeps its square small.
        let [dx, dy] = offset.map(|delta| delta.min(i64::from(Self::MAX_RADIUS) + 1));
        match self {
            Self::Disk(radius) => dx * dx + dy * dy <= i64::from(radius).pow(2),
            Self::DiskOfSquaredRadius(square) => dx * dx + dy * dy <= square as i64,
            Self::Square(radius) => dx.max(dy) <= radius.into(),
            Self::Diamond(radius) => dx + dy <= radius.into(),
        }
    }

    /// The greatest dx in the row at dy, which is from 0 to the radius.
    pub(super) fn half_width(self, dy: i64) -> i64 {
        let radius = i64::from(self.radius());
        match self {
            Self::Disk(_) => (radius * radius - dy * dy).isqrt(),
            Self::DiskOfSquaredRadius(square) => (square as i64 - dy * dy).isqrt(),
            Self::Square(_) => radius,
            Self::Diamond(_) => radius - dy,
        }
    }
}
