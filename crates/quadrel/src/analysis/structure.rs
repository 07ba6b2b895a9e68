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
        let (mean, spread) =
            ((self.xx + self.yy) / 2.0, ((self.xx - self.yy) / 2.0).hypot(self.xy));
        [mean + spread, mean - spread].map(|variance| 4.0 * variance.max(0.0).sqrt())
    }
}

impl LabelMap {
    /// Each value's index, with each of a set of rectangles that its pixels fill exactly.
    fn rects(&self) -> impl Iterator<Item = (usize, Rect)> {
        self.tree()
            .entries()
            .flat_map(|entry| entry.rects().map(move |rect| (entry.label as usize, rect)))
    }

    /// For each of the [`values`](Self::values), the sum of `measure` over rectangles that its
    /// pixels fill exactly. It gives true areas where pixels differ in size.
    pub fn integrate(&self, measure: impl Fn(Rect) -> f64 + Sync) -> Vec<f64> {
        let tree = self.tree();
        let entries = (0..tree.len()).into_par_iter().with_min_len(1024);
        let parts: Vec<f64> =
            entries.map(|index| tree.entry(index).rects().map(&measure).sum()).collect();
        let mut sums = vec![0.0; self.values().len()];
        tree.entries().zip(parts).for_each(|(entry, part)| sums[entry.label as usize] += part);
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
        // Means are updated as rectangles come, since sums of raw squares would cancel.
        let mut running = vec![(0.0, [0.0; 2], Moments::default()); self.values().len()];
        for (label, rect) in self.rects() {
            let (count, mean, sums) = &mut running[label];
            let (width, height, area) =
                (f64::from(rect.width), f64::from(rect.height), rect.area() as f64);
            let (dx, dy) = (
                f64::from(rect.x) + width / 2.0 - mean[0],
                f64::from(rect.y) + height / 2.0 - mean[1],
            );
            let share = area / (*count + area);
            sums.xx += *count * share * dx * dx + area * (width * width - 1.0) / 12.0;
            sums.xy += *count * share * dx * dy;
            sums.yy += *count * share * dy * dy + area * (height * height - 1.0) / 12.0;
            (*count, *mean) = (*count + area, [mean[0] + share * dx, mean[1] + share * dy]);
        }
        running
            .into_iter()
            .map(|(n, _, sums)| Moments { xx: sums.xx / n, xy: sums.xy / n, yy: sums.yy / n })
            .collect()
    }

    /// The map in which each pixel has the number of its component, from 1.
    pub fn component_map(&self, connectivity: Connectivity) -> Self {
        let segments = Segments::new(self, connectivity);
        let numbers: Vec<_> = (1..=segments.labelling.seeds.len() as Value).map(Some).collect();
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
        borders
            .into_iter()
            .map(|(pair, length)| (pair.map(|label| self.values()[label as usize]), length))
            .collect()
    }
}
