use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Feature;
use super::simplify::simplify;
use super::vertices::{EAST, SOUTH, Vertex, Vertices, WEST};
use super::walk::{follow, position};
use crate::groups::Groups;
use crate::neighbors::{Labelling, Segments};
use crate::{Connectivity, Frame, LabelMap, Region, Value};

/// Which pixels make one [`Feature`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Grouping {
    /// A connected component. A 4-connected one is a single polygon.
    Component(Connectivity),
    /// All the pixels of a value.
    Value,
}

/// The features of a raster, each traced when it is asked for, from any thread.
///
/// It holds the boundaries' vertices as bits, and no coordinates, so a writer can stream features
/// without holding them all.
///
/// ```
/// # use quadrel::{Connectivity, Frame, Grouping, Region};
/// let ring = Region::from_samples(Frame::new(3, 3)?, &[1, 1, 1, 1, 0, 1, 1, 1, 1])?;
/// let polygons = ring.polygons(Grouping::Component(Connectivity::Four));
/// let feature = polygons.get(0).unwrap();
/// let rings: Vec<_> = feature.polygons().flat_map(|polygon| polygon.rings()).collect();
/// assert_eq!(rings[0], [[0, 0], [3, 0], [3, 3], [0, 3], [0, 0]]);
/// assert_eq!(rings[1], [[1, 1], [1, 2], [2, 2], [2, 1], [1, 1]]);
/// # Ok::<(), quadrel::Error>(())
/// ```
pub struct Polygons {
    frame: Frame,
    grouping: Grouping,
    vertices: Vertices,
    /// By feature, its 4-connected components.
    parts: Groups<u32>,
    /// By 4-connected component.
    labels: Vec<u32>,
    values: Vec<Value>,
    /// By vertex brick, the vertices that simplification has left.
    kept: Option<Vec<u64>>,
    /// Whether a feature's id is the place of its first pixel, and not its rank.
    has_placed_ids: bool,
    bytes_in_use: u64,
}

impl LabelMap {
    /// Prepares the exact outlines of the components or of the values.
    ///
    /// Time and memory follow the size of the tree, and tracing a feature then takes time in
    /// proportion to its vertices.
    pub fn polygons(&self, grouping: Grouping) -> Polygons {
        let segments = Segments::new(self, Connectivity::Four);
        let (tree, labels) = (self.tree(), segments.labels());
        let Segments { net, pieces, labelling: four, .. } = segments;
        let parts = match grouping {
            Grouping::Component(Connectivity::Four) => {
                Groups::new(labels.len(), (0..labels.len() as u32).zip(0..))
            }
            Grouping::Component(Connectivity::Eight) => {
                let eight = Labelling::new(tree, &net, &pieces, Connectivity::Eight);
                let owners =
                    four.seeds.iter().map(|s| eight.component_of_piece[pieces.at(s.pixel())]);
                Groups::new(eight.seeds.len(), owners.zip(0..))
            }
            Grouping::Value => Groups::new(self.values().len(), labels.iter().copied().zip(0..)),
        };
        let vertices = Vertices::new(tree, &net, &pieces, &four, true);
        Polygons {
            frame: self.frame(),
            grouping,
            vertices,
            parts,
            labels,
            values: self.values().to_vec(),
            kept: None,
            has_placed_ids: false,
            // The prepared boundaries are about half of the working memory.
            bytes_in_use: self.memory_bytes() + self.working_bytes() / 2,
        }
    }
}

impl Region {
    /// Prepares the exact outlines of the region. See [`LabelMap::polygons`].
    pub fn polygons(&self, grouping: Grouping) -> Polygons {
        self.as_labels().polygons(grouping)
    }

    /// Each component as one outer ring and a ring for each hole. Unlike a valid polygon's, these
    /// rings touch themselves at a pinch.
    pub(super) fn contours(&self, connectivity: Connectivity) -> Polygons {
        let tree = self.tree();
        let Segments { net, pieces, labelling, .. } = Segments::new(self.as_labels(), connectivity);
        let count = labelling.seeds.len();
        Polygons {
            frame: self.frame(),
            grouping: Grouping::Component(connectivity),
            vertices: Vertices::new(
                tree,
                &net,
                &pieces,
                &labelling,
                connectivity == Connectivity::Eight,
            ),
            parts: Groups::new(count, (0..count as u32).zip(0..)),
            labels: vec![0; count],
            values: vec![1],
            kept: None,
            has_placed_ids: false,
            bytes_in_use: 0,
        }
    }
}

impl Polygons {
    /// Leaves out vertices, so that no boundary moves by more than `tolerance` pixels.
    ///
    /// Neighbours still share their boundaries exactly, every polygon stays valid, and no feature
    /// or ring is lost. Junctions and the frame's corners stay, and so do each feature's `area` and
    /// `perimeter`. A tolerance that is not above 0 changes nothing. It takes O(n log n) time.
    ///
    /// ```
    /// # use quadrel::{Frame, Grouping, Region};
    /// let stairs = (0..100).flat_map(|y| (0..=y).map(move |x| [x, y]));
    /// let polygons = Region::from_pixels(Frame::new(100, 100)?, stairs)?.polygons(Grouping::Value);
    /// let triangle = polygons.simplified(1.0).get(0).unwrap();
    /// assert_eq!((triangle.vertex_count(), triangle.area()), (4, 5050));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    #[must_use]
    pub fn simplified(self, tolerance: f64) -> Self {
        let kept = (tolerance > 0.0)
            .then(|| simplify(&self.vertices.bricks, self.frame, tolerance.min(1e10)));
        Self { kept, ..self }
    }

    /// Only some of the features, each with the place of its first pixel as its id.
    pub(crate) fn picked(self, is_wanted: &[bool]) -> Self {
        let wanted = (0..self.len()).filter(|&index| is_wanted[index]);
        let parts = (0..)
            .zip(wanted.clone())
            .flat_map(|(own, index)| self.parts.get(index).iter().map(move |&part| (own, part)));
        let parts = Groups::new(wanted.count(), parts);
        let mut labels = self.labels;
        let mut used =
            Vec::from_iter((0..parts.len()).map(|index| labels[parts.get(index)[0] as usize]));
        used.sort_unstable();
        used.dedup();
        labels.iter_mut().for_each(|label| *label = used.partition_point(|own| own < label) as u32);
        let values = used.iter().map(|&label| self.values[label as usize]).collect();
        Self { parts, labels, values, has_placed_ids: true, ..self }
    }

    /// A generous estimate of the memory that they and their map hold.
    #[doc(hidden)]
    pub fn bytes_in_use(&self) -> u64 {
        self.bytes_in_use
    }

    /// The number of features.
    pub fn len(&self) -> usize {
        self.parts.len()
    }

    /// Whether there is no feature.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The size of the raster.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// Which pixels make one feature.
    pub fn grouping(&self) -> Grouping {
        self.grouping
    }

    /// The values that the features have, in ascending order.
    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// Traces the feature at an index, which is one less than its id unless the work is in tiles.
    pub fn get(&self, index: usize) -> Option<Feature> {
        (index < self.len()).then(|| self.trace(index))
    }

    /// Traces the features in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Feature> {
        (0..self.len()).map(|index| self.trace(index))
    }

    fn trace(&self, index: usize) -> Feature {
        let mut tracer = Tracer::default();
        tracer.trace(self, index);
        tracer.feature
    }

    /// Traces the features in a range of indices, lending each to `visit`. This reuses one
    /// feature's memory, so it is the fastest way. Indices past the last feature are ignored.
    pub fn for_each_in(&self, indices: Range<usize>, mut visit: impl FnMut(&Feature)) {
        let mut tracer = Tracer::default();
        for index in indices.start..indices.end.min(self.len()) {
            tracer.trace(self, index);
            visit(&tracer.feature);
        }
    }

    /// A rough count of each feature's vertices, made without tracing, by which to share out work.
    #[doc(hidden)]
    pub fn vertex_estimates(&self) -> impl Iterator<Item = u64> {
        // Each of the eight kinds of turn is about as common as the one that is counted.
        let estimate =
            |&part: &u32| 5 + 8 * self.vertices.hole_starts.get(part as usize).len() as u64;
        (0..self.len()).map(move |index| self.parts.get(index).iter().map(estimate).sum())
    }
}

/// A feature being traced, with scratch space that the next one can use again.
#[derive(Default)]
struct Tracer {
    feature: Feature,
    /// The possible starts of interior rings that the current polygon's rings have passed.
    passed: Vec<Vertex>,
    known: FxHashSet<Vertex>,
}

impl Tracer {
    fn trace(&mut self, polygons: &Polygons, index: usize) {
        let parts = polygons.parts.get(index);
        let feature = &mut self.feature;
        let [x, y] =
            position(&polygons.vertices.bricks, polygons.vertices.shell_starts[parts[0] as usize]);
        feature.id =
            if polygons.has_placed_ids { polygons.frame.place(x, y) } else { index as u64 } + 1;
        feature.value = polygons.values[polygons.labels[parts[0] as usize] as usize];
        (feature.area, feature.perimeter) = (0, 0);
        feature.points.clear();
        for starts in [&mut feature.rings, &mut feature.polygons] {
            starts.clear();
            starts.push(0);
        }
        parts.iter().for_each(|&part| self.polygon(polygons, part as usize));
    }

    fn polygon(&mut self, polygons: &Polygons, part: usize) {
        let vertices = &polygons.vertices;
        self.passed.clear();
        self.ring(polygons, vertices.shell_starts[part], EAST);
        let starts = vertices.hole_starts.get(part);
        if self.passed.len() < starts.len() {
            // Clearing would cost as much as the largest polygon so far, each time.
            if self.known.capacity() > 4 * starts.len() + 64 {
                self.known = FxHashSet::default();
            }
            self.known.clear();
            self.known.reserve(starts.len());
            for &start in starts {
                self.known.extend(self.passed.drain(..));
                if !self.known.contains(&start) {
                    self.ring(polygons, start, SOUTH);
                }
            }
        }
        self.feature.polygons.push(self.feature.rings.len() - 1);
    }

    fn ring(&mut self, Polygons { vertices, kept, .. }: &Polygons, start: Vertex, heading: usize) {
        let Feature { points, rings, area, perimeter, .. } = &mut self.feature;
        let first = points.len();
        points.push(position(&vertices.bricks, start));
        follow(&vertices.bricks, start, heading, |step| {
            points.push(step.position);
            // Pushed and taken back, since a branch here would be mispredicted.
            self.passed.push(step.vertex);
            let other_turn = (step.arrival != WEST) | (step.departure != SOUTH);
            self.passed.truncate(self.passed.len() - usize::from(other_turn));
        });

        for edge in points[first..].windows(2) {
            let ([x, y], [next_x, next_y]) = (edge[0], edge[1]);
            // Partial sums may wrap; the total is the area, which fits.
            *area = area.wrapping_add_signed(i64::from(x) * (i64::from(next_y) - i64::from(y)));
            *perimeter += u64::from(x.abs_diff(next_x) + y.abs_diff(next_y));
        }
        if let Some(kept) = kept {
            points.truncate(first);
            follow(&vertices.bricks, start, heading, |step| {
                points.extend(step.vertex.is_in(kept).then_some(step.position))
            });
            points.push(points[first]);
        }
        rings.push(points.len());
    }
}

impl std::fmt::Debug for Polygons {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Polygons")
            .field("frame", &self.frame)
            .field("grouping", &self.grouping)
            .finish_non_exhaustive()
    }
}
