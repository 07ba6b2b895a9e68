//! The black or the white pixels of a region, in about as little room as its tree takes.

use super::plane_rect::{self, PlaneRect, X, Y};
use crate::linear::Entry;
use crate::{Block, Border, Region, brick};

/// All of a rectangle, or some pixels of a brick, anywhere on the plane.
///
/// A brick of noise is a dozen rectangles, so a list of stamps is far shorter than one of those.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    pub bounds: PlaneRect,
    /// Full for a rectangle. It is never empty.
    mask: u64,
}

impl From<PlaneRect> for Stamp {
    fn from(bounds: PlaneRect) -> Self {
        Self { bounds, mask: brick::FULL }
    }
}

impl From<Entry> for Stamp {
    fn from(entry: Entry) -> Self {
        Self { bounds: entry.block.rect().into(), mask: entry.mask }
    }
}

impl Stamp {
    /// Rectangles that its pixels fill exactly.
    #[inline]
    pub(super) fn rects(self) -> impl Iterator<Item = PlaneRect> {
        // The mask is cut up as a brick at the origin. A full one gives one rectangle, which stands
        // for the bounds, so that both kinds of stamp have one type of iterator.
        let brick = Entry { block: Block::at(0, 0, brick::LEVEL), mask: self.mask, label: 0 };
        brick.rects().map(move |rect| {
            if self.mask == brick::FULL {
                return self.bounds;
            }
            let within = PlaneRect::from(rect);
            let place = |corner: [i64; 2]| [X, Y].map(|axis| self.bounds.min[axis] + corner[axis]);
            PlaneRect { min: place(within.min), max: place(within.max) }
        })
    }
}

/// The black pixels, with those beyond the frame if the border is black.
pub(super) fn black(region: &Region, border: Border) -> Vec<Stamp> {
    let mut stamps = Vec::with_capacity(region.tree().len() + 4);
    stamps.extend(region.tree().entries().map(Stamp::from));
    if border == Border::Black {
        stamps.extend(plane_rect::border(region.frame()).map(Stamp::from));
    }
    stamps
}

/// The white pixels, with those beyond the frame if the border is white. Blocks across the frame's
/// edge are cropped, not divided.
pub(super) fn white(region: &Region, border: Border) -> Vec<Stamp> {
    let tree = region.tree();
    let frame = region.frame().rect();
    // Between the entries, in Z order, all is white: WHITEBLOCKS in Gargantini (1982).
    let gap = |span| {
        let inside = Block::cover(span).filter_map(|block| block.rect().intersection(frame));
        inside.map(|rect| Stamp::from(PlaneRect::from(rect)))
    };
    // Most entries have white pixels, and about every second has a white block before it.
    let mut stamps = Vec::with_capacity(2 * tree.len());
    let mut done = 0;
    for entry in tree.entries() {
        stamps.extend(gap(done..entry.block.span().start));
        done = entry.block.span().end;
        if let Some(inside) = entry.block.rect().intersection(frame)
            && entry.mask != brick::FULL
        {
            let mask = brick::rectangle(0..inside.width, 0..inside.height) & !entry.mask;
            if mask != 0 {
                stamps.push(Stamp::from(Entry { mask, ..entry }));
            }
        }
    }
    stamps.extend(gap(done..tree.root().span().end));
    if border == Border::White {
        stamps.extend(plane_rect::border(region.frame()).map(Stamp::from));
    }
    stamps
}

/// The rectangles of some stamps, in a list with no spare room.
pub(super) fn to_rects(stamps: &[Stamp]) -> Vec<PlaneRect> {
    let count = stamps.iter().map(|stamp| stamp.rects().count()).sum();
    let mut rects = Vec::with_capacity(count);
    rects.extend(stamps.iter().flat_map(|stamp| stamp.rects()));
    rects
}
