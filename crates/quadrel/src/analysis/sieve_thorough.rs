//! The sieve by [`SieveRule::Thorough`](super::SieveRule::Thorough).
//!
//! The rule finds components afresh in each round, but this works on the graph of the original
//! ones. One that is large, or part of a large one, stays so. So each small one decides once, in
//! the round after a neighbour first became large, and a round looks only at those.

use std::cmp::Reverse;

use crate::groups::Groups;
use crate::neighbors::{Segments, UnionFind};

/// Lets the large components take in the small ones that can change, round by round. Returns how
/// many of those are never reached. The lists are by component.
pub(super) fn grow_large(
    segments: &Segments<'_>,
    is_large: Vec<bool>,
    can_change: &[bool],
    labels: &mut [u32],
) -> usize {
    let neighbors = neighbor_lists(segments, &is_large);
    let merged = UnionFind::new(labels.len());
    let mut newly_large: Vec<u32> = (0..)
        .zip(&is_large)
        .filter_map(|(component, &is_large)| is_large.then_some(component))
        .collect();
    let mut graph = Graph { neighbors, merged, is_large, can_change, labels };

    let mut scratch = Vec::new();
    while !newly_large.is_empty() {
        let deciding = graph.small_neighbors_of(&newly_large);
        // None of them counts as large until all have chosen, so their order does not matter.
        for &small in &deciding {
            if let Some(label) = graph.label_of_longest_border(small, &mut scratch) {
                graph.labels[small as usize] = label;
            }
        }
        graph.merge(&deciding, &mut newly_large);
    }
    let is_left = |&(&is_large, &can_change): &(&bool, &bool)| can_change && !is_large;
    graph.is_large.iter().zip(can_change).filter(is_left).count()
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Neighbor {
    component: u32,
    /// The unit edges shared with it.
    length: u64,
}

/// By component, its neighbours. Borders between two large ones decide nothing, and are left out.
fn neighbor_lists(segments: &Segments<'_>, is_large: &[bool]) -> Groups<Neighbor> {
    let borders =
        segments.borders(|component| !is_large[component as usize], |component| component);
    let both_ways = borders.iter().flat_map(|border| {
        let [a, b] = border.groups;
        let neighbor = |component| Neighbor { component, length: border.length };
        [(a, neighbor(b)), (b, neighbor(a))]
    });
    Groups::new(is_large.len(), both_ways)
}

/// The original components, and what has become of each.
struct Graph<'a> {
    neighbors: Groups<Neighbor>,
    /// Those that are now one component.
    merged: UnionFind,
    is_large: Vec<bool>,
    can_change: &'a [bool],
    labels: &'a mut [u32],
}

impl Graph<'_> {
    /// The small components that can change and touch any of these, each once.
    fn small_neighbors_of(&self, components: &[u32]) -> Vec<u32> {
        let mut found: Vec<u32> = components
            .iter()
            .flat_map(|&component| self.neighbors.get(component as usize))
            .map(|neighbor| neighbor.component)
            .collect();
        found.retain(|&other| !self.is_large[other as usize] && self.can_change[other as usize]);
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The label of the large neighbour with which a component shares the longest border, or on a
    /// tie the lowest. `large` is scratch space.
    #[inline(always)]
    fn label_of_longest_border(&self, small: u32, large: &mut Vec<Neighbor>) -> Option<u32> {
        // Neighbours that have merged count as one. Under their root's number they sort together.
        large.clear();
        for &Neighbor { component, length } in self.neighbors.get(small as usize) {
            if self.is_large[component as usize] {
                large.push(Neighbor { component: self.merged.find(component), length });
            }
        }
        large.sort_unstable();

        let ranks = large.chunk_by(|a, b| a.component == b.component).map(|parts| {
            let length: u64 = parts.iter().map(|part| part.length).sum();
            (length, Reverse(self.labels[parts[0].component as usize]))
        });
        ranks.max().map(|(_, Reverse(label))| label)
    }

    /// Joins each component that has decided to all its neighbours of its new label. It is large
    /// now, and so are they. Sets `newly_large` to all those that were not before.
    fn merge(&mut self, decided: &[u32], newly_large: &mut Vec<u32>) {
        for &component in decided {
            self.is_large[component as usize] = true;
        }
        decided.clone_into(newly_large);
        for &component in decided {
            for neighbor in self.neighbors.get(component as usize) {
                let other = neighbor.component;
                if self.labels[other as usize] != self.labels[component as usize] {
                    continue;
                }
                self.merged.join(component, other);
                if !self.is_large[other as usize] {
                    self.is_large[other as usize] = true;
                    newly_large.push(other);
                }
            }
        }
    }
}
