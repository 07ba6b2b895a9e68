//! Boundaries cut at their junctions, so that each stretch is seen once and not from both sides.

use std::ops::Range;

use super::vertices::{Vertex, VertexBrick};
use super::walk::{advance, position, turn};
use crate::{Frame, brick};

/// The arcs that have a vertex between their ends. A ring with no junction starts anywhere.
#[derive(Default)]
pub(super) struct Arcs {
    pub vertices: Vec<Vertex>,
    pub points: Vec<[u32; 2]>,
    /// Each arc's place in those two.
    pub spans: Vec<Range<usize>>,
}

impl Arcs {
    /// The frame's corners count as junctions.
    pub(super) fn new(bricks: &[VertexBrick], frame: Frame) -> Self {
        let (width, height) = (frame.width(), frame.height());
        let of_frame = |own: &VertexBrick| {
            let corners = [[0, 0], [width, 0], [0, height], [width, height]].into_iter();
            let inside = corners.filter(|&[x, y]| [x / 8 * 8, y / 8 * 8] == [own.x, own.y]);
            inside.fold(0, |points, [x, y]| points | 1 << brick::bit(x, y))
        };
        let inner: Vec<u64> = bricks.iter().map(|own| own.corners() & !of_frame(own)).collect();
        let (mut arcs, mut unseen) = (Self::default(), inner.clone());
        for (index, own) in (0..).zip(bricks) {
            for heading in 0..4 {
                for point in brick::bits(own.leaving(heading) & !inner[index as usize]) {
                    arcs.add(bricks, Vertex { brick: index, point }, heading, &mut unseen);
                }
            }
        }
        for (index, own) in (0..).zip(bricks) {
            while let Some(point) = brick::bits(unseen[index as usize]).next() {
                unseen[index as usize] ^= 1 << point;
                let heading = (0..4).find(|&heading| own.leaving(heading) >> point & 1 == 1);
                arcs.add(bricks, Vertex { brick: index, point }, heading.unwrap_or(0), &mut unseen);
            }
        }
        arcs
    }

    /// Follows a boundary through corners that no arc has yet.
    fn add(
        &mut self,
        bricks: &[VertexBrick],
        start: Vertex,
        mut heading: usize,
        unseen: &mut [u64],
    ) {
        let (first, mut vertex) = (self.vertices.len(), advance(bricks, start, heading));
        if !vertex.is_in(unseen) {
            return;
        }
        self.vertices.extend([start, vertex]);
        while vertex.is_in(unseen) {
            unseen[vertex.brick as usize] ^= 1 << vertex.point;
            heading = turn(bricks, vertex, heading);
            vertex = advance(bricks, vertex, heading);
            self.vertices.push(vertex);
        }
        self.points.extend(self.vertices[first..].iter().map(|&own| position(bricks, own)));
        self.spans.push(first..self.vertices.len());
    }
}
