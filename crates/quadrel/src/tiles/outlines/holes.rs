//! Gives exact holes the starts and the order that they have in the whole raster.
//!
//! There, a hole starts at the first vertex at which it turns from west to south, and holes come in
//! the order of their starts. "First" is the order in which the net of a tree visits its crossings,
//! which depends on where a tile lies.

use std::cmp::Ordering;
use std::ops::Range;

use crate::Feature;

type Point = [u32; 2];

/// Puts the holes of each polygon in order.
pub(super) fn put_in_order(feature: &mut Feature) {
    let Feature { points, rings, polygons, .. } = feature;
    for polygon in polygons.windows(2) {
        let ends = &mut rings[polygon[0] + 1..=polygon[1]];
        for hole in ends.windows(2) {
            start_at_first_turn(&mut points[hole[0]..hole[1]]);
        }
        let starts = &ends[..ends.len() - 1];
        if !starts.is_sorted_by(|&a, &b| net_order(points[a], points[b]).is_le()) {
            sort(points, ends);
        }
    }
}

fn start_at_first_turn(ring: &mut [Point]) {
    let count = ring.len() - 1;
    let turns = (0..count).filter(|&index| {
        let before = ring[if index == 0 { count - 1 } else { index - 1 }];
        (before[0] > ring[index][0]) & (ring[index + 1][1] > ring[index][1])
    });
    if let Some(start @ 1..) = turns.min_by(|&a, &b| net_order(ring[a], ring[b])) {
        ring[..count].rotate_left(start);
        ring[count] = ring[0];
    }
}

/// Sorts the rings that lie between `ends` by their starts.
fn sort(points: &mut [Point], ends: &mut [usize]) {
    let mut holes: Vec<Range<usize>> = ends.windows(2).map(|hole| hole[0]..hole[1]).collect();
    holes.sort_by(|a, b| net_order(points[a.start], points[b.start]));
    let first = ends[0];
    let mut sorted = Vec::with_capacity(ends[holes.len()] - first);
    for (hole, end) in holes.into_iter().zip(&mut ends[1..]) {
        sorted.extend_from_slice(&points[hole]);
        *end = first + sorted.len();
    }
    points[first..first + sorted.len()].copy_from_slice(&sorted);
}

/// The net goes in Z order, but takes the line between two blocks after the first and before the
/// second. So two crossings part at the highest bit in which either they differ, or the pixels just
/// before them do. The points of one crossing are in row-major order.
#[inline]
fn net_order(a: Point, b: Point) -> Ordering {
    let parting = |axis: usize| {
        let [a, b] = [a[axis], b[axis]].map(|at| u64::from(at & !7));
        ((a ^ b) | (a.wrapping_sub(1) ^ b.wrapping_sub(1))).leading_zeros()
    };
    if parting(1) <= parting(0) { [a[1], a[0]].cmp(&[b[1], b[0]]) } else { a[0].cmp(&b[0]) }
}
