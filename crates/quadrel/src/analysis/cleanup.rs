//! Removing specks from a region, and filling its holes.

use crate::neighbors::Segments;
use crate::{Connectivity, Error, Region, brick};

impl Region {
    /// The region without its components of fewer than `min_area` pixels.
    pub fn despeckle(&self, min_area: u64, connectivity: Connectivity) -> Self {
        let segments = Segments::new(self.as_labels(), connectivity);
        let areas = segments.areas();
        keep(&segments, |component| areas[component] >= min_area)
    }

    /// The region with its holes of at most `max_area` pixels filled.
    ///
    /// `connectivity` is the region's own. A hole is a white component, in the other one, that
    /// does not reach the frame's edge. Islands in it do not count towards its area.
    ///
    /// ```
    /// # use quadrel::{Connectivity, Frame, Region};
    /// let ring = Region::from_samples(Frame::new(3, 3)?, &[1, 1, 1, 1, 0, 1, 1, 1, 0])?;
    /// assert_eq!(ring.fill_holes(u64::MAX, Connectivity::Eight)?.area(), 8);
    /// assert_eq!(ring.fill_holes(u64::MAX, Connectivity::Four)?.area(), 7);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn fill_holes(&self, max_area: u64, connectivity: Connectivity) -> Result<Self, Error> {
        let other = if connectivity == Connectivity::Four {
            Connectivity::Eight
        } else {
            Connectivity::Four
        };
        let (white, frame) = (self.complement()?, self.frame());
        let segments = Segments::new(white.as_labels(), other);
        let mut is_hole: Vec<bool> =
            segments.areas().into_iter().map(|area| area <= max_area).collect();
        for piece in segments.entries() {
            let ([columns, rows], block) = (brick::extent(piece.mask), piece.block);
            let is_inner = |origin: u32, span: std::ops::Range<u32>, side: u32| {
                origin + span.start > 0 && origin + span.end * (block.side() / 8) < side
            };
            is_hole[piece.label as usize] &= is_inner(block.x(), columns, frame.width())
                && is_inner(block.y(), rows, frame.height());
        }
        self.union(&keep(&segments, |component| is_hole[component]))
    }
}

fn keep(segments: &Segments<'_>, is_kept: impl Fn(usize) -> bool) -> Region {
    Region::new(
        segments.relabel(&[None, Some(1)], |component| is_kept(component).into()).into_tree(),
    )
}
