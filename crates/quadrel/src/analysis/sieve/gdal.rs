//! The sieve by [`SieveRule::Gdal`](super::SieveRule::Gdal).
//!
//! An open neighbour may yet grow, so a node's pointer is known only if the node is closed, and has
//! just one *candidate*: an open neighbour, or its largest closed one if no open one is larger.

use std::hint::select_unpredictable;

use super::{Doubts, Edge, Graph};

/// Where the pointers from a node lead.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Label(u32),
    /// Nowhere, or round in a circle.
    Stays,
    Unknown,
}

/// Gives each node that can change the label at the end of its path of largest neighbours.
pub(super) fn solve(graph: &mut Graph, mut candidates: Vec<Edge>) -> Doubts {
    let start = |node: usize| match (graph.can_change[node], graph.is_open[node]) {
        (false, _) => Outcome::Label(graph.labels[node]),
        (true, true) => Outcome::Unknown,
        (true, false) => Outcome::Stays,
    };
    let mut outcomes: Vec<Outcome> = (0..graph.len()).map(start).collect();
    let mut pointers = vec![None; graph.len()];
    for own in candidates.chunk_by(|a, b| a.ends[0] == b.ends[0]) {
        let [node, neighbor] = own[0].ends;
        if own.len() > 1 {
            outcomes[node as usize] = Outcome::Unknown;
        } else if !graph.is_open[node as usize] {
            pointers[node as usize] = Some(neighbor);
        }
    }
    let is_alone = |node: usize| outcomes[node] == Outcome::Stays && pointers[node].is_none();
    let specks = (0..graph.len() as u32).filter(|&node| is_alone(node as usize)).collect();

    follow(pointers, &mut outcomes);
    for (node, &outcome) in outcomes.iter().enumerate() {
        if let Outcome::Label(label) = outcome {
            graph.labels[node] = label;
            graph.can_change[node] = false;
        }
    }
    let is_unknown: Vec<bool> = outcomes.iter().map(|&own| own == Outcome::Unknown).collect();
    candidates.retain(|edge| is_unknown[edge.ends[0] as usize]);
    Doubts { is_unknown, edges: candidates, merges: Vec::new(), specks }
}

/// Gives each node that has a pointer the outcome at the end of its path.
fn follow(mut pointers: Vec<Option<u32>>, outcomes: &mut [Outcome]) {
    let mut path = Vec::new();
    for start in 0..pointers.len() {
        // A pointer is removed as it is followed. So a path ends at a node that never had one, or
        // on an earlier path, whose outcome is known, or on itself, and then it stays.
        let mut end = start;
        while let Some(next) = pointers[end].take() {
            path.push(end);
            end = next as usize;
        }
        for node in path.drain(..) {
            outcomes[node] = outcomes[end];
        }
    }
}

/// How good a neighbour is. The greatest wins: the largest area, and then the earliest contact.
/// No neighbour has the rank 0, since its area is at least 1.
///
/// ```text
///  127          64 63            0
/// ┌───────────────┬───────────────┐
/// │     area      │  !scan time   │
/// └───────────────┴───────────────┘
/// ```
#[inline(always)]
fn rank(graph: &Graph, edge: Edge) -> u128 {
    u128::from(graph.areas[edge.ends[1] as usize]) << 64 | u128::from(!edge.measure)
}

/// What the edges so far say of each node's neighbours.
pub(super) struct Neighbors<'a> {
    graph: &'a Graph,
    /// By node, its best closed neighbour.
    best: Vec<Best>,
    to_open: Vec<Edge>,
}

/// A neighbour, with its [`rank`] in two halves, since 128 bits would be padded to 256.
#[derive(Clone, Copy, Default)]
struct Best {
    rank: [u64; 2],
    neighbor: u32,
}

impl<'a> Neighbors<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self { graph, best: vec![Best::default(); graph.len()], to_open: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, edge: Edge) {
        let [node, neighbor] = edge.ends;
        if !self.graph.is_open[neighbor as usize] {
            let held = &mut self.best[node as usize];
            let new_rank = rank(self.graph, edge);
            let new = Best { rank: bytemuck::cast(new_rank), neighbor };
            *held = select_unpredictable(new_rank > bytemuck::cast(held.rank), new, *held);
        } else if self.graph.can_change[node as usize] {
            self.to_open.push(edge);
        }
    }

    /// An edge to each candidate of each node that can change. Those of one node are together.
    pub(super) fn into_candidates(mut self) -> Vec<Edge> {
        self.to_open.sort_unstable();
        self.to_open.dedup_by_key(|edge| edge.ends);

        let mut to_open = self.to_open.into_iter().peekable();
        let mut candidates = Vec::with_capacity(self.best.len());
        for (node, best) in (0..).zip(self.best) {
            let mut open_rank = 0;
            while let Some(edge) = to_open.next_if(|edge| edge.ends[0] == node) {
                open_rank = open_rank.max(rank(self.graph, edge));
                candidates.push(edge);
            }
            let closed_rank: u128 = bytemuck::cast(best.rank);
            if closed_rank > open_rank && self.graph.can_change[node as usize] {
                let measure = !(closed_rank as u64);
                candidates.push(Edge { ends: [node, best.neighbor], measure });
            }
        }
        candidates
    }
}
