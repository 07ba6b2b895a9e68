//! Distances of any length, as the least of those to some rectangles, the *sites*.
//!
//! Few sites can be the nearest within a small area. So a part is halved, and its list narrowed,
//! until it is cheap to try every site at every pixel.

use fearless_simd::{Level, dispatch};

use super::distance::Canvas;
use super::metric::larger;
use super::plane_rect::{X, Y};
use super::sites::Sites;
use crate::Rect;

/// The widest part that is painted at once.
const WIDEST_PART: usize = 128;
/// A part of no more pixels than this is not worth halving.
const SMALL_PART: u64 = 64;
/// Nor is one with no more pairs of a pixel and a site than this.
const FEW_PAIRS: u64 = 4096;

impl Sites {
    /// Paints a part of the canvas. No site but those given can matter in it.
    pub(super) fn paint(&self, part: Rect, indices: &[u32], canvas: &mut Canvas<'_>) {
        let indices = self.narrow(indices, &part.into());
        if indices.is_empty() {
            (0..part.height).for_each(|row| canvas.row(part, row).fill(f32::INFINITY));
        } else if should_halve(part, indices.len()) {
            for half in halves(part) {
                self.paint(half, &indices, canvas);
            }
        } else {
            dispatch!(Level::new(), _ => self.paint_rows(part, &indices, canvas));
        }
    }

    #[inline(always)]
    fn paint_rows(&self, part: Rect, indices: &[u32], canvas: &mut Canvas<'_>) {
        let Self { metric, max_distance, .. } = *self;
        let mut ranks = [0.0; WIDEST_PART];
        let ranks = &mut ranks[..part.width as usize];
        for row in 0..part.height {
            self.rank_row(part.x, part.y + row, indices, ranks);
            for (out, &rank) in canvas.row(part, row).iter_mut().zip(&*ranks) {
                let distance = metric.distance(rank);
                *out = if distance <= max_distance { distance as f32 } else { f32::INFINITY };
            }
        }
    }

    /// Finds, for each pixel from (x, y) eastwards, the least rank of its distances to some sites.
    /// See [`Metric::rank`]. With no sites it is infinite.
    #[inline(always)]
    fn rank_row(&self, x: u32, y: u32, indices: &[u32], ranks: &mut [f64]) {
        let metric = self.metric;
        ranks.fill(f64::INFINITY);
        for &index in indices {
            let site = self.get(index);
            let first_column = (site.min[X] - i64::from(x)) as f64;
            let last_column = (site.max[X] - i64::from(x)) as f64;
            let dy = site.gap(Y, y.into()) as f64;
            // This is all in floats and needs no branch, so that it can be done in vectors.
            for (column, least) in (0..).map(f64::from).zip(ranks.iter_mut()) {
                let dx = larger(larger(first_column - column, column - last_column), 0.0);
                let rank = metric.rank([dx, dy]);
                *least = if rank < *least { rank } else { *least };
            }
        }
    }
}

/// Whether a part is too wide to paint at once, or has enough work for fewer sites to pay.
#[inline(always)]
fn should_halve(part: Rect, sites: usize) -> bool {
    part.width as usize > WIDEST_PART
        || (part.area() > SMALL_PART && sites as u64 * part.area() > FEW_PAIRS && sites > 1)
}

/// Cuts a rectangle in two across its longer side.
#[inline(always)]
fn halves(rect: Rect) -> [Rect; 2] {
    if rect.width >= rect.height {
        let west = Rect { width: rect.width / 2, ..rect };
        [west, Rect { x: rect.x + west.width, width: rect.width - west.width, ..rect }]
    } else {
        let north = Rect { height: rect.height / 2, ..rect };
        [north, Rect { y: rect.y + north.height, height: rect.height - north.height, ..rect }]
    }
}
