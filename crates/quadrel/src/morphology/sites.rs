//! The rectangles to which distances are measured, and which of them matter in an area.

use super::Metric;
use super::plane_rect::{PlaneRect, X, Y};
use crate::linear::{Entry, Subtree};

/// The rectangles to which distances are measured. A list of some of them holds their indices.
pub(super) struct Sites {
    pub rects: Vec<PlaneRect>,
    pub metric: Metric,
    pub max_distance: f64,
}

impl Sites {
    pub(super) fn all(&self) -> Vec<u32> {
        (0..self.rects.len() as u32).collect()
    }

    #[inline(always)]
    pub(super) fn get(&self, index: u32) -> &PlaneRect {
        &self.rects[index as usize]
    }

    /// The rectangles of a tree that can be the nearest to a pixel of `area`. `favorite` is the one
    /// that is [nearest](nearest_rect) to its middle.
    pub(super) fn gather(&mut self, all: Subtree<'_>, favorite: PlaneRect, area: PlaneRect) {
        let screen = Screen::new(self, favorite, area);
        self.rects.clear();
        self.rects.push(favorite);
        // What cannot matter as a whole block has no part that can.
        let mut waiting = vec![all];
        while let Some(subtree) = waiting.pop() {
            if !screen.admits(&subtree.block.rect().into()) {
                continue;
            }
            if subtree.is_cell() {
                let rects = subtree.entries().flat_map(Entry::rects).map(PlaneRect::from);
                self.rects.extend(rects.filter(|rect| screen.admits(rect)));
            } else {
                waiting.extend(subtree.sons());
            }
        }
    }

    /// Those of some sites that can be the nearest to a pixel of `area`.
    pub(super) fn narrow(&self, indices: &[u32], area: &PlaneRect) -> Vec<u32> {
        let middle = area.middle();
        // A rank is never negative, so its bits order as it does.
        let rank = |&index: &u32| rank_from(self.get(index), middle, self.metric).to_bits();
        let Some(favorite) = indices.iter().copied().min_by_key(rank) else { return Vec::new() };
        let screen = Screen::new(self, *self.get(favorite), *area);
        let matters = |&index: &u32| {
            let site = self.get(index);
            if index == favorite { screen.is_in_range(site) } else { screen.admits(site) }
        };
        indices.iter().copied().filter(matters).collect()
    }
}

#[inline(always)]
pub(super) fn rank_from(rect: &PlaneRect, pixel: [i64; 2], metric: Metric) -> f64 {
    metric.rank([X, Y].map(|axis| rect.gap(axis, pixel[axis]) as f64))
}

/// A rectangle of a tree's pixels that is as near to a given one as any.
pub(super) fn nearest_rect(all: Subtree<'_>, pixel: [i64; 2], metric: Metric) -> PlaneRect {
    let rank = |rect: &PlaneRect| rank_from(rect, pixel, metric);
    let mut best = PlaneRect::from(all.block.rect());
    let mut best_rank = f64::INFINITY;
    let mut waiting = vec![(0.0, all)];
    while let Some((at_best, subtree)) = waiting.pop() {
        if at_best >= best_rank {
            continue;
        }
        if !subtree.is_cell() {
            // The nearest son is taken first, so that it rules the others out.
            let first = waiting.len();
            waiting.extend(subtree.sons().map(|son| (rank(&son.block.rect().into()), son)));
            waiting[first..].sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            continue;
        }
        for rect in subtree.entries().flat_map(Entry::rects).map(PlaneRect::from) {
            if rank(&rect) < best_rank {
                best = rect;
                best_rank = rank(&rect);
            }
        }
    }
    best
}

/// Tells which sites matter in an area beside the *favourite*, the one nearest to its middle.
///
/// Another loses to that only if the favourite is at least as near to every pixel, so no distance
/// changes. A site that is beyond the greatest distance from all the pixels is dropped too.
struct Screen {
    metric: Metric,
    area: PlaneRect,
    /// The favourite's pixel that is nearest to the middle.
    rival: [i64; 2],
    favorite_at_worst: f64,
    limit: f64,
}

impl Screen {
    #[inline(always)]
    fn new(sites: &Sites, favorite: PlaneRect, area: PlaneRect) -> Self {
        let metric = sites.metric;
        Self {
            metric,
            area,
            rival: favorite.nearest_pixel(area.middle()),
            favorite_at_worst: metric.rank(favorite.greatest_gap(&area).map(|gap| gap as f64)),
            // A pixel to spare keeps rounding from dropping a site at just the greatest distance.
            limit: metric.rank([sites.max_distance + 1.0, 0.0]),
        }
    }

    #[inline(always)]
    fn at_best(&self, site: &PlaneRect) -> f64 {
        self.metric.rank(site.least_gap(&self.area).map(|gap| gap as f64))
    }

    #[inline(always)]
    fn is_in_range(&self, site: &PlaneRect) -> bool {
        self.at_best(site) <= self.limit
    }

    /// The cheap test of best against worst comes before the one that goes pixel for pixel.
    #[inline(always)]
    fn admits(&self, site: &PlaneRect) -> bool {
        self.is_in_range(site)
            && self.at_best(site) < self.favorite_at_worst
            && !self.metric.is_beaten(site, self.rival, &self.area)
    }
}
