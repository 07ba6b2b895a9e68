//! Exact distance transforms, computed for one tile at a time.
//!
//! A pixel's distance is the least of those to the region's rectangles, the *sites*. Few sites can
//! be the nearest within a small area, so the list is narrowed on the way down: once for all into
//! zones, and then for each tile into parts small enough to try every site at every pixel.

use rayon::prelude::*;

use super::metric::{Metric, larger};
use super::plane_rect::{X, Y};
use super::sites::Sites;
use super::stamp;
use crate::{Block, Border, Error, Frame, LabelMap, Rect, Region};

/// A zone with more sites than this is divided, unless it is of the smallest level.
const ZONE_SITES: usize = 4096;
const SMALLEST_ZONE_LEVEL: u8 = 9;

/// The widest part that is painted at once.
const WIDEST_PART: usize = 128;
/// A part of no more pixels than this is not worth halving.
const SMALL_PART: u64 = 64;
/// Nor is one with no more pairs of a pixel and a site than this.
const FEW_PAIRS: u64 = 4096;

/// The distance from every pixel of a frame to the nearest pixel of a region, held as rectangles
/// that fill the region and computed for any tile on demand, from any thread.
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
    frame: Frame,
    sites: Sites,
    /// They cover the frame, in Z order.
    zones: Vec<Zone>,
}

/// A block, and the sites that can be the nearest to a pixel in it.
struct Zone {
    block: Block,
    site_indices: Vec<u32>,
}

impl Region {
    /// Prepares the distances to this region, up to `max_distance`. Time and memory follow the
    /// size of its tree.
    ///
    /// Fails with [`Error::Distance`] if `max_distance` is negative or NaN.
    pub fn distances(&self, metric: Metric, max_distance: f64) -> Result<DistanceField, Error> {
        if max_distance.is_nan() || max_distance < 0.0 {
            return Err(Error::Distance { distance: max_distance });
        }
        // With a white border, nothing beyond the frame is a site.
        let rects = stamp::to_rects(&stamp::black(self, Border::White));
        let sites = Sites { rects, metric, max_distance };
        let zones = zones(&sites, self.frame(), self.frame().root(), &sites.all());
        Ok(DistanceField { frame: self.frame(), sites, zones })
    }
}

impl LabelMap {
    /// A generous count of the bytes that [`Region::distances`] needs for these pixels.
    #[doc(hidden)]
    pub fn distance_bytes(&self) -> u64 {
        // A rectangle is a site, and an index in the lists of a few levels.
        let rectangles: usize = self.tree().entries().map(|entry| entry.rects().count()).sum();
        56 * rectangles as u64 + 40 * self.tree().len() as u64
    }
}

/// The zones that cover a block's part of the frame, given the sites that matter in its parent.
fn zones(sites: &Sites, frame: Frame, block: Block, indices: &[u32]) -> Vec<Zone> {
    let Some(inside) = block.rect().intersection(frame.rect()) else { return Vec::new() };
    let mut site_indices = sites.narrow(indices, &inside.into());
    if site_indices.len() > ZONE_SITES
        && block.level() > SMALLEST_ZONE_LEVEL
        && let Some(children) = block.children()
    {
        let zones_of = |&child: &Block| zones(sites, frame, child, &site_indices);
        return children.par_iter().flat_map_iter(zones_of).collect();
    }
    site_indices.shrink_to_fit();
    vec![Zone { block, site_indices }]
}

impl DistanceField {
    /// Whether no pixel can be infinitely far: the region has a pixel, and no greatest distance
    /// was given.
    pub fn is_finite(&self) -> bool {
        self.sites.max_distance == f64::INFINITY && !self.sites.rects.is_empty()
    }

    /// The size of the raster.
    pub fn frame(&self) -> Frame {
        self.frame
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
        let Some(inside) = rect.intersection(self.frame.rect()) else { return Ok(()) };
        // A Morton code grows with x and with y, so the codes of the rectangle's pixels lie between
        // those of its NW and SE ones.
        let first = Block::at(inside.x, inside.y, 0).span().start;
        let last =
            Block::at(inside.x + inside.width - 1, inside.y + inside.height - 1, 0).span().start;
        let skipped = self.zones.partition_point(|zone| zone.block.span().end <= first);
        for zone in self.zones[skipped..].iter().take_while(|zone| zone.block.span().start <= last)
        {
            if let Some(part) = zone.block.rect().intersection(inside) {
                self.paint_part(part, &zone.site_indices, rect, out);
            }
        }
        Ok(())
    }

    /// Paints a part of `rect`, whose pixels are `out`. No site but those given can matter in it.
    fn paint_part(&self, part: Rect, indices: &[u32], rect: Rect, out: &mut [f32]) {
        let indices = self.sites.narrow(indices, &part.into());
        if should_halve(part, indices.len()) {
            for half in halves(part) {
                self.paint_part(half, &indices, rect, out);
            }
            return;
        }
        let Sites { metric, max_distance, .. } = self.sites;
        let mut ranks = [0.0; WIDEST_PART];
        for y in part.y..part.y + part.height {
            let ranks = &mut ranks[..part.width as usize];
            self.rank_row(part.x, y, &indices, ranks);
            let start = (y - rect.y) as usize * rect.width as usize + (part.x - rect.x) as usize;
            for (out, &rank) in out[start..].iter_mut().zip(&*ranks) {
                let distance = metric.distance(rank);
                *out = if distance <= max_distance { distance as f32 } else { f32::INFINITY };
            }
        }
    }

    /// Finds, for each pixel from (x, y) eastwards, the least rank of its distances to some sites.
    /// See [`Metric::rank`]. With no sites it is infinite.
    #[inline(always)]
    fn rank_row(&self, x: u32, y: u32, indices: &[u32], ranks: &mut [f64]) {
        let metric = self.sites.metric;
        ranks.fill(f64::INFINITY);
        for &index in indices {
            let site = self.sites.get(index);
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

impl std::fmt::Debug for DistanceField {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DistanceField").field("frame", &self.frame).finish_non_exhaustive()
    }
}
