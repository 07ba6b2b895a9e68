//! From polygons to a tree.

use super::fill::{Corner, fill};
use crate::nearest::is_usable;
use crate::{Error, Frame, LabelMap, Value};

/// About the most that a corner or an entry takes on its way into the tree.
const ITEM_BYTES: u64 = 64;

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

    fn room(&self) -> usize {
        (self.memory_limit / ITEM_BYTES).min(1 << 30) as usize
    }

    /// Gives a value to the pixels inside an odd number of rings of `[x, y]` points, in pixel coordinates.
    /// Rings may reach beyond the frame, and need not repeat their first point.
    ///
    /// A centre on a western or a southern edge is outside, unless that edge runs due west.
    /// After a failure, none of the polygon is left.
    pub fn add(&mut self, rings: &[impl AsRef<[[f64; 2]]>], value: Value) -> Result<(), Error> {
        let (corners, values) = (self.corners.len(), self.values.len());
        self.add_corners(rings, value).inspect_err(|_| {
            self.corners.truncate(corners);
            self.values.truncate(values);
        })
    }

    fn add_corners(&mut self, rings: &[impl AsRef<[[f64; 2]]>], value: Value) -> Result<(), Error> {
        let rings = || rings.iter().map(AsRef::as_ref);
        if let Some(point) = rings().flatten().find(|point| !is_usable(point)) {
            return Err(Error::Coordinate { point: *point });
        }
        let edges = || rings().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let shape = self.start(value)?;
        edges().try_for_each(|(&from, &to)| self.cross_rows(shape, from, to))?;
        for (from, to) in edges().filter(|(from, to)| from[1] == to[1] && from[0] > to[0]) {
            let row = from[1] - 0.5;
            if row.fract() == 0.0 && (0.0..self.frame.height().into()).contains(&row) {
                let (shape, row) = (self.start(value)?, row as u32);
                let ends = [from[0], to[0]].map(|x| self.column(x));
                self.corners.extend(
                    ends.into_iter().flat_map(|x| [(shape, [x, row]), (shape, [x, row + 1])]),
                );
            }
        }
        Ok(())
    }

    fn start(&mut self, value: Value) -> Result<u32, Error> {
        self.values.push(Some(value));
        u32::try_from(self.values.len() - 1).map_err(|_| Error::TooIntricate)
    }

    /// The first column whose centre lies beyond x.
    fn column(&self, x: f64) -> u32 {
        ((x + 0.5) as u32).min(self.frame.width())
    }

    /// Adds the staircase of an edge: where it crosses each row of centres.
    fn cross_rows(&mut self, shape: u32, from: [f64; 2], to: [f64; 2]) -> Result<(), Error> {
        let ([x, y], [end_x, end_y]) = if from[1] < to[1] { (from, to) } else { (to, from) };
        let [mut row, end] = [y, end_y].map(|y| ((y - 0.5).ceil() as u32).min(self.frame.height()));
        while row < end {
            let column =
                |row: u32| self.column((f64::from(row) + 0.5 - y) * (end_x - x) / (end_y - y) + x);
            // The column never turns back, so the end of a step is found by doubling and halving.
            let (own, mut last, mut reach) = (column(row), row, 1u32);
            let mut is_growing = true;
            while reach > 0 {
                let is_same = reach < end - last && column(last + reach) == own;
                is_growing &= is_same;
                last += if is_same { reach } else { 0 };
                reach = if is_growing { reach.saturating_mul(2) } else { reach / 2 };
            }
            self.corners.extend([(shape, [own, row]), (shape, [own, last + 1])]);
            row = last + 1;
            if self.corners.len() > self.room() {
                return Err(Error::MemoryLimit { limit: self.memory_limit });
            }
        }
        Ok(())
    }

    /// The map, in which the pixels of no polygon are absent.
    pub fn finish(self) -> Result<LabelMap, Error> {
        fill(self.frame, &self.corners, &self.values, self.room()).map_err(|error| match error {
            Error::TooIntricate if self.room() < 1 << 30 => {
                Error::MemoryLimit { limit: self.memory_limit }
            }
            error => error,
        })
    }
}

impl std::fmt::Debug for Rasterizer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Rasterizer")
            .field("frame", &self.frame)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
