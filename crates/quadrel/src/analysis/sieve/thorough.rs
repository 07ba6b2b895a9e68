//! The sieve by [`SieveRule::Thorough`](super::SieveRule::Thorough).
//!
//! The rule finds components afresh in each round, but this works on the graph of the original
//! ones. One that is large, or part of a large one, stays so. So each small one decides once, in
//! the round after a neighbour first became large, and a round looks only at those.
//!
//! Doubt spreads in the same rounds. A small open node may really be large, so it is unknown from
//! the start, and so is each node that an unknown one could reach before a large one does. And a
//! large set is *exposed* if it is open or touches an unknown node: two such sets with one label
//! may really be one, so a node is unknown too if that could change its choice.

use std::cmp::Reverse;

use super::{Doubts, Edge, Graph, Merge, NEVER};
use crate::groups::Groups;
use crate::neighbors::UnionFind;

/// Lets the large nodes take in the small ones that can change, round by round. What an earlier
/// solution has settled happens again in its round, and so do its `merges`, which are in order.
pub(super) fn solve(graph: &mut Graph, mut edges: Vec<Edge>, mut merges: &[Merge]) -> Doubts {
    let mut rounds = Rounds::new(graph, &edges);
    let mut settled = rounds.nodes_in(State::Settled);
    settled.sort_by_key(|&node| Reverse(rounds.graph.large_from[node as usize]));
    let mut newly_large = rounds.nodes_in(State::Large);
    let mut newly_unknown = rounds.nodes_in(State::Unknown);

    while newly_large.len() + newly_unknown.len() + settled.len() + merges.len() > 0 {
        rounds.round += 1;
        let round = rounds.round;
        rounds.expose_neighbors_of(&newly_unknown);
        newly_unknown = rounds.doubt_neighbors_of(&newly_unknown);

        let mut decided = rounds.decide_beside(&newly_large, &mut newly_unknown);
        let is_due = |node: &mut u32| rounds.graph.large_from[*node as usize] == round;
        decided.extend(std::iter::from_fn(|| settled.pop_if(is_due)));
        newly_large = rounds.merge(decided);
        let (due, later) = merges.split_at(merges.partition_point(|merge| merge.round <= round));
        due.iter().for_each(|merge| rounds.join(merge.ends));
        merges = later;

        // Whatever label these choose, the neighbours that have it become large with them.
        let taken_along = rounds.doubt_neighbors_of(&newly_unknown);
        newly_unknown.extend(taken_along);
    }

    let mut specks = rounds.nodes_in(State::Small);
    specks.retain(|&node| rounds.graph.can_change[node as usize]);
    let is_unknown: Vec<bool> = rounds.states.iter().map(|&own| own == State::Unknown).collect();
    edges.retain(|edge| edge.ends.iter().any(|&node| is_unknown[node as usize]));
    Doubts { is_unknown, edges, merges: rounds.merges.unwrap_or_default(), specks }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Small,
    Large,
    Unknown,
    /// Its label is known, and so is the round in which it will become large.
    Settled,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Neighbor {
    node: u32,
    /// The unit edges shared with it.
    length: u64,
}

/// The nodes, and what has become of each.
struct Rounds<'a> {
    graph: &'a mut Graph,
    neighbors: Groups<Neighbor>,
    states: Vec<State>,
    /// The sets of nodes that are now one component.
    merged: UnionFind,
    /// By the root of a set.
    is_exposed: Vec<bool>,
    /// Each join of two sets so far, if any node is open.
    merges: Option<Vec<Merge>>,
    round: u32,
}

impl<'a> Rounds<'a> {
    fn new(graph: &'a mut Graph, edges: &[Edge]) -> Self {
        let both_ways = edges.iter().flat_map(|&Edge { ends: [a, b], measure: length }| {
            [(a, Neighbor { node: b, length }), (b, Neighbor { node: a, length })]
        });
        let state = |(&large_from, &is_open): (&u32, &bool)| match large_from {
            0 => State::Large,
            NEVER if is_open => State::Unknown,
            NEVER => State::Small,
            _ => State::Settled,
        };
        Self {
            neighbors: Groups::new(graph.len(), both_ways),
            states: graph.large_from.iter().zip(&graph.is_open).map(state).collect(),
            merged: UnionFind::new(graph.len()),
            is_exposed: graph.is_open.clone(),
            merges: graph.is_open.contains(&true).then(Vec::new),
            round: 0,
            graph,
        }
    }

    fn nodes_in(&self, state: State) -> Vec<u32> {
        (0..).zip(&self.states).filter_map(|(node, &own)| (own == state).then_some(node)).collect()
    }

    /// The small nodes that touch any of these, each once.
    fn small_neighbors_of(&self, nodes: &[u32]) -> Vec<u32> {
        let neighbors = nodes.iter().flat_map(|&node| self.neighbors.get(node as usize));
        let mut found: Vec<u32> = neighbors.map(|neighbor| neighbor.node).collect();
        found.retain(|&other| self.states[other as usize] == State::Small);
        found.sort_unstable();
        found.dedup();
        found
    }

    fn expose_neighbors_of(&mut self, unknown: &[u32]) {
        for neighbor in unknown.iter().flat_map(|&node| self.neighbors.get(node as usize)) {
            self.is_exposed[self.merged.find(neighbor.node) as usize] = true;
        }
    }

    /// Makes the small neighbours of these nodes unknown, and returns them.
    fn doubt_neighbors_of(&mut self, unknown: &[u32]) -> Vec<u32> {
        let found = self.small_neighbors_of(unknown);
        for &node in &found {
            self.states[node as usize] = State::Unknown;
        }
        found
    }

    /// Gives a label to each small neighbour of these nodes that can change, and returns those.
    /// None counts as large until all have chosen, so their order does not matter.
    fn decide_beside(&mut self, large: &[u32], newly_unknown: &mut Vec<u32>) -> Vec<u32> {
        let mut deciding = self.small_neighbors_of(large);
        let mut scratch = Vec::new();
        deciding.retain(|&node| {
            if !self.graph.can_change[node as usize] {
                return false;
            }
            let choice = self.label_of_longest_border(node, &mut scratch);
            if let Some(label) = choice {
                self.graph.labels[node as usize] = label;
            } else {
                self.states[node as usize] = State::Unknown;
                newly_unknown.push(node);
            }
            choice.is_some()
        });
        deciding
    }

    /// The label of the large set with which a node shares the longest border, or on a tie the
    /// lowest. It is `None` if exposed sets of another label could win together.
    #[inline(always)]
    fn label_of_longest_border(&self, small: u32, sets: &mut Vec<Neighbor>) -> Option<u32> {
        // Neighbours that have merged count as one. Under their root's number they sort together.
        sets.clear();
        for &Neighbor { node, length } in self.neighbors.get(small as usize) {
            if self.states[node as usize] == State::Large {
                sets.push(Neighbor { node: self.merged.find(node), length });
            }
        }
        sets.sort_unstable();
        let label = |set: &Neighbor| self.graph.labels[set.node as usize];
        let rank = |parts: &[Neighbor]| {
            (parts.iter().map(|part| part.length).sum::<u64>(), Reverse(label(&parts[0])))
        };
        let best = sets.chunk_by(|a, b| a.node == b.node).map(rank).max()?;
        let (_, Reverse(winner)) = best;

        sets.retain(|set| self.is_exposed[set.node as usize] && label(set) != winner);
        sets.sort_unstable_by_key(label);
        let is_sure = sets.chunk_by(|a, b| label(a) == label(b)).all(|rival| rank(rival) < best);
        is_sure.then_some(winner)
    }

    /// Joins each node that has decided to all its neighbours of its new label. It is large now,
    /// and so are they. Returns all those that were not before.
    fn merge(&mut self, decided: Vec<u32>) -> Vec<u32> {
        decided.iter().for_each(|&node| self.make_large(node));
        let mut taken_along = Vec::new();
        for &node in &decided {
            for index in 0..self.neighbors.get(node as usize).len() {
                let other = self.neighbors.get(node as usize)[index].node;
                if self.graph.labels[other as usize] != self.graph.labels[node as usize] {
                    continue;
                }
                if self.states[other as usize] == State::Small {
                    self.make_large(other);
                    taken_along.push(other);
                }
                if self.states[other as usize] == State::Large {
                    self.join([node, other]);
                }
            }
        }
        [decided, taken_along].concat()
    }

    fn make_large(&mut self, node: u32) {
        self.states[node as usize] = State::Large;
        self.graph.large_from[node as usize] = self.round;
    }

    #[inline(always)]
    fn join(&mut self, ends: [u32; 2]) {
        let [a, b] = ends.map(|node| self.merged.find(node));
        if a != b {
            self.merged.join(a, b);
            self.is_exposed[a.min(b) as usize] |= self.is_exposed[a.max(b) as usize];
            if let Some(merges) = &mut self.merges {
                merges.push(Merge { round: self.round, ends });
            }
        }
    }
}
