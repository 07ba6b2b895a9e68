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
pub(super) fn solve(graph: &mut Graph, edges: impl Iterator<Item = Edge>) -> Doubts {
    let mut candidates = candidates(graph, edges);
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

/// An edge to each candidate of each node that can change. Those of one node are together.
fn candidates(graph: &Graph, edges: impl Iterator<Item = Edge>) -> Vec<Edge> {
    // By node, the rank and the number of its best closed neighbour.
    let mut best = vec![(0, 0); graph.len()];
    let mut to_open = Vec::new();
    edges.for_each(|edge| {
        let [node, neighbor] = edge.ends;
        if !graph.is_open[neighbor as usize] {
            let held = &mut best[node as usize];
            let own = (rank(graph, edge), neighbor);
            *held = select_unpredictable(own.0 > held.0, own, *held);
        } else if graph.can_change[node as usize] {
            to_open.push(edge);
        }
    });
    to_open.sort_unstable();
    to_open.dedup_by_key(|edge| edge.ends);

    let mut to_open = to_open.into_iter().peekable();
    let mut candidates = Vec::new();
    for (node, (closed_rank, neighbor)) in (0..).zip(best) {
        let mut open_rank = 0;
        while let Some(edge) = to_open.next_if(|edge| edge.ends[0] == node) {
            open_rank = open_rank.max(rank(graph, edge));
            candidates.push(edge);
        }
        if closed_rank > open_rank && graph.can_change[node as usize] {
            candidates.push(Edge { ends: [node, neighbor], measure: !(closed_rank as u64) });
        }
    }
    candidates
}
