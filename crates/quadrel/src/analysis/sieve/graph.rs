//! The components that a sieve works on, and what it has to say of them.

use serde::{Deserialize, Serialize};

use super::gdal::Neighbors;
use super::{SieveRule, gdal, thorough};
use crate::Value;
use crate::neighbors::{Contact, Segments};

/// The round in which a component becomes large, if none is known.
pub(crate) const NEVER: u32 = u32::MAX;

/// The components, or *nodes*, with an item for each in every list.
#[derive(Default)]
pub(crate) struct Graph {
    /// They sort as the values do. Solving leaves the new ones here.
    pub labels: Vec<u32>,
    pub areas: Vec<u64>,
    pub can_change: Vec<bool>,
    pub is_open: Vec<bool>,
    /// The round of the thorough rule from which it is part of a large component.
    pub large_from: Vec<u32>,
}

/// Two nodes that touch.
///
/// For the thorough rule there is one for each pair, and `measure` is the length of their border.
/// For GDAL's, the first node may point at the second, and `measure` is when a scan meets them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Edge {
    pub ends: [u32; 2],
    pub measure: u64,
}

/// Two large nodes that are one component from a round of the thorough rule on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Merge {
    pub round: u32,
    pub ends: [u32; 2],
}

/// What is left when a graph has been solved as far as it can be.
pub(crate) struct Doubts {
    /// By node, whether its label depends on open nodes. It then has its old one still.
    pub is_unknown: Vec<bool>,
    /// The edges that may yet decide about those.
    pub edges: Vec<Edge>,
    /// In order of their rounds. There are none unless a node is open.
    pub merges: Vec<Merge>,
    /// The small nodes that are sure to stay, for want of a neighbour to join.
    pub specks: Vec<u32>,
}

impl Graph {
    /// The components of a map, none of which is open.
    pub(crate) fn of(
        segments: &Segments<'_>,
        min_area: u64,
        keep: impl FnMut(Value) -> bool,
    ) -> Self {
        let is_kept: Vec<bool> = segments.map.values().iter().copied().map(keep).collect();
        let (labels, areas) = rayon::join(|| segments.labels(), || segments.areas());
        let large_from = areas.iter().map(|&area| if area >= min_area { 0 } else { NEVER });
        let can_change =
            |(&label, &area): (&u32, &u64)| (area < min_area) & !is_kept[label as usize];
        Self {
            can_change: labels.iter().zip(&areas).map(can_change).collect(),
            is_open: vec![false; labels.len()],
            large_from: large_from.collect(),
            labels,
            areas,
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, label: u32, area: u64, is_kept: bool, large_from: u32) {
        self.labels.push(label);
        self.areas.push(area);
        self.can_change.push(large_from == NEVER && !is_kept);
        self.is_open.push(false);
        self.large_from.push(large_from);
    }

    pub(crate) fn len(&self) -> usize {
        self.labels.len()
    }

    /// Solves the graph that was made [`of`](Self::of) these segments.
    pub(crate) fn solve_segments(&mut self, segments: &Segments<'_>, rule: SieveRule) -> Doubts {
        match rule {
            SieveRule::Thorough => {
                // Borders between two large ones decide nothing.
                let is_small = |node: u32| self.large_from[node as usize] == NEVER;
                let borders = segments.borders(is_small, |node| node).into_iter();
                let edges = borders.map(|own| Edge { ends: own.groups, measure: own.length });
                thorough::solve(self, edges.collect(), &[])
            }
            SieveRule::Gdal => {
                let mut neighbors = Neighbors::new(self);
                let take = |contacts: Vec<Contact>| {
                    for Contact { components: [a, b], scan_time, .. } in contacts {
                        neighbors.add(Edge { ends: [a, b], measure: scan_time });
                        neighbors.add(Edge { ends: [b, a], measure: scan_time });
                    }
                };
                segments.fold_contacts(|node| self.can_change[node as usize], Vec::push, take);
                let candidates = neighbors.into_candidates();
                gdal::solve(self, candidates)
            }
        }
    }

    /// Solves a graph that was put together from what was left of others. A pair of nodes may
    /// have several edges.
    pub(crate) fn solve(
        &mut self,
        rule: SieveRule,
        mut edges: Vec<Edge>,
        merges: &[Merge],
    ) -> Doubts {
        if rule == SieveRule::Gdal {
            let mut neighbors = Neighbors::new(self);
            for edge in edges {
                neighbors.add(edge);
            }
            let candidates = neighbors.into_candidates();
            return gdal::solve(self, candidates);
        }
        for edge in &mut edges {
            edge.ends.sort_unstable();
        }
        edges.sort_unstable();
        edges.dedup_by(|next, kept| {
            let is_same_pair = next.ends == kept.ends;
            kept.measure += if is_same_pair { next.measure } else { 0 };
            is_same_pair
        });
        thorough::solve(self, edges, merges)
    }
}
