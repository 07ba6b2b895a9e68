//! Measurements by value that need no components, and the maps and graphs of components.

use rayon::prelude::*;

use crate::neighbors::Segments;
use crate::{Connectivity, LabelMap, Rect, Value};

/// The second moments of a set of pixels' centres, and the ellipse that has the same.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Moments {
    /// The variance of x.
    pub xx: f64,
    /// The covariance of x and y.
    pub xy: f64,
    /// The variance of y.
    pub yy: f64,
}

impl Moments {
    /// The angle of the major axis from the x axis towards the y axis, which is clockwise on the
    /// screen, from −π/2 to π/2.
    pub fn orientation(self) -> f64 {
        (2.0 * self.xy).atan2(self.xx - self.yy) / 2.0
    }

    /// The full lengths of the major and the minor axis, as scikit-image defines them.
    pub fn axis_lengths(self) -> [f64; 2] {
        // The variances along the two axes are the eigenvalues of the covariance matrix.
        let mean = (self.xx + self.yy) / 2.0;
        let spread = ((self.xx - self.yy) / 2.0).hypot(self.xy);
        [mean + spread, mean - spread].map(|variance| 4.0 * variance.max(0.0).sqrt())
    }
}

/// The moments of the rectangles seen so far.
///
/// The mean is updated as they come, since sums of raw squares would cancel.
#[derive(Clone, Copy, Default)]
struct RunningMoments {
    area: f64,
    mean_x: f64,
    mean_y: f64,
    /// Sums of products of distances from the mean, not yet divided by the area.
    sums: Moments,
}

impl RunningMoments {
    #[inline(always)]
    fn add(&mut self, rect: Rect) {
        let width = f64::from(rect.width);
        let height = f64::from(rect.height);
        let area = rect.area() as f64;
        let dx = f64::from(rect.x) + width / 2.0 - self.mean_x;
        let dy = f64::from(rect.y) + height / 2.0 - self.mean_y;

        // Two sets of m and n pixels whose means are d apart have, beside their own sums,
        // d² × mn / (m + n). A row of w centres has a variance of (w² − 1) / 12.
        let share = area / (self.area + area);
        let weight = self.area * share;
        self.sums.xx += weight * dx * dx + area * (width * width - 1.0) / 12.0;
        self.sums.xy += weight * dx * dy;
        self.sums.yy += weight * dy * dy + area * (height * height - 1.0) / 12.0;

        self.area += area;
        self.mean_x += share * dx;
        self.mean_y += share * dy;
    }

    fn finish(self) -> Moments {
        let Self { area, sums, .. } = self;
        Moments { xx: sums.xx / area, xy: sums.xy / area, yy: sums.yy / area }
    }
}

impl LabelMap {
    /// For each of the [`values`](Self::values), the sum of `measure` over rectangles that its
    /// pixels fill exactly. It gives true areas where pixels differ in size.
    pub fn integrate(&self, measure: impl Fn(Rect) -> f64 + Sync) -> Vec<f64> {
        let tree = self.tree();
        let entries = (0..tree.len()).into_par_iter().with_min_len(1024);
        let parts: Vec<f64> =
            entries.map(|index| tree.entry(index).rects().map(&measure).sum()).collect();
        // These are added in order, so that the floats do not depend on the threads.
        let mut sums = vec![0.0; self.values().len()];
        for (entry, part) in tree.entries().zip(parts) {
            sums[entry.label as usize] += part;
        }
        sums
    }

    /// The second moments of each of the [`values`](Self::values). For those of components, call
    /// it on the [`component_map`](Self::component_map).
    ///
    /// ```
    /// # use quadrel::{Frame, LabelMap};
    /// let diagonal = LabelMap::from_samples(Frame::new(2, 2)?, &[1, 0, 0, 1], Some(0))?;
    /// assert_eq!(diagonal.moments()[0].orientation().to_degrees(), 45.0);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn moments(&self) -> Vec<Moments> {
        let mut running = vec![RunningMoments::default(); self.values().len()];
        for entry in self.tree().entries() {
            for rect in entry.rects() {
                running[entry.label as usize].add(rect);
            }
        }
        running.into_iter().map(RunningMoments::finish).collect()
    }

    /// The map in which each pixel has the number of its component, from 1.
    pub fn component_map(&self, connectivity: Connectivity) -> Self {
        let segments = Segments::new(self, connectivity);
        let numbers: Vec<_> = (1..=segments.component_count() as Value).map(Some).collect();
        segments.relabel(&numbers, |component| component as u32)
    }

    /// Each pair of values that touch, the lower first, with the unit edges that they share, in
    /// ascending order. With [`Connectivity::Eight`], pairs that touch only at corners have 0.
    ///
    /// For the pairs of components, call it on the [`component_map`](Self::component_map).
    ///
    /// ```
    /// # use quadrel::{Connectivity, Frame, LabelMap};
    /// let map = LabelMap::from_samples(Frame::new(2, 2)?, &[1, 1, 2, 3], None)?;
    /// assert_eq!(map.adjacency(Connectivity::Four), [([1, 2], 1), ([1, 3], 1), ([2, 3], 1)]);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn adjacency(&self, connectivity: Connectivity) -> Vec<([Value; 2], u64)> {
        let segments = Segments::new(self, connectivity);
        let labels = segments.labels();
        let borders = segments.borders(|_| true, |component| labels[component as usize]);
        let value = |label: u32| self.values()[label as usize];
        borders.into_iter().map(|border| (border.groups.map(value), border.length)).collect()
    }
}
