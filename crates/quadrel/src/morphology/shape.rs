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
}

impl Shape {
    /// The largest radius: 2^29.
    pub const MAX_RADIUS: u32 = 1 << 29;

    pub(super) fn radius(self) -> u32 {
        let (Self::Disk(radius) | Self::Square(radius) | Self::Diamond(radius)) = self;
        radius
    }

    /// Whether it holds an offset whose two parts are not negative.
    #[inline(always)]
    pub(super) fn holds(self, offset: [i64; 2]) -> bool {
        let radius = i64::from(self.radius());
        // Beyond the radius every offset is outside, and cutting it short keeps its square small.
        let [dx, dy] = offset.map(|delta| delta.min(radius + 1));
        match self {
            Self::Disk(_) => dx * dx + dy * dy <= radius * radius,
            Self::Square(_) => dx.max(dy) <= radius,
            Self::Diamond(_) => dx + dy <= radius,
        }
    }

    /// The greatest dx in the row at dy, which is from 0 to the radius.
    pub(super) fn half_width(self, dy: i64) -> i64 {
        let radius = i64::from(self.radius());
        match self {
            Self::Disk(_) => (radius * radius - dy * dy).isqrt(),
            Self::Square(_) => radius,
            Self::Diamond(_) => radius - dy,
        }
    }
}
