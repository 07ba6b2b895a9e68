//! Where to cut one feature.
//!
//! A *cell* is a block or half of one, and so a range of Morton codes. The range that holds the
//! feature is halved until each cell has few enough of its vertices.

use std::ops::Range;

use super::{Cuts, Feature};
use crate::linear::Entry;
use crate::{Block, brick};

/// Below this limit, a block cannot have a smaller one on each of its sides. Cuts would spread from
/// neighbour to neighbour until all are pixels, so they start as that.
pub(super) const LEAST_FOR_BLOCKS: u64 = 9;

pub(super) struct Cells {
    /// For each vertex, the Morton code of a pixel at it.
    loads: Vec<u64>,
    /// The first and the last code of the feature's pixels.
    extent: [u64; 2],
    /// The feature's pieces, if it is to be cut into pixels.
    pieces: Option<Vec<Entry>>,
    /// The code at which each cell starts, in order.
    starts: Vec<u64>,
}

fn code_of([x, y]: [u32; 2]) -> u64 {
    Block::at(x, y, 0).span().start
}

/// The pixel on the right of the start of an edge, which is the feature's own if the edge is exact.
fn pixel_beside([x, y]: [u32; 2], [next_x, next_y]: [u32; 2]) -> [u32; 2] {
    let is_west = next_y > y && next_x <= x || next_y <= y && next_x < x;
    let is_north = next_y < y || next_y == y && next_x < x;
    [x.saturating_sub(is_west.into()), y.saturating_sub(is_north.into())]
}

/// The codes of a piece's pixels, if it is a brick, each with its bit.
fn pixels(piece: Entry) -> impl Iterator<Item = (u64, u32)> {
    let start = piece.block.span().start;
    brick::bits(piece.mask).map(move |bit| (start + code_of(brick::position(bit)), bit))
}

impl Cells {
    /// `None` if the feature has at most `most` vertices. Any pixel corner on an edge along a cut
    /// counts as one, since the tile across may need it.
    pub(super) fn for_outline(feature: &Feature, most: u64, cuts: Cuts) -> Option<Self> {
        let rings = || feature.polygons().flat_map(|polygon| polygon.rings());
        let shells = feature.polygons().filter_map(|polygon| polygon.rings().next());
        let along_cuts = shells.flat_map(|ring| ring.windows(2));
        let along_cuts = Vec::from_iter(along_cuts.filter(|own| cuts.holds_edge(own[0], own[1])));
        let length =
            |edge: &[[u32; 2]]| edge[0][0].abs_diff(edge[1][0]) + edge[0][1].abs_diff(edge[1][1]);
        let reserved: u64 = along_cuts.iter().map(|edge| u64::from(length(edge)) - 1).sum();
        if feature.vertex_count() as u64 + reserved <= most {
            return None;
        }

        let mut loads = Vec::new();
        for ring in rings() {
            // The first edge counts twice, for the point that closes the ring.
            let edges = ring.windows(2).chain([&ring[..2]]);
            loads.extend(edges.map(|edge| code_of(pixel_beside(edge[0], edge[1]))));
        }
        for edge in along_cuts {
            let [from, to] = [edge[0], edge[1]];
            let point = |step: u32| {
                let along = |start: u32, end: u32| {
                    if start < end { start + step } else { start.saturating_sub(step).max(end) }
                };
                [along(from[0], to[0]), along(from[1], to[1])]
            };
            loads.extend((1..length(edge)).map(|step| code_of(pixel_beside(point(step), to))));
        }
        let pieces = (most < LEAST_FOR_BLOCKS).then(Vec::new);
        Some(Self { loads, extent: [u64::MAX, 0], pieces, starts: Vec::new() })
    }

    /// Is told of each of the feature's pieces, before it is divided.
    #[inline]
    pub(super) fn cover(&mut self, piece: Entry) {
        let span = piece.block.span();
        let mut reach =
            |code: u64| self.extent = [self.extent[0].min(code), self.extent[1].max(code)];
        if piece.mask == brick::FULL {
            [span.start, span.end - 1].into_iter().for_each(reach);
        } else {
            pixels(piece).for_each(|(code, _)| reach(code));
        }
        if let Some(pieces) = &mut self.pieces {
            pieces.push(piece);
        }
    }

    /// Chooses the cells. The feature has pixels in at least two.
    pub(super) fn divide(&mut self, most: u64) {
        if let Some(pieces) = self.pieces.take() {
            for piece in pieces {
                match piece.mask {
                    brick::FULL => self.starts.extend(piece.block.span()),
                    _ => self.starts.extend(pixels(piece).map(|(code, _)| code)),
                }
            }
            return self.starts.sort_unstable();
        }
        let mut loads = std::mem::take(&mut self.loads);
        loads.sort_unstable();
        let [first, last] = self.extent;
        let size = 1 << (u64::BITS - (first ^ last).leading_zeros());
        let start = first & !(size - 1);
        // Cutting adds vertices, to the feature itself and to any neighbour that is cut.
        self.halve(start..start + size, &loads, (most - most / 4) as usize);
    }

    fn halve(&mut self, codes: Range<u64>, loads: &[u64], most: usize) {
        let middle = codes.start.midpoint(codes.end);
        let (before, after) = loads.split_at(loads.partition_point(|&code| code < middle));
        for (half, loads) in [(codes.start..middle, before), (middle..codes.end, after)] {
            if loads.len() > most && half.end - half.start > 1 {
                self.halve(half, loads, most);
            } else {
                self.starts.push(half.start);
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    fn cell_at(&self, code: u64) -> u32 {
        self.starts.partition_point(|&start| start <= code).saturating_sub(1) as u32
    }

    /// Gives the parts of a piece that lie in each cell, with the cell's number as their label.
    pub(super) fn share_out(&self, piece: Entry, give: &mut impl FnMut(Entry)) {
        let span = piece.block.span();
        let label = self.cell_at(span.start);
        if self.starts.get(label as usize + 1).is_none_or(|&next| next >= span.end) {
            give(Entry { label, ..piece });
        } else if piece.block.level() > brick::LEVEL {
            for block in piece.block.children().into_iter().flatten() {
                self.share_out(Entry { block, ..piece }, give);
            }
        } else {
            for (code, bit) in pixels(piece) {
                give(Entry { mask: 1 << bit, label: self.cell_at(code), ..piece });
            }
        }
    }
}
