//! Simplification that keeps a coverage whole.
//!
//! Vertices are removed from arcs one at a time, the least telling first, as by Visvalingam and
//! Whyatt. One goes only if the original boundary stays within the tolerance of the new edge, and
//! no other vertex lies in the triangle that it cuts off. Then no edge can cross the new one, and
//! so the map keeps its topology.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::arcs::Arcs;
use super::survivors::{Survivors, cross};
use super::vertices::{EAST, NORTH, SOUTH, VertexBrick, WEST};
use super::walk::advance;
use crate::Frame;

/// Arcs that free each other in turn could go on for as many rounds as there are arcs.
const MAX_ROUNDS: u32 = 64;

/// For each vertex brick, the vertices that stay.
pub(super) fn simplify(bricks: &[VertexBrick], frame: Frame, tolerance: f64) -> Vec<u64> {
    let (arcs, survivors) = rayon::join(|| Arcs::new(bricks, frame), || Survivors::new(bricks));
    let mut open = arcs.spans.clone();
    let links = vec![Link { next: 1, is_too_far: false }; arcs.points.len()];
    let mut simplifier =
        Simplifier { bricks, arcs, survivors, links, tolerance, shortcuts: FxHashSet::default() };
    for round in 0..MAX_ROUNDS {
        let greatest_area = if round < 3 { 1 << (2 * round) } else { i64::MAX };
        let mut has_removed = false;
        open.retain(|arc| {
            let (removed, is_open) = simplifier.sweep(arc.clone(), greatest_area);
            has_removed |= removed;
            is_open
        });
        if round >= 3 && !has_removed {
            break;
        }
    }
    simplifier.survivors.points
}

#[derive(Clone, Copy)]
struct Link {
    /// How far on in the arc the next surviving vertex is.
    next: u32,
    /// Whether removing it broke the tolerance, with the neighbours that it has now.
    is_too_far: bool,
}

struct Simplifier<'a> {
    bricks: &'a [VertexBrick],
    arcs: Arcs,
    survivors: Survivors,
    links: Vec<Link>,
    tolerance: f64,
    /// The ends of the arcs that have become one edge.
    shortcuts: FxHashSet<[[u32; 2]; 2]>,
}

impl Simplifier<'_> {
    fn next(&self, index: usize) -> usize {
        index + self.links[index].next as usize
    }

    /// Removes vertices of an arc, but never two neighbours, so that edges grow evenly. Says whether
    /// any went, and whether any may go later.
    fn sweep(&mut self, arc: Range<usize>, greatest_area: i64) -> (bool, bool) {
        let (mut before, last) = (arc.start, arc.end - 1);
        let (mut has_removed, mut is_open) = (false, false);
        while before < last && self.next(before) < last {
            let own = self.next(before);
            let after = self.next(own);
            let triangle = [before, own, after].map(|index| self.arcs.points[index]);
            let area = cross(triangle[0], triangle[1], triangle[2]).abs();
            if area <= greatest_area && !self.links[own].is_too_far {
                self.links[own].is_too_far =
                    !is_within(&self.arcs.points[before..=after], self.tolerance);
                // By Pick's theorem, a triangle of half a pixel holds no other pixel corner.
                let vertex = self.arcs.vertices[own];
                let is_blocked =
                    || area > 1 && self.survivors.any_in(triangle, vertex, self.tolerance);
                if !self.links[own].is_too_far
                    && !is_blocked()
                    && self.claim_edge(&arc, before, after)
                {
                    self.survivors.remove(vertex);
                    self.links[before] = Link { next: (after - before) as u32, is_too_far: false };
                    self.links[after].is_too_far = false;
                    (before, has_removed) = (after, true);
                    continue;
                }
            }
            is_open |= !self.links[own].is_too_far;
            before = own;
        }
        (has_removed, is_open || has_removed)
    }

    /// Whether an edge between two vertices of an arc would be a new one. A second would flatten
    /// the ring that the two make.
    fn claim_edge(&mut self, arc: &Range<usize>, before: usize, after: usize) -> bool {
        let (first, last) = (arc.start, arc.end - 1);
        let (start, from, to) =
            (self.arcs.vertices[first], self.arcs.points[first], self.arcs.points[last]);
        if from == to {
            return self.next(self.next(self.next(first))) != last;
        }
        if (before, after) != (first, last) {
            return true;
        }
        let heading = match (from[0] == to[0], from[1] == to[1]) {
            (true, _) => Some(if from < to { SOUTH } else { NORTH }),
            (_, true) => Some(if from < to { EAST } else { WEST }),
            _ => None,
        };
        let is_there = heading.is_some_and(|heading| {
            self.bricks[start.brick as usize].leaving(heading) >> start.point & 1 == 1
                && advance(self.bricks, start, heading) == self.arcs.vertices[last]
        });
        !is_there && self.shortcuts.insert([from.min(to), from.max(to)])
    }
}

/// Whether a path stays within a distance of the segment between its ends.
fn is_within(path: &[[u32; 2]], distance: f64) -> bool {
    let (start, end) = (path[0], path[path.len() - 1]);
    let offset =
        |from: [u32; 2], to: [u32; 2]| [0, 1].map(|k| f64::from(to[k]) - f64::from(from[k]));
    let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
    let (along, limit) = (offset(start, end), distance * distance);
    path[1..path.len() - 1].iter().all(|&point| {
        let (from_start, from_end) = (offset(start, point), offset(end, point));
        if dot(from_start, along) <= 0.0 {
            dot(from_start, from_start) <= limit
        } else if dot(from_end, along) >= 0.0 {
            dot(from_end, from_end) <= limit
        } else {
            (cross(start, end, point) as f64).powi(2) <= limit * dot(along, along)
        }
    })
}
