//! Removing specks from a region, and filling its holes.

use crate::linear::Entry;
use crate::neighbors::Segments;
use crate::{Connectivity, Error, Frame, Region, brick};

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
    ///
    /// # Errors
    ///
    /// [`Error::TooIntricate`] if the white pixels, or the result, are too much for one tree.
    pub fn fill_holes(&self, max_area: u64, connectivity: Connectivity) -> Result<Self, Error> {
        let white_connectivity = match connectivity {
            Connectivity::Four => Connectivity::Eight,
            Connectivity::Eight => Connectivity::Four,
        };
        let white = self.complement()?;
        let frame = self.frame();
        let segments = Segments::new(white.as_labels(), white_connectivity);
        let mut is_hole: Vec<bool> =
            segments.areas().into_iter().map(|area| area <= max_area).collect();
        for piece in segments.entries() {
            is_hole[piece.label as usize] &= is_clear_of_edge(piece, frame);
        }
        self.union(&keep(&segments, |component| is_hole[component]))
    }
}

/// Whether none of an entry's pixels lies along the frame's edge.
#[inline(always)]
fn is_clear_of_edge(Entry { block, mask, .. }: Entry, frame: Frame) -> bool {
    let [columns, rows] = brick::extent(mask);
    // In a large block, each bit is a square of this side. Its columns and rows start at 0.
    let scale = block.side() / 8;
    block.x() + columns.start > 0
        && block.x() + columns.end * scale < frame.width()
        && block.y() + rows.start > 0
        && block.y() + rows.end * scale < frame.height()
}

/// The region of the components that `is_kept` accepts.
fn keep(segments: &Segments<'_>, is_kept: impl Fn(usize) -> bool) -> Region {
    Region::new(
        segments.relabel(&[None, Some(1)], |component| is_kept(component).into()).into_tree(),
    )
}
