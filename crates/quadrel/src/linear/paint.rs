//! From the tree back to pixels, a tile at a time.

use super::{Entry, LabelMap};
use crate::{Error, Rect, Value, brick};

impl LabelMap {
    /// Writes the pixels of a rectangle in row-major order, as `sample` turns each value into one.
    /// Absent pixels, and those beyond the frame, are left as they are in `out`.
    ///
    /// Fails with [`Error::SampleCount`] unless `out` has one place for each pixel of `rect`.
    ///
    /// ```
    /// # use quadrel::{Frame, LabelMap, Rect};
    /// let map = LabelMap::from_samples(Frame::new(3, 2)?, &[1, 2, 3, 4, 0, 6], Some(0))?;
    /// let mut window = [255u8; 4];
    /// map.paint(Rect::new(1, 0, 2, 2), &mut window, |value| value as u8)?;
    /// assert_eq!(window, [2, 3, 255, 6]);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn paint<T: Copy>(
        &self,
        rect: Rect,
        out: &mut [T],
        sample: impl Fn(Value) -> T,
    ) -> Result<(), Error> {
        if out.len() as u64 != rect.area() {
            return Err(Error::SampleCount { expected: rect.area(), found: out.len() as u64 });
        }
        let Some(all) = self.tree().subtree() else { return Ok(()) };
        all.visit(rect, |subtree| {
            for entry in subtree.entries() {
                entry.paint(sample(self.values()[entry.label as usize]), rect, out);
            }
        });
        Ok(())
    }
}

impl Entry {
    /// Writes a sample at its pixels in `rect`, all of whose pixels are `out`.
    #[inline(always)]
    fn paint<T: Copy>(self, sample: T, rect: Rect, out: &mut [T]) {
        let width = rect.width as usize;
        let start_of = |part: Rect| (part.y - rect.y) as usize * width + (part.x - rect.x) as usize;
        let square = self.block.rect();
        if self.mask != brick::FULL && rect.contains_rect(square) {
            // A store for each pixel costs less than the branches of a ragged mask's rectangles.
            let out = &mut out[start_of(square)..];
            for [column, row] in brick::bits(self.mask).map(brick::position) {
                out[row as usize * width + column as usize] = sample;
            }
            return;
        }
        for part in self.rects().filter_map(|part| part.intersection(rect)) {
            for row in out[start_of(part)..].chunks_mut(width).take(part.height as usize) {
                row[..part.width as usize].fill(sample);
            }
        }
    }
}
