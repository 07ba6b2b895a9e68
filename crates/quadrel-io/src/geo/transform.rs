use quadrel::Frame;

use super::bounds::Bounds;

/// An affine map from pixel corners to map coordinates.
///
/// Its terms are in rasterio's order: x′ = a·x + b·y + c and y′ = d·x + e·y + f.
///
/// ```
/// # use quadrel_io::Transform;
/// let transform = Transform::new([30.0, 0.0, 500.0, 0.0, -30.0, 900.0]).unwrap();
/// assert_eq!(transform.apply([2.0, 1.0]), [560.0, 870.0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform([f64; 6]);

impl Transform {
    /// Map coordinates that are pixel coordinates.
    pub const IDENTITY: Self = Self([1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);

    /// The transform with terms a to f, or `None` unless it gives each pixel an area and a finite
    /// place.
    pub fn new(terms: [f64; 6]) -> Option<Self> {
        let transform = Self(terms);
        let finite = terms.iter().all(|term| (term * 2f64.powi(34)).is_finite());
        (finite && transform.determinant().is_normal()).then_some(transform)
    }

    /// The terms a to f.
    pub fn terms(self) -> [f64; 6] {
        self.0
    }

    /// The map coordinates of a position in pixels.
    #[inline]
    pub fn apply(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [a, b, c, d, e, f] = self.0;
        [c + x * a + y * b, f + x * d + y * e]
    }

    /// The position in pixels of a point on the map.
    ///
    /// A point that is on a pixel's edge but for rounding, as 0.3 is on a grid of 0.1, is put
    /// exactly there.
    #[inline]
    pub fn to_pixels(self, point: [f64; 2]) -> [f64; 2] {
        self.to_pixels_shifted(point, 0.0)
    }

    /// The same for a point that is first moved along x, which adds to the rounding.
    #[inline]
    pub(super) fn to_pixels_shifted(self, [x, y]: [f64; 2], shift: f64) -> [f64; 2] {
        let [a, b, c, d, e, f] = self.0;
        let determinant = self.determinant();
        [[e, -b], [-d, a]].map(|[of_x, of_y]| {
            let position = (of_x * (x + shift - c) + of_y * (y - f)) / determinant;
            let magnitude =
                of_x.abs() * (x.abs() + shift.abs() + c.abs()) + of_y.abs() * (y.abs() + f.abs());
            let rounding = 4.0 * f64::EPSILON * magnitude / determinant.abs();
            let edge = position.round();
            if (position - edge).abs() <= rounding && self != Self::IDENTITY {
                edge
            } else {
                position
            }
        })
    }

    /// From the map to pixels, rounded as GDAL rounds it. That decides for a centre on an edge.
    pub(crate) fn inverse(self) -> Self {
        let ([a, b, c, d, e, f], scale) = (self.0, self.determinant().recip());
        Self(match b == 0.0 && d == 0.0 {
            true => [a.recip(), 0.0, -c / a, 0.0, e.recip(), -f / e],
            false => [e, -b, b * f - c * e, -d, a, c * d - a * f].map(|term| term * scale),
        })
    }

    /// The pixel in which a point on the map lies, if that is in the frame.
    #[inline]
    pub fn pixel_at(self, point: [f64; 2], frame: Frame) -> Option<[u32; 2]> {
        pixel_in(frame, if self == Self::IDENTITY { point } else { self.to_pixels(point) })
    }

    /// The same for a point that is first moved along x.
    pub(super) fn pixel_at_shifted(
        self,
        point: [f64; 2],
        shift: f64,
        frame: Frame,
    ) -> Option<[u32; 2]> {
        pixel_in(frame, self.to_pixels_shifted(point, shift))
    }

    /// The box on the map that holds a frame.
    pub(super) fn extent(self, frame: Frame) -> Bounds {
        Bounds::of(&Bounds::of_rect(frame.rect()).corners().map(|corner| self.apply(corner)))
    }

    /// The box on the map that holds a rectangle of pixels, as west, south, east and north.
    pub(crate) fn box_round(self, rect: quadrel::Rect) -> [f64; 4] {
        let bounds = Bounds::of(&Bounds::of_rect(rect).corners().map(|corner| self.apply(corner)));
        [bounds.min[0], bounds.min[1], bounds.max[0], bounds.max[1]]
    }

    /// The width and height of a pixel in map units, or `None` if its sides are not at right
    /// angles.
    pub fn spacing(self) -> Option<[f64; 2]> {
        let [a, b, _, d, e, _] = self.0;
        let (width, height) = (a.hypot(d), b.hypot(e));
        ((a * b + d * e).abs() <= 1e-9 * width * height).then_some([width, height])
    }

    /// The signed area of a pixel. It is negative for the usual north-up raster.
    pub(crate) fn determinant(self) -> f64 {
        let [a, b, _, d, e, _] = self.0;
        a * e - b * d
    }

    /// The transform of a raster whose origin lies at this position in pixels.
    pub(crate) fn with_origin(self, position: [f64; 2]) -> Self {
        let ([a, b, _, d, e, _], [c, f]) = (self.0, self.apply(position));
        Self([a, b, c, d, e, f])
    }
}

#[inline]
fn pixel_in(frame: Frame, [x, y]: [f64; 2]) -> Option<[u32; 2]> {
    (x >= 0.0 && y >= 0.0 && frame.contains(x as u32, y as u32)).then_some([x as u32, y as u32])
}
