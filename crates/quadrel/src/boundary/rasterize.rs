//! From polygons to a tree.
//!
//! Each edge becomes a staircase along the sides of pixels, which parts the same centres as it
//! does. `fill` makes the tree from the corners of those staircases.

use std::ops::Range;

use super::fill::{Corner, fill};
use crate::nearest::is_usable;
use crate::{Error, Frame, LabelMap, Value};

/// About the most that a corner or an entry takes on its way into the tree.
const ITEM_BYTES: u64 = 64;

/// The most corners or entries that there is room for under any memory limit.
const MAX_ITEMS: usize = 1 << 30;

/// Draws polygons into a frame, the later over the earlier, by GDAL's rule: a pixel belongs to a
/// polygon that holds its centre. Time and memory follow the boundaries, not the areas.
///
/// ```
/// # use quadrel::{Frame, Rasterizer};
/// let mut rasterizer = Rasterizer::new(Frame::new(1_000_000, 1_000_000)?);
/// rasterizer.add(&[[[0.0, 0.0], [1e6, 0.0], [0.0, 1e5]]], 7)?;
/// let map = rasterizer.finish()?;
/// assert_eq!((map.get(9, 9), map.area()), (Some(7), 50_000_000_000));
/// # Ok::<(), quadrel::Error>(())
/// ```
pub struct Rasterizer {
    frame: Frame,
    memory_limit: u64,
    corners: Vec<Corner>,
    /// By shape.
    values: Vec<Option<Value>>,
}

impl Rasterizer {
    /// A frame in which every pixel is absent.
    pub fn new(frame: Frame) -> Self {
        Self { frame, memory_limit: u64::MAX, corners: Vec::new(), values: Vec::new() }
    }

    /// Makes it fail with [`Error::MemoryLimit`] before it needs more than these bytes.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// How many corners, or how many entries, it may hold.
    fn room(&self) -> usize {
        (self.memory_limit / ITEM_BYTES).min(MAX_ITEMS as u64) as usize
    }

    /// Gives a value to the pixels inside an odd number of rings of `[x, y]` points, in pixel
    /// coordinates. Rings may reach beyond the frame, and need not repeat their first point.
    ///
    /// A centre on a western or a southern edge is outside, unless that edge runs due west.
    ///
    /// # Errors
    ///
    /// [`Error::Coordinate`] for a point that is not finite or is far too large,
    /// [`Error::MemoryLimit`] if the outlines so far need too much, and [`Error::TooIntricate`]
    /// after about 2^32 polygons. After a failure, none of the polygon is left.
    pub fn add(&mut self, rings: &[impl AsRef<[[f64; 2]]>], value: Value) -> Result<(), Error> {
        let corner_count = self.corners.len();
        let shape_count = self.values.len();
        let outcome = self.add_corners(rings, value);
        if outcome.is_err() {
            self.corners.truncate(corner_count);
            self.values.truncate(shape_count);
        }
        outcome
    }

    /// Adds the polygons of another rasterizer of this frame, so that threads can each have one.
    #[doc(hidden)]
    pub fn add_all(&mut self, later: Self) -> Result<(), Error> {
        if self.corners.len() + later.corners.len() > self.room() {
            return Err(Error::MemoryLimit { limit: self.memory_limit });
        }
        u32::try_from(self.values.len() + later.values.len()).map_err(|_| Error::TooIntricate)?;
        let first_shape = self.values.len() as u32;
        let renumbered = |&corner: &Corner| Corner { shape: corner.shape + first_shape, ..corner };
        self.corners.extend(later.corners.iter().map(renumbered));
        self.values.extend(later.values);
        Ok(())
    }

    fn add_corners(&mut self, rings: &[impl AsRef<[[f64; 2]]>], value: Value) -> Result<(), Error> {
        let rings = || rings.iter().map(AsRef::as_ref);
        if let Some(point) = rings().flatten().find(|point| !is_usable(point)) {
            return Err(Error::Coordinate { point: *point });
        }
        let shape = self.start_shape(value)?;
        for ring in rings() {
            for (&from, &to) in edges(ring) {
                self.add_staircase(shape, from, to)?;
            }
        }
        for ring in rings() {
            for (&[x, y], &[to_x, to_y]) in edges(ring) {
                if y == to_y && x > to_x {
                    self.add_westward_edge([x, to_x], y, value)?;
                }
            }
        }
        Ok(())
    }

    /// The number of a new shape, which lies over all those before it.
    fn start_shape(&mut self, value: Value) -> Result<u32, Error> {
        self.values.push(Some(value));
        u32::try_from(self.values.len() - 1).map_err(|_| Error::TooIntricate)
    }

    /// Draws the pixels whose centres lie on an edge that runs due west, if there are any. They are
    /// a shape of their own, so that they are drawn whether or not the polygon has them already.
    fn add_westward_edge(&mut self, ends: [f64; 2], y: f64, value: Value) -> Result<(), Error> {
        let row = y - 0.5;
        if row.fract() == 0.0 && (0.0..self.frame.height().into()).contains(&row) {
            let shape = self.start_shape(value)?;
            let row = row as u32;
            for end in ends {
                self.add_riser(shape, self.column(end), row..row + 1);
            }
        }
        Ok(())
    }

    /// Adds a vertical side of a shape. It flips the pixels of these rows from column `x` on.
    #[inline(always)]
    fn add_riser(&mut self, shape: u32, x: u32, rows: Range<u32>) {
        self.corners.extend([Corner { shape, x, y: rows.start }, Corner { shape, x, y: rows.end }]);
    }

    /// The first column whose centre lies beyond x.
    fn column(&self, x: f64) -> u32 {
        ((x + 0.5) as u32).min(self.frame.width())
    }

    /// The first row whose centre lies at y or beyond it.
    fn row(&self, y: f64) -> u32 {
        ((y - 0.5).ceil() as u32).min(self.frame.height())
    }

    /// Adds the staircase of an edge: a riser for each run of rows whose lines of centres it
    /// crosses between the same two columns.
    fn add_staircase(&mut self, shape: u32, from: [f64; 2], to: [f64; 2]) -> Result<(), Error> {
        // It is always taken from north to south, so that it rounds alike in both its polygons.
        let is_southward = from[1] < to[1];
        let [x, y] = if is_southward { from } else { to };
        let [end_x, end_y] = if is_southward { to } else { from };
        let mut row = self.row(y);
        let end_row = self.row(end_y);
        while row < end_row {
            let column_at =
                |row: u32| self.column((f64::from(row) + 0.5 - y) * (end_x - x) / (end_y - y) + x);
            // The column never turns back, so the rows that share one are consecutive.
            let column = column_at(row);
            let last_row = if x == end_x {
                end_row - 1
            } else {
                last_where(row..end_row, |row| column_at(row) == column)
            };
            self.add_riser(shape, column, row..last_row + 1);
            row = last_row + 1;
            if self.corners.len() > self.room() {
                return Err(Error::MemoryLimit { limit: self.memory_limit });
            }
        }
        Ok(())
    }

    /// The map, in which the pixels of no polygon are absent.
    ///
    /// # Errors
    ///
    /// [`Error::MemoryLimit`] if the tree needs more than the limit, and [`Error::TooIntricate`] if
    /// it is too much for any tree.
    pub fn finish(self) -> Result<LabelMap, Error> {
        fill(self.frame, &self.corners, &self.values, self.room()).map_err(|error| match error {
            Error::TooIntricate if self.room() < MAX_ITEMS => {
                Error::MemoryLimit { limit: self.memory_limit }
            }
            error => error,
        })
    }
}

/// The two ends of each edge of a ring, the closing one included.
fn edges(ring: &[[f64; 2]]) -> impl Iterator<Item = (&[f64; 2], &[f64; 2])> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// The last row of which something holds. It must hold of the first, and of none after a failure.
///
/// The stride doubles until it overshoots, and then halves. So the cost follows the logarithm of
/// the answer's distance, and not of the range.
#[inline(always)]
fn last_where(rows: Range<u32>, holds: impl Fn(u32) -> bool) -> u32 {
    let mut last = rows.start;
    let mut stride = 1u32;
    let mut is_growing = true;
    while stride > 0 {
        let can_advance = stride < rows.end - last && holds(last + stride);
        is_growing &= can_advance;
        last += if can_advance { stride } else { 0 };
        stride = if is_growing { stride.saturating_mul(2) } else { stride / 2 };
    }
    last
}

impl std::fmt::Debug for Rasterizer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Rasterizer")
            .field("frame", &self.frame)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
