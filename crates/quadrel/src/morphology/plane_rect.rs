use crate::{Frame, Rect};

/// The index of each axis in a point or a gap.
pub(super) const X: usize = 0;
pub(super) const Y: usize = 1;

/// A rectangle of pixels anywhere on the plane, by its first and last pixel. Unlike a [`Rect`], it
/// may lie before row or column 0.
///
/// A *gap* is a distance along one axis, between pixels' centres:
///
/// ```text
/// self     other
/// # # # . . o o o
///     ├─────┤          least gap, 3
///     ├─────────┤      greatest gap, 5
/// ```
#[derive(Clone, Copy)]
pub(super) struct PlaneRect {
    pub min: [i64; 2],
    pub max: [i64; 2],
}

impl From<Rect> for PlaneRect {
    #[inline]
    fn from(rect: Rect) -> Self {
        Self {
            min: [rect.x.into(), rect.y.into()],
            max: [rect.end_x() as i64 - 1, rect.end_y() as i64 - 1],
        }
    }
}

impl PlaneRect {
    /// The least distance, along each axis, from a pixel of `other` to this rectangle.
    #[inline(always)]
    pub(super) fn least_gap(&self, other: &Self) -> [i64; 2] {
        [X, Y].map(|axis| {
            (self.min[axis] - other.max[axis]).max(other.min[axis] - self.max[axis]).max(0)
        })
    }

    /// The greatest distance, along each axis, from a pixel of `other` to this rectangle.
    #[inline(always)]
    pub(super) fn greatest_gap(&self, other: &Self) -> [i64; 2] {
        [X, Y].map(|axis| {
            (self.min[axis] - other.min[axis]).max(other.max[axis] - self.max[axis]).max(0)
        })
    }

    /// The distance along one axis from a coordinate to this rectangle.
    #[inline(always)]
    pub(super) fn gap(&self, axis: usize, at: i64) -> i64 {
        (self.min[axis] - at).max(at - self.max[axis]).max(0)
    }

    /// Its pixel that is nearest to a given one.
    #[inline(always)]
    pub(super) fn nearest_pixel(&self, to: [i64; 2]) -> [i64; 2] {
        [X, Y].map(|axis| to[axis].clamp(self.min[axis], self.max[axis]))
    }

    #[inline(always)]
    pub(super) fn middle(&self) -> [i64; 2] {
        [X, Y].map(|axis| self.min[axis].midpoint(self.max[axis]))
    }

    /// With a margin on each side.
    #[inline(always)]
    pub(super) fn widened(self, by: i64) -> Self {
        Self { min: self.min.map(|at| at - by), max: self.max.map(|at| at + by) }
    }

    /// Its part of a frame, if it has one.
    #[inline]
    pub(super) fn within(self, frame: Frame) -> Option<Rect> {
        let [x, y] = self.min.map(|at| at.max(0));
        let width = (self.max[X] + 1).min(frame.width().into()) - x;
        let height = (self.max[Y] + 1).min(frame.height().into()) - y;
        (width > 0 && height > 0)
            .then(|| Rect::new(x as u32, y as u32, width as u32, height as u32))
    }

    /// Moves it by one distance along both axes.
    pub(super) fn moved(self, by: i64) -> Self {
        Self { min: self.min.map(|at| at + by), max: self.max.map(|at| at + by) }
    }
}

/// The half-planes to the west, north, east and south of a frame.
pub(super) fn border(frame: Frame) -> [PlaneRect; 4] {
    const FAR: i64 = 1 << 33;
    let min = [-FAR; 2];
    let max = [FAR; 2];
    [
        PlaneRect { min, max: [-1, FAR] },
        PlaneRect { min, max: [FAR, -1] },
        PlaneRect { min: [frame.width().into(), -FAR], max },
        PlaneRect { min: [-FAR, frame.height().into()], max },
    ]
}
