//! Finds the pixels that lie within a shape of some given ones.
//!
//! It descends through the blocks of the result, and keeps for each only the given pixels that
//! can reach it. A block that none reaches, or that one rectangle reaches in full, is uniform.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::plane_rect::{PlaneRect, X, Y};
use super::stamp::Stamp;
use crate::linear::{Condenser, Entry, Tree};
use crate::{Block, Error, Frame, Rect, Region, Shape, brick};

/// Blocks of this level and below are filled from rectangles, and larger ones from stamps.
const RECT_LEVEL: u8 = 8;

/// A block is shared out among threads when it has this many stamps to read, or is of this level
/// and so may have much to write.
const PARALLEL_STAMPS: usize = 2048;
const PARALLEL_LEVEL: u8 = 15;

/// A stamp stands in the given list, and its index in shorter ones on the way down.
const STAMP_BYTES: u64 = size_of::<Stamp>() as u64 + 24;

/// An entry of the result stands in a thread's growing list, and then in the joined one.
const ENTRY_BYTES: u64 = 48;

/// Which pixels make the result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    Reached,
    Unreached,
}

/// The pixels of a frame that are within a shape of some stamps, or else the others. It fails once
/// it holds more than `memory_limit` bytes.
pub(super) fn grow(
    stamps: &[Stamp],
    shape: Shape,
    frame: Frame,
    keep: Keep,
    memory_limit: u64,
) -> Result<Region, Error> {
    let rows = 0..=i64::from(shape.radius().min(1 << 16));
    let half_widths = rows.map(|dy| shape.half_width(dy)).collect();
    let growth = Growth { stamps, frame, shape, keep, half_widths, memory_limit, held: 0.into() };
    growth.hold(STAMP_BYTES * stamps.len() as u64)?;
    let count = u32::try_from(stamps.len()).map_err(|_| Error::TooIntricate)?;
    let all: Vec<u32> = (0..count).collect();
    let mut out = Condenser::new(frame, 0);
    growth.fill_from_stamps(Tree::root_of(frame), &all, &mut Vec::new(), &mut out)?;
    Ok(Region::new(out.finish()?))
}

struct Growth<'a> {
    stamps: &'a [Stamp],
    frame: Frame,
    shape: Shape,
    keep: Keep,
    /// The shape's first rows, which spare a square root each.
    half_widths: Vec<i64>,
    memory_limit: u64,
    /// About how many bytes all threads hold.
    held: AtomicU64,
}

impl Growth<'_> {
    fn hold(&self, bytes: u64) -> Result<(), Error> {
        if self.held.fetch_add(bytes, Relaxed) + bytes > self.memory_limit {
            return Err(Error::MemoryLimit { limit: self.memory_limit });
        }
        Ok(())
    }

    /// Runs `fill`, and counts the entries that it adds as held.
    fn counted(&self, out: &mut Condenser, fill: impl FnOnce(&mut Condenser)) -> Result<(), Error> {
        let before = out.len();
        fill(out);
        self.hold(ENTRY_BYTES * out.len().saturating_sub(before) as u64)
    }

    /// Whether some pixel of `area` is within the shape of a rectangle.
    ///
    /// A shape that holds an offset holds all those that are no longer along either axis. So the
    /// least gaps decide this, and the greatest decide [`reaches_all`](Self::reaches_all).
    #[inline(always)]
    fn reaches_some(&self, rect: &PlaneRect, area: &PlaneRect) -> bool {
        self.shape.holds(rect.least_gap(area))
    }

    /// Whether every pixel of `area` is within the shape of a rectangle.
    #[inline(always)]
    fn reaches_all(&self, rect: &PlaneRect, area: &PlaneRect) -> bool {
        self.shape.holds(rect.greatest_gap(area))
    }

    /// Whether a pixel that is reached, or one that is not, belongs to the result.
    #[inline(always)]
    fn keeps(&self, is_reached: bool) -> bool {
        is_reached == (self.keep == Keep::Reached)
    }

    /// Appends the result within a block. `indices` are of the stamps that reach its parent.
    /// `spare` holds lists of rectangles for the levels below to use again.
    fn fill_from_stamps(
        &self,
        block: Block,
        indices: &[u32],
        spare: &mut Vec<Vec<PlaneRect>>,
        out: &mut Condenser,
    ) -> Result<(), Error> {
        let Some(inside) = block.rect().intersection(self.frame.rect()) else { return Ok(()) };
        let area = PlaneRect::from(inside);
        let stamp = |index: u32| &self.stamps[index as usize];
        let may_reach = |&index: &u32| self.reaches_some(&stamp(index).bounds, &area);
        let candidates = indices.iter().copied().filter(may_reach);
        let Some(children) = block.children().filter(|_| block.level() > RECT_LEVEL) else {
            let mut rects = spare.pop().unwrap_or_default();
            rects.clear();
            rects.extend(candidates.flat_map(|index| stamp(index).rects()));
            let outcome = self.counted(out, |out| self.fill_from_rects(block, &rects, spare, out));
            spare.push(rects);
            return outcome;
        };

        let covers = |rect: PlaneRect| self.reaches_all(&rect, &area);
        let mut reaching = Vec::new();
        let mut is_covered = false;
        for index in candidates {
            reaching.push(index);
            // Only a stamp whose bounds cover the block can have a rectangle that does.
            if covers(stamp(index).bounds) && stamp(index).rects().any(covers) {
                is_covered = true;
                break;
            }
        }
        if is_covered || reaching.is_empty() {
            if self.keeps(is_covered) {
                self.counted(out, |out| out.fill(block, inside, 0))?;
            }
            return Ok(());
        }

        if reaching.len() < PARALLEL_STAMPS && block.level() < PARALLEL_LEVEL {
            for child in children {
                self.fill_from_stamps(child, &reaching, spare, out)?;
            }
            return Ok(());
        }
        let parts = children.par_iter().map(|&child| {
            let mut part = Condenser::new(self.frame, 0);
            self.fill_from_stamps(child, &reaching, &mut Vec::new(), &mut part)?;
            Ok(part)
        });
        for part in parts.collect::<Result<Vec<_>, Error>>()? {
            out.append(part);
        }
        Ok(())
    }

    /// Appends the result within a block, given at least the rectangles that reach it.
    fn fill_from_rects(
        &self,
        block: Block,
        rects: &[PlaneRect],
        spare: &mut Vec<Vec<PlaneRect>>,
        out: &mut Condenser,
    ) {
        let Some(inside) = block.rect().intersection(self.frame.rect()) else { return };
        let area = PlaneRect::from(inside);
        let mut reaching = spare.pop().unwrap_or_default();
        reaching.clear();
        let mut is_covered = false;
        for rect in rects {
            if self.reaches_some(rect, &area) {
                reaching.push(*rect);
                if self.reaches_all(rect, &area) {
                    is_covered = true;
                    break;
                }
            }
        }
        if is_covered || reaching.is_empty() {
            if self.keeps(is_covered) {
                out.fill(block, inside, 0);
            }
        } else if block.level() > brick::LEVEL
            && let Some(children) = block.children()
        {
            for child in children {
                self.fill_from_rects(child, &reaching, spare, out);
            }
        } else {
            out.push(Entry { block, mask: self.kept_in_brick(inside, &reaching), label: 0 });
        }
        spare.push(reaching);
    }

    /// The mask of the result in a brick, of which `inside` is the part within the frame.
    #[inline(always)]
    fn kept_in_brick(&self, inside: Rect, reaching: &[PlaneRect]) -> u64 {
        let in_frame = brick::rectangle(0..inside.width, 0..inside.height);
        let mut reached = 0;
        for rect in reaching {
            reached |= self.reach_in_brick(rect, [inside.x.into(), inside.y.into()]);
            if reached & in_frame == in_frame {
                break;
            }
        }
        let kept = if self.keep == Keep::Reached { reached } else { !reached };
        in_frame & kept
    }

    /// The pixels, of the brick whose first is (x, y), that are within the shape of a rectangle.
    #[inline]
    fn reach_in_brick(&self, rect: &PlaneRect, [x, y]: [i64; 2]) -> u64 {
        let radius = i64::from(self.shape.radius());
        let rows = (rect.min[Y] - radius - y).max(0)..(rect.max[Y] + radius + 1 - y).min(8);
        let mut mask = 0;
        // In each row they are one run: the rectangle's columns, widened on both sides by as much
        // as the shape reaches at that row's gap.
        for row in rows {
            let dy = rect.gap(Y, y + row);
            let known = self.half_widths.get(dy as usize).copied();
            let reach = known.unwrap_or_else(|| self.shape.half_width(dy));
            let from = (rect.min[X] - reach - x).clamp(0, 8);
            let to = (rect.max[X] + reach + 1 - x).clamp(0, 8);
            let run = (1 << to) - (1 << from);
            mask |= run << (8 * row);
        }
        mask
    }
}
