//! Exact distance transforms, computed for one tile at a time.
//!
//! A part that lies `near` the region is painted from packed bits. What that leaves is `far`, and
//! is painted from the few rectangles that a search of the tree finds for it.

use fearless_simd::Level;

use super::Metric;
use super::near::{NearPainter, PATCH_SIDE, REACH};
use super::plane_rect::PlaneRect;
use super::sites::{Sites, nearest_rect, rank_from};
use crate::linear::{Entry, Subtree};
use crate::{Block, Error, Frame, Rect, Region, brick};

const PART_SIDE: u32 = 8 * PATCH_SIDE;

/// A part of fewer pixels than this is not worth loading a margin for.
const FEW_PIXELS: u64 = 256;

/// The distance from every pixel of a frame to the nearest pixel of a region, computed from its
/// tree for any tile on demand, from any thread.
///
/// It is 0 within the region. It is infinite beyond the greatest distance asked for, and
/// everywhere if the region is empty.
///
/// ```
/// # use quadrel::{Frame, Metric, Rect, Region};
/// let region = Region::from_pixels(Frame::new(4, 4)?, [[2, 0], [1, 1], [0, 3]])?;
/// let mut corner = [0.0];
/// region.distances(Metric::Euclidean, f64::INFINITY)?.paint(Rect::new(3, 3, 1, 1), &mut corner)?;
/// assert_eq!(corner, [8f32.sqrt()]);
/// # Ok::<(), quadrel::Error>(())
/// ```
pub struct DistanceField {
    region: Region,
    metric: Metric,
    max_distance: f64,
}

/// The distances in a rectangle, in row-major order.
pub(super) struct Canvas<'a> {
    pub rect: Rect,
    pub pixels: &'a mut [f32],
}

impl Canvas<'_> {
    /// One row of a part, counted from the part's first.
    #[inline(always)]
    pub(super) fn row(&mut self, part: Rect, row: u32) -> &mut [f32] {
        let y = (part.y + row - self.rect.y) as usize;
        let start = y * self.rect.width as usize + (part.x - self.rect.x) as usize;
        &mut self.pixels[start..start + part.width as usize]
    }
}

impl Region {
    /// Prepares the distances to this region, up to `max_distance`. It copies the tree, and
    /// leaves the work to [`paint`](DistanceField::paint).
    ///
    /// Fails with [`Error::Distance`] if `max_distance` is negative or NaN.
    pub fn distances(&self, metric: Metric, max_distance: f64) -> Result<DistanceField, Error> {
        if max_distance.is_nan() || max_distance < 0.0 {
            return Err(Error::Distance { distance: max_distance });
        }
        Ok(DistanceField { region: self.clone(), metric, max_distance })
    }
}

impl DistanceField {
    /// Whether no pixel can be infinitely far: the region has a pixel, and no greatest distance
    /// was given.
    pub fn is_finite(&self) -> bool {
        self.max_distance == f64::INFINITY && !self.region.is_empty()
    }

    /// The size of the raster.
    pub fn frame(&self) -> Frame {
        self.region.frame()
    }

    /// Writes the distances in a rectangle, in row-major order, each the `f32` nearest to the true
    /// one. A Euclidean distance above 2^26 is rounded in `f64` first, and may rarely be the second
    /// nearest. Pixels beyond the frame are left as they are in `out`.
    ///
    /// Fails with [`Error::SampleCount`] unless `out` has one place for each pixel of `rect`.
    pub fn paint(&self, rect: Rect, out: &mut [f32]) -> Result<(), Error> {
        if out.len() as u64 != rect.area() {
            return Err(Error::SampleCount { expected: rect.area(), found: out.len() as u64 });
        }
        let Some(inside) = rect.intersection(self.frame().rect()) else { return Ok(()) };
        let mut canvas = Canvas { rect, pixels: out };
        let Some(all) = self.region.tree().subtree() else {
            (0..inside.height).for_each(|row| canvas.row(inside, row).fill(f32::INFINITY));
            return Ok(());
        };
        let mut near = NearPainter::new(self.metric, self.max_distance, Level::new());
        for part in parts_of(inside) {
            let favorite = nearest_rect(all, PlaneRect::from(part).middle(), self.metric);
            if part.area() < FEW_PIXELS || self.is_all_far(part, &favorite) {
                self.paint_far(part, all, favorite, &mut canvas);
                continue;
            }
            let patches = near.paint(part, all, self.frame(), &mut canvas);
            for far in rects_of_patches(patches, part) {
                let favorite = nearest_rect(all, PlaneRect::from(far).middle(), self.metric);
                self.paint_far(far, all, favorite, &mut canvas);
            }
        }
        Ok(())
    }

    /// Whether even the corners are out of reach, given what is nearest to the middle.
    fn is_all_far(&self, part: Rect, favorite: &PlaneRect) -> bool {
        let metric = self.metric;
        let from_middle =
            metric.distance(rank_from(favorite, PlaneRect::from(part).middle(), metric));
        let to_corner = metric
            .distance(metric.rank([part.width, part.height].map(|side| f64::from(side) / 2.0)));
        from_middle - to_corner > self.max_distance.min(REACH.into())
    }

    fn paint_far(
        &self,
        part: Rect,
        all: Subtree<'_>,
        favorite: PlaneRect,
        canvas: &mut Canvas<'_>,
    ) {
        let Self { metric, max_distance, .. } = *self;
        let mut sites = Sites { rects: Vec::new(), metric, max_distance };
        sites.gather(all, favorite, part.into());
        sites.paint(part, &sites.all(), canvas);
    }
}

/// Cuts a rectangle into parts of at most [`PART_SIDE`] each way.
fn parts_of(rect: Rect) -> impl Iterator<Item = Rect> {
    let starts = |start: u32, length: u32| (start..start + length).step_by(PART_SIDE as usize);
    starts(rect.y, rect.height).flat_map(move |y| {
        let squares =
            starts(rect.x, rect.width).map(move |x| Rect::new(x, y, PART_SIDE, PART_SIDE));
        squares.filter_map(move |square| square.intersection(rect))
    })
}

/// Rectangles that cover some patches of a part, which are given as the pixels of a brick.
fn rects_of_patches(mask: u64, part: Rect) -> impl Iterator<Item = Rect> {
    let brick = Entry { block: Block::at(0, 0, brick::LEVEL), mask, label: 0 };
    brick.rects().filter_map(move |patches| {
        let [x, y, width, height] =
            [patches.x, patches.y, patches.width, patches.height].map(|count| count * PATCH_SIDE);
        Rect::new(part.x + x, part.y + y, width, height).intersection(part)
    })
}

impl std::fmt::Debug for DistanceField {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DistanceField").field("frame", &self.frame()).finish_non_exhaustive()
    }
}
