//! The vertices that simplification has not removed, and the search for one in a triangle.

use super::vertices::{Vertex, VertexBrick};
use crate::brick;

/// Twice the signed area of a triangle. It is exact, since a frame's area is at most 2^62.
#[inline(always)]
pub(super) fn cross(a: [u32; 2], b: [u32; 2], c: [u32; 2]) -> i64 {
    let from_a = |point: [u32; 2], axis: usize| i64::from(point[axis]) - i64::from(a[axis]);
    from_a(b, 0) * from_a(c, 1) - from_a(b, 1) * from_a(c, 0)
}

pub(super) struct Survivors {
    /// By vertex brick.
    pub points: Vec<u64>,
    /// The x and the index of each vertex brick, in row-major order.
    sorted: Vec<(u32, u32)>,
    /// The y of each row that has any, and where it starts in `sorted`. One more ends the last.
    rows: Vec<(u32, usize)>,
    row_of_brick: Vec<u32>,
}

impl Survivors {
    pub(super) fn new(bricks: &[VertexBrick]) -> Self {
        let mut order: Vec<(u32, u32, u32)> =
            (0..).zip(bricks).map(|(k, own)| (own.y, own.x, k)).collect();
        order.sort_unstable();
        let (mut rows, mut row_of_brick) = (Vec::new(), vec![0; bricks.len()]);
        for (place, &(y, _, index)) in order.iter().enumerate() {
            if rows.last().is_none_or(|&(last, _)| last != y) {
                rows.push((y, place));
            }
            row_of_brick[index as usize] = rows.len() as u32 - 1;
        }
        rows.push((u32::MAX, order.len()));
        let sorted = order.into_iter().map(|(_, x, index)| (x, index)).collect();
        Self { points: bricks.iter().map(|own| own.vertices).collect(), sorted, rows, row_of_brick }
    }

    pub(super) fn remove(&mut self, vertex: Vertex) {
        self.points[vertex.brick as usize] &= !(1 << vertex.point);
    }

    /// Whether any other lies in or on the triangle. Its apex is `vertex`, which is at most `reach`
    /// from the side between the other two corners.
    pub(super) fn any_in(&self, triangle: [[u32; 2]; 3], vertex: Vertex, reach: f64) -> bool {
        let [a, apex, b] = triangle;
        let [min, max] =
            [u32::min, u32::max].map(|pick| [0, 1].map(|k| pick(pick(a[k], b[k]), apex[k])));
        let is_inside = |point: [u32; 2]| {
            let sides = [cross(a, apex, point), cross(apex, b, point), cross(b, a, point)];
            (sides.iter().all(|&side| side >= 0) || sides.iter().all(|&side| side <= 0))
                && !triangle.contains(&point)
        };
        let mut first = self.row_of_brick[vertex.brick as usize] as usize;
        while first > 0 && self.rows[first - 1].0 + 7 >= min[1] {
            first -= 1;
        }
        self.rows[first..].windows(2).take_while(|pair| pair[0].0 <= max[1]).any(|pair| {
            let (y, row) = (pair[0].0, &self.sorted[pair[0].1..pair[1].1]);
            let [mut west, mut east] = [min[0], max[0]];
            // A long slanted triangle is a thin sliver of its box.
            if east - west > 16 && a[1] != b[1] {
                let ([ax, ay], [bx, by]) = (a.map(f64::from), b.map(f64::from));
                let ends = [f64::from(y) - reach, f64::from(y + 7) + reach]
                    .map(|y| ax + (y - ay) * (bx - ax) / (by - ay));
                west = west.max((ends[0].min(ends[1]) - reach - 1.0) as u32);
                east = east.min((ends[0].max(ends[1]) + reach + 2.0) as u32);
            }
            let near = row[row.partition_point(|&(x, _)| x + 7 < west)..].iter();
            west <= east
                && near.take_while(|&&(x, _)| x <= east).any(|&(x, index)| {
                    let span = |low: u32, high: u32, origin: u32| {
                        low.saturating_sub(origin)..(high - origin).min(7) + 1
                    };
                    let points = self.points[index as usize]
                        & brick::rectangle(span(west, east, x), span(min[1], max[1], y));
                    brick::bits(points)
                        .map(brick::position)
                        .any(|[dx, dy]| is_inside([x + dx, y + dy]))
                })
        })
    }
}
