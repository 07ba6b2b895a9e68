//! The rectangles to which distances are measured, and which of them matter in an area.

use super::Metric;
use super::plane_rect::{PlaneRect, X, Y};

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

    /// Those of some sites that can be the nearest to a pixel of `area`.
    ///
    /// The site nearest to the area's middle is the favourite. Another loses to it only if the
    /// favourite is at least as near to every pixel, so no distance changes. A site that is beyond
    /// the greatest distance from all the pixels is dropped too.
    pub(super) fn narrow(&self, indices: &[u32], area: &PlaneRect) -> Vec<u32> {
        let metric = self.metric;
        let rank = |gaps: [i64; 2]| metric.rank(gaps.map(|gap| gap as f64));
        let middle = [X, Y].map(|axis| area.min[axis].midpoint(area.max[axis]));
        // A rank is never negative, so its bits order as it does.
        let rank_from_middle = |&index: &u32| {
            rank([X, Y].map(|axis| self.get(index).gap(axis, middle[axis]))).to_bits()
        };
        let Some(favorite) = indices.iter().copied().min_by_key(rank_from_middle) else {
            return Vec::new();
        };
        let rival = self.get(favorite).nearest_pixel(middle);
        let favorite_at_worst = rank(self.get(favorite).greatest_gap(area));
        // A pixel to spare keeps rounding from dropping a site at just the greatest distance.
        let limit = metric.rank([self.max_distance + 1.0, 0.0]);

        let matters = |&index: &u32| {
            let site = self.get(index);
            let at_best = rank(site.least_gap(area));
            // The cheap test of best against worst comes before the one that goes pixel for pixel.
            let may_win = || at_best < favorite_at_worst && !metric.is_beaten(site, rival, area);
            at_best <= limit && (index == favorite || may_win())
        };
        indices.iter().copied().filter(matters).collect()
    }
}
