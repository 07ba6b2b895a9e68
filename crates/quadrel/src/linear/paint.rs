//! From the tree back to pixels, a tile at a time.

use super::{LabelMap, Tree};
use crate::{Block, Error, Rect, Value, brick};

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
        visit(self.tree(), self.tree().root(), rect, &mut |index| {
            let entry = self.tree().entry(index);
            let sample = sample(self.values()[entry.label as usize]);
            for part in entry.rects().filter_map(|part| part.intersection(rect)) {
                for y in part.y - rect.y..part.y - rect.y + part.height {
                    let start = y as usize * rect.width as usize + (part.x - rect.x) as usize;
                    out[start..start + part.width as usize].fill(sample);
                }
            }
        });
        Ok(())
    }
}

/// Visits the entries in a block that may reach into a rectangle.
fn visit(tree: &Tree, block: Block, rect: Rect, paint: &mut impl FnMut(usize)) {
    let Some(inside) = rect.intersection(block.rect()) else { return };
    let indices = tree.overlapping(block);
    // Dividing can rule entries out only where the rectangle's edge runs between several cells.
    if inside != block.rect()
        && indices.len() > 1
        && block.level() > brick::LEVEL
        && let Some(children) = block.children()
    {
        for child in children {
            visit(tree, child, rect, paint);
        }
    } else {
        for index in indices {
            paint(index);
        }
    }
}
