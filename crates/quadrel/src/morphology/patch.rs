use crate::linear::Entry;
use crate::{Block, Frame, Rect, Region, brick};

/// A rectangle of pixels anywhere on the plane, by its first and last pixel.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub min: [i64; 2],
    pub max: [i64; 2],
}

impl From<Rect> for Patch {
    #[inline]
    fn from(rect: Rect) -> Self {
        Self {
            min: [rect.x.into(), rect.y.into()],
            max: [rect.end_x() as i64 - 1, rect.end_y() as i64 - 1],
        }
    }
}

impl Patch {
    /// The least distance, along each axis, from a pixel of `other` to this patch.
    #[inline(always)]
    pub(super) fn least_gap(&self, other: &Self) -> [i64; 2] {
        [0, 1].map(|k| (self.min[k] - other.max[k]).max(other.min[k] - self.max[k]).max(0))
    }

    /// The greatest distance, along each axis, from a pixel of `other` to this patch.
    #[inline(always)]
    pub(super) fn greatest_gap(&self, other: &Self) -> [i64; 2] {
        [0, 1].map(|k| (self.min[k] - other.min[k]).max(other.max[k] - self.max[k]).max(0))
    }

    /// The distance along one axis from a coordinate to this patch.
    #[inline(always)]
    pub(super) fn gap(&self, axis: usize, at: i64) -> i64 {
        (self.min[axis] - at).max(at - self.max[axis]).max(0)
    }

    pub(super) fn moved(self, by: i64) -> Self {
        Self { min: self.min.map(|at| at + by), max: self.max.map(|at| at + by) }
    }
}

pub(super) fn black(region: &Region) -> Vec<Patch> {
    region.tree().entries().flat_map(Entry::rects).map(Patch::from).collect()
}

/// The white pixels of the frame. Blocks across its edge are cropped, not divided.
pub(super) fn white(region: &Region) -> Vec<Patch> {
    let (tree, mut rects, mut done) = (region.tree(), Vec::new(), 0);
    for entry in tree.entries() {
        rects.extend(Block::cover(done..entry.block.span().start).map(Block::rect));
        rects.extend(Entry { mask: brick::FULL ^ entry.mask, ..entry }.rects());
        done = entry.block.span().end;
    }
    rects.extend(Block::cover(done..tree.root().span().end).map(Block::rect));
    rects
        .into_iter()
        .filter_map(|rect| rect.intersection(region.frame().rect()))
        .map(Patch::from)
        .collect()
}

/// The four half-planes round a frame.
pub(super) fn border(frame: Frame) -> [Patch; 4] {
    const FAR: i64 = 1 << 33;
    let (min, max) = ([-FAR; 2], [FAR; 2]);
    [
        Patch { min, max: [-1, FAR] },
        Patch { min, max: [FAR, -1] },
        Patch { min: [frame.width().into(), -FAR], max },
        Patch { min: [-FAR, frame.height().into()], max },
    ]
}
