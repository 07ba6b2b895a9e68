//! Exact distance transforms, computed for one tile at a time.

use rayon::prelude::*;

use super::patch::{self, Patch};
use crate::{Block, Error, Frame, Rect, Region};

/// How the distance between two pixels' centres is measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// √(dx² + dy²).
    #[default]
    Euclidean,
    /// The greater of |dx| and |dy|.
    Chessboard,
    /// |dx| + |dy|.
    Manhattan,
}

impl Metric {
    /// A number that grows with the distance, for gaps along the two axes.
    #[inline(always)]
    fn rank(self, [dx, dy]: [f64; 2]) -> f64 {
        match self {
            Self::Euclidean => dx * dx + dy * dy,
            Self::Chessboard => {
                if dx > dy {
                    dx
                } else {
                    dy
                }
            }
            Self::Manhattan => dx + dy,
        }
    }

    /// Whether no pixel of `area` is nearer to `patch` than to the pixel `rival`. It may miss some.
    #[inline(always)]
    fn is_beaten(self, patch: &Patch, rival: [i64; 2], area: &Patch) -> bool {
        // By how much, at least, the patch is farther along one axis. For squares that is concave,
        // and else straight between kinks, so the ends and the patch's edges decide it.
        let lead = |axis: usize, square: bool| {
            let (min, max) = (area.min[axis], area.max[axis]);
            let at = |at: i64| {
                let (own, other) =
                    (i128::from(patch.gap(axis, at)), i128::from((at - rival[axis]).abs()));
                if square { (own - other) * (own + other) } else { own - other }
            };
            let ends = at(min).min(at(max));
            if square {
                ends
            } else {
                ends.min(at(patch.min[axis].clamp(min, max)))
                    .min(at(patch.max[axis].clamp(min, max)))
            }
        };
        match self {
            Self::Euclidean => lead(0, true) + lead(1, true) >= 0,
            Self::Manhattan => lead(0, false) + lead(1, false) >= 0,
            Self::Chessboard => {
                let [least_x, least_y] = patch.least_gap(area);
                let [most_x, most_y] = Patch { min: rival, max: rival }.greatest_gap(area);
                (lead(0, false) >= 0 || least_y >= most_x)
                    && (lead(1, false) >= 0 || least_x >= most_y)
            }
        }
    }
}

/// The distance from every pixel of a frame to the nearest pixel of a region, held as the
/// region's boundary and computed for any tile on demand, from any thread.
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
    /// Blocks that cover the frame, in Z order, each with the patches that can be nearest in it.
    zones: Vec<(Block, Vec<u32>)>,
}

/// The patches to which distances are measured.
pub(super) struct Sites {
    pub patches: Vec<Patch>,
    pub metric: Metric,
    pub max_distance: f64,
}

impl Sites {
    pub(super) fn all(&self) -> Vec<u32> {
        (0..self.patches.len() as u32).collect()
    }

    /// Those of some patches that can be the nearest to a pixel of `area`.
    pub(super) fn narrow(&self, indices: &[u32], area: &Patch) -> Vec<u32> {
        let (metric, patch) = (self.metric, |index: u32| &self.patches[index as usize]);
        let rank = |gaps: [i64; 2]| metric.rank(gaps.map(|gap| gap as f64));
        let middle = [0, 1].map(|axis| area.min[axis].midpoint(area.max[axis]));
        let from_middle =
            |&index: &u32| rank([0, 1].map(|axis| patch(index).gap(axis, middle[axis]))).to_bits();
        let Some(best) = indices.iter().copied().min_by_key(from_middle) else { return Vec::new() };
        let rival =
            [0, 1].map(|axis| middle[axis].clamp(patch(best).min[axis], patch(best).max[axis]));
        let (bound, limit) =
            (rank(patch(best).greatest_gap(area)), metric.rank([self.max_distance + 1.0, 0.0]));
        let matters = |&index: &u32| {
            let least = rank(patch(index).least_gap(area));
            least <= limit
                && (index == best || least < bound && !metric.is_beaten(patch(index), rival, area))
        };
        indices.iter().copied().filter(matters).collect()
    }
}

impl Region {
    /// Prepares the distances to this region, up to `max_distance`. Time and memory follow the
    /// size of its tree.
    pub fn distances(&self, metric: Metric, max_distance: f64) -> Result<DistanceField, Error> {
        if max_distance.is_nan() || max_distance < 0.0 {
            return Err(Error::Distance { distance: max_distance });
        }
        let sites = Sites { patches: patch::black(self), metric, max_distance };
        let zones = zones(&sites, self.frame(), self.frame().root(), &sites.all());
        Ok(DistanceField { frame: self.frame(), sites, zones })
    }
}

fn zones(sites: &Sites, frame: Frame, block: Block, indices: &[u32]) -> Vec<(Block, Vec<u32>)> {
    let Some(inside) = block.rect().intersection(frame.rect()) else { return Vec::new() };
    let mut own = sites.narrow(indices, &inside.into());
    match block.children().filter(|_| own.len() > 4096 && block.level() > 9) {
        Some(children) => {
            children.par_iter().flat_map_iter(|&child| zones(sites, frame, child, &own)).collect()
        }
        None => {
            own.shrink_to_fit();
            vec![(block, own)]
        }
    }
}

impl DistanceField {
    /// Whether no pixel can be infinitely far: the region has a pixel, and no greatest distance
    /// was given.
    pub fn is_finite(&self) -> bool {
        self.sites.max_distance == f64::INFINITY && !self.sites.patches.is_empty()
    }

    /// The size of the raster.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// Writes the distances in a rectangle, in row-major order, each the `f32` nearest to the true
    /// one. Pixels beyond the frame are left as they are in `out`.
    pub fn paint(&self, rect: Rect, out: &mut [f32]) -> Result<(), Error> {
        if out.len() as u64 != rect.area() {
            return Err(Error::SampleCount { expected: rect.area(), found: out.len() as u64 });
        }
        let Some(inside) = rect.intersection(self.frame.rect()) else { return Ok(()) };
        let (first, last) = (
            Block::at(inside.x, inside.y, 0),
            Block::at(inside.x + inside.width - 1, inside.y + inside.height - 1, 0),
        );
        let zones = &self.zones
            [self.zones.partition_point(|zone| zone.0.span().end <= first.span().start)..];
        for (block, indices) in
            zones.iter().take_while(|zone| zone.0.span().start <= last.span().start)
        {
            if let Some(part) = block.rect().intersection(inside) {
                self.paint_part(part, indices, rect, out);
            }
        }
        Ok(())
    }

    fn paint_part(&self, part: Rect, indices: &[u32], rect: Rect, out: &mut [f32]) {
        let indices = self.sites.narrow(indices, &part.into());
        if part.width as usize > ROW
            || part.area() > 64 && indices.len() as u64 * part.area() > 4096 && indices.len() > 1
        {
            let (across, down) = (part.width / 2, part.height / 2);
            let halves = if part.width >= part.height {
                [
                    Rect { width: across, ..part },
                    Rect { x: part.x + across, width: part.width - across, ..part },
                ]
            } else {
                [
                    Rect { height: down, ..part },
                    Rect { y: part.y + down, height: part.height - down, ..part },
                ]
            };
            return halves.into_iter().for_each(|half| self.paint_part(half, &indices, rect, out));
        }
        let Sites { patches, metric, max_distance } = &self.sites;
        let mut ranks = [0.0; ROW];
        for y in part.y..part.y + part.height {
            let ranks = &mut ranks[..part.width as usize];
            ranks.fill(f64::INFINITY);
            for patch in indices.iter().map(|&index| &patches[index as usize]) {
                let [from, to] =
                    [patch.min[0], patch.max[0]].map(|x| (x - i64::from(part.x)) as f64);
                let (dy, larger) =
                    (patch.gap(1, y.into()) as f64, |a: f64, b: f64| if a > b { a } else { b });
                for (x, least) in (0..).map(f64::from).zip(ranks.iter_mut()) {
                    let rank = metric.rank([larger(larger(from - x, x - to), 0.0), dy]);
                    *least = if rank < *least { rank } else { *least };
                }
            }
            let start = (y - rect.y) as usize * rect.width as usize + (part.x - rect.x) as usize;
            for (out, &rank) in out[start..].iter_mut().zip(&*ranks) {
                let distance = if *metric == Metric::Euclidean { rank.sqrt() } else { rank };
                *out = if distance <= *max_distance { distance as f32 } else { f32::INFINITY };
            }
        }
    }
}

/// The widest part that is painted at once.
const ROW: usize = 128;

impl std::fmt::Debug for DistanceField {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DistanceField").field("frame", &self.frame).finish_non_exhaustive()
    }
}
