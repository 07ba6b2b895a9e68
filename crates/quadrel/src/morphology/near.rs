//! Short distances, in two passes of vectors over a [`Grid`].
//!
//! The first finds how far each pixel is from a black one in its own column. The second tries the
//! columns ever further to both sides, and stops when no further one could be nearer.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u16x32};

use super::Metric;
use super::distance::Canvas;
use super::grid::Grid;
use super::plane_rect::{PlaneRect, X, Y};
use crate::linear::Subtree;
use crate::{Frame, Rect, brick};

/// The longest distance that is found. Twice its square fits in 16 bits.
pub(super) const REACH: u16 = 128;

/// A part is at most 8 × 8 *patches* of this side.
pub(super) const PATCH_SIDE: u32 = 64;

const LANES: usize = 32;

/// How many columns are tried on each side before it asks again whether more are needed.
const STRIDE: usize = 4;

/// By the bits of 8 pixels, a byte for each that is 0 if it is black, and else all ones.
static WHITE_BYTES: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut index = 0;
    while index < 8 * 256 {
        table[index / 8][index % 8] = if (index / 8) >> (index % 8) & 1 == 1 { 0 } else { u8::MAX };
        index += 1;
    }
    table
};

/// Paints parts of one raster, and keeps its arrays from one to the next.
pub(super) struct NearPainter {
    metric: Metric,
    level: Level,
    /// No more than [`REACH`].
    reach: u16,
    /// The greatest rank that is a result. Any above it is infinite, or else is not known.
    greatest_rank: u16,
    has_far_pixels: bool,
    grid: Grid,
    /// For the part's rows and the grid's columns, the distance to a black pixel in the north.
    from_north: Vec<u8>,
}

impl NearPainter {
    pub(super) fn new(metric: Metric, max_distance: f64, level: Level) -> Self {
        let reach = max_distance.min(REACH.into());
        // Rounding may put it one off either way.
        let about = metric.rank([reach, 0.0]) as u16;
        let is_result = |&rank: &u16| metric.distance(rank.into()) <= reach;
        Self {
            metric,
            level,
            reach: reach as u16,
            greatest_rank: (0..=about + 1).rev().find(is_result).unwrap_or(0),
            has_far_pixels: max_distance > reach,
            grid: Grid::default(),
            from_north: Vec::new(),
        }
    }

    /// Paints a part, but for the patches with a pixel that is too far. It returns those, as the
    /// pixels of a brick.
    pub(super) fn paint(
        &mut self,
        part: Rect,
        all: Subtree<'_>,
        frame: Frame,
        canvas: &mut Canvas<'_>,
    ) -> u64 {
        let margin = usize::from(self.reach).next_multiple_of(STRIDE);
        let in_vectors = Rect { width: part.width.next_multiple_of(LANES as u32), ..part };
        self.grid.load(PlaneRect::from(in_vectors).widened(margin as i64), &[all], frame);
        // Each metric gets a loop of its own.
        dispatch!(self.level, simd => match self.metric {
            Metric::Euclidean => self.paint_with(simd, Metric::Euclidean, part, canvas),
            Metric::Chessboard => self.paint_with(simd, Metric::Chessboard, part, canvas),
            Metric::Manhattan => self.paint_with(simd, Metric::Manhattan, part, canvas),
        })
    }

    #[inline(always)]
    fn paint_with<S: Simd>(
        &mut self,
        simd: S,
        metric: Metric,
        part: Rect,
        canvas: &mut Canvas<'_>,
    ) -> u64 {
        let width = 8 * self.grid.columns;
        let left = (i64::from(part.x) - self.grid.origin[X]) as usize;
        let top = (i64::from(part.y) - self.grid.origin[Y]) as usize;
        let bottom = top + part.height as usize;
        let mut whites = vec![[0; 8]; self.grid.columns];

        let mut gaps = vec![u8::MAX; width];
        self.from_north.clear();
        for y in 0..bottom {
            step(&self.grid, y, &mut whites, &mut gaps);
            if y >= top {
                self.from_north.extend_from_slice(&gaps);
            }
        }

        gaps.fill(u8::MAX);
        let mut ranks = vec![0; width];
        let mut far_patches = 0;
        for y in (top..8 * self.grid.rows).rev() {
            step(&self.grid, y, &mut whites, &mut gaps);
            if y >= bottom {
                continue;
            }
            let from_north = &self.from_north[(y - top) * width..][..width];
            for ((rank, &north), &south) in ranks.iter_mut().zip(from_north).zip(&gaps) {
                *rank = rank_of(metric, u16::from(north.min(south)).min(REACH + 1));
            }
            let row = (y - top) as u32;
            for (index, out) in canvas.row(part, row).chunks_mut(LANES).enumerate() {
                let patch = 1 << brick::bit((index * LANES) as u32 / PATCH_SIDE, row / PATCH_SIDE);
                if far_patches & patch == 0 {
                    let least = self.least_ranks(simd, metric, &ranks, left + index * LANES);
                    if self.has_far_pixels && least.simd_gt(self.greatest_rank).any_true() {
                        far_patches |= patch;
                    }
                    self.write(metric, least.into(), out);
                }
            }
        }
        far_patches
    }

    /// The least rank for each of the pixels from `start` on, given those within each column.
    #[inline(always)]
    fn least_ranks<S: Simd>(
        &self,
        simd: S,
        metric: Metric,
        ranks: &[u16],
        start: usize,
    ) -> u16x32<S> {
        let mut least = u16x32::from_slice(simd, &ranks[start..][..LANES]);
        let mut tried = 0;
        while tried < self.reach && least.simd_gt(rank_of(metric, tried + 1)).any_true() {
            let west = &ranks[start - usize::from(tried) - STRIDE..][..LANES + STRIDE];
            let east = &ranks[start + usize::from(tried)..][..LANES + STRIDE];
            for step in 1..=STRIDE {
                let nearer = u16x32::from_slice(simd, &west[STRIDE - step..][..LANES])
                    .min(u16x32::from_slice(simd, &east[step..][..LANES]));
                let across = u16x32::splat(simd, rank_of(metric, tried + step as u16));
                least = least.min(if metric == Metric::Chessboard {
                    nearer.max(across)
                } else {
                    nearer + across
                });
            }
            tried += STRIDE as u16;
        }
        least
    }

    /// A rank is exact as an `f32`, whose root is then the one nearest to the true distance.
    #[inline(always)]
    fn write(&self, metric: Metric, ranks: [u16; LANES], out: &mut [f32]) {
        let mut distances = [0.0; LANES];
        for (distance, rank) in distances.iter_mut().zip(ranks) {
            let exact = if rank > self.greatest_rank { f32::INFINITY } else { rank.into() };
            *distance = if metric == Metric::Euclidean { exact.sqrt() } else { exact };
        }
        match out.first_chunk_mut() {
            Some(whole) => *whole = distances,
            None => out.copy_from_slice(&distances[..out.len()]),
        }
    }
}

/// The [`Metric::rank`] of a gap along one axis.
#[inline(always)]
fn rank_of(metric: Metric, gap: u16) -> u16 {
    if metric == Metric::Euclidean { gap * gap } else { gap }
}

/// Moves the gaps since the last black pixel of each column on to the next row, `y`.
#[inline(always)]
fn step(grid: &Grid, y: usize, whites: &mut [[u8; 8]], gaps: &mut [u8]) {
    let columns = bytemuck::cast_slice::<_, u8>(&grid.masks).chunks_exact(8 * grid.rows);
    for (bytes, column) in whites.iter_mut().zip(columns) {
        *bytes = WHITE_BYTES[usize::from(column[y])];
    }
    for (gap, &white) in gaps.iter_mut().zip(whites.as_flattened()) {
        *gap = gap.saturating_add(1) & white;
    }
}

#[cfg(test)]
mod tests {
    use super::super::sites::{nearest_rect, rank_from};
    use super::*;
    use crate::{Region, simd_levels};

    #[test]
    fn it_equals_a_search_for_each_pixel_at_every_level() {
        let mut rng = fastrand::Rng::with_seed(5);
        let frame = Frame::new(150, 100).unwrap();
        let dots = (0..12).map(|_| [rng.u32(..150), rng.u32(..100)]);
        let region = Region::from_pixels(frame, dots).unwrap();
        let all = region.tree().subtree().unwrap();
        let part = Rect::new(3, 5, 141, 70);
        for (metric, limit) in
            [(Metric::Euclidean, 20.3), (Metric::Chessboard, 128.0), (Metric::Manhattan, 33.0)]
        {
            let pixels = (5..75).flat_map(|y| (3..144).map(move |x| [x, y]));
            let distance = |pixel| {
                let found =
                    metric.distance(rank_from(&nearest_rect(all, pixel, metric), pixel, metric));
                if found <= limit { found as f32 } else { f32::INFINITY }
            };
            let expected = Vec::from_iter(pixels.map(distance));
            for level in simd_levels() {
                let mut found = vec![-1.0; expected.len()];
                let mut canvas = Canvas { rect: part, pixels: &mut found };
                assert_eq!(
                    NearPainter::new(metric, limit, level).paint(part, all, frame, &mut canvas),
                    0
                );
                assert_eq!(found, expected, "{metric:?} at {level:?}");
            }
        }
    }
}
