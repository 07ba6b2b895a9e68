//! Real-valued points as targets. An item is a position, with the ids of all the points at it.

use std::ops::Range;

use rayon::prelude::*;

use super::best::Best;
use super::hierarchy::{Bounds, Items, Query};
use crate::{Block, Frame};

#[derive(Clone)]
pub(super) struct Points {
    /// The largest block is laid over the points from here, with this many cells to a unit.
    origin: [f64; 2],
    scale: f64,
    positions: Vec<[f64; 2]>,
    /// The ids at each position, in ascending order, start at `starts`.
    ids: Vec<u32>,
    starts: Vec<u32>,
}

impl Points {
    pub(super) fn new(points: &[[f64; 2]]) -> Self {
        let boxes = points.iter().map(|&point| Bounds { min: point, max: point });
        let Bounds { min, max } =
            boxes.reduce(Bounds::union).unwrap_or(Bounds { min: [0.0; 2], max: [0.0; 2] });
        let scale = f64::from(Frame::MAX_SIDE) / (max[0] - min[0]).max(max[1] - min[1]).max(1e-150);
        let (positions, ids, starts) = Default::default();
        let mut set = Self { origin: min, scale, positions, ids, starts };

        let mut order: Vec<(Block, u32)> =
            points.iter().map(|&point| set.block_of(point)).zip(0..).collect();
        order.par_sort_unstable();
        set.ids = order.iter().map(|&(_, id)| id).collect();
        let mut start = 0;
        for cell in order.chunk_by(|a, b| a.0 == b.0) {
            arrange(&mut set.ids[start..start + cell.len()], points);
            start += cell.len();
        }
        for (index, &id) in (0..).zip(&set.ids) {
            if set.positions.last() != Some(&points[id as usize]) {
                set.positions.push(points[id as usize]);
                set.starts.push(index);
            }
        }
        set.starts.push(set.ids.len() as u32);
        set
    }

    fn block_of(&self, [x, y]: [f64; 2]) -> Block {
        Block::at(self.cell(0, x), self.cell(1, y), 0)
    }

    pub(super) fn position(&self, item: u32) -> [f64; 2] {
        self.positions[item as usize]
    }
}

/// Orders the points of one cell so that equal ones are together, by id, and so that each half
/// is compact. A cell holds many distinct points only when outliers stretch the grid.
fn arrange(ids: &mut [u32], points: &[[f64; 2]]) {
    let [first, _, ..] = *ids else { return };
    let at = |id: u32| Bounds { min: points[id as usize], max: points[id as usize] };
    let Bounds { min, max } = ids.iter().map(|&id| at(id)).fold(at(first), Bounds::union);
    if min == max {
        return ids.sort_unstable();
    }
    let axis = usize::from(max[1] - min[1] > max[0] - min[0]);
    // Adding 0 makes the two zeros one.
    let key = |id: &u32| [axis, 1 - axis].map(|axis| points[*id as usize][axis] + 0.0);
    ids.sort_unstable_by(|a, b| {
        key(a)[0].total_cmp(&key(b)[0]).then(key(a)[1].total_cmp(&key(b)[1]))
    });
    let middle = key(&ids[ids.len() / 2]);
    let (from, to) =
        (ids.partition_point(|id| key(id) < middle), ids.partition_point(|id| key(id) <= middle));
    let (before, after) = ids.split_at_mut(if from > 0 { from } else { to });
    arrange(before, points);
    arrange(after, points);
}

impl Items for Points {
    const BUCKET: usize = 32;

    fn len(&self) -> usize {
        self.positions.len()
    }

    fn block(&self, index: usize) -> Block {
        self.block_of(self.positions[index])
    }

    fn bounds(&self, index: usize) -> Bounds {
        Bounds { min: self.positions[index], max: self.positions[index] }
    }

    fn targets(&self, indices: Range<usize>) -> u64 {
        (self.starts[indices.end] - self.starts[indices.start]).into()
    }

    #[inline]
    fn cell(&self, axis: usize, coordinate: f64) -> u32 {
        (((coordinate - self.origin[axis]) * self.scale) as u32).min(Frame::MAX_SIDE - 1)
    }

    #[inline]
    fn offer(&self, indices: Range<usize>, query: &Query, best: &mut Best) {
        for (item, &[x, y]) in indices.clone().zip(&self.positions[indices]) {
            let squared = query.along(0, x) + query.along(1, y);
            if squared <= best.bound() {
                // Once one duplicate is turned away, so are all those with higher ids.
                let ids = &self.ids[self.starts[item] as usize..self.starts[item + 1] as usize];
                ids.iter().all(|&id| best.offer(squared, id.into(), item as u32));
            }
        }
    }
}
