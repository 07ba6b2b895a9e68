//! Dilation and erosion.

use rayon::prelude::*;

use super::patch::{self, Patch};
use crate::linear::{Condenser, Entry, Tree};
use crate::{Block, Border, Error, Frame, Region, brick};

/// The offsets (dx, dy) by which a region is dilated or eroded, given by a radius R.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// dx² + dy² ≤ R².
    Disk(u32),
    /// |dx| ≤ R and |dy| ≤ R.
    Square(u32),
    /// |dx| + |dy| ≤ R.
    Diamond(u32),
}

impl Shape {
    /// The largest radius: 2^29.
    pub const MAX_RADIUS: u32 = 1 << 29;

    fn radius(self) -> u32 {
        let (Self::Disk(radius) | Self::Square(radius) | Self::Diamond(radius)) = self;
        radius
    }

    #[inline(always)]
    fn holds(self, offset: [i64; 2]) -> bool {
        let radius = i64::from(self.radius());
        let [dx, dy] = offset.map(|delta| delta.min(radius + 1));
        match self {
            Self::Disk(_) => dx * dx + dy * dy <= radius * radius,
            Self::Square(_) => dx.max(dy) <= radius,
            Self::Diamond(_) => dx + dy <= radius,
        }
    }

    /// The greatest dx in the row at dy, which is from 0 to the radius.
    fn half_width(self, dy: i64) -> i64 {
        let radius = i64::from(self.radius());
        match self {
            Self::Disk(_) => (radius * radius - dy * dy).isqrt(),
            Self::Square(_) => radius,
            Self::Diamond(_) => radius - dy,
        }
    }
}

impl Region {
    /// The pixels of the frame that are within `shape` of a black one. A black border counts.
    ///
    /// Time follows the boundaries of the region and of the result, not the area of the frame or
    /// of the shape. A long straight edge costs more as the radius grows.
    ///
    /// ```
    /// # use quadrel::{Border, Frame, Region, Shape};
    /// let dot = Region::from_pixels(Frame::new(100, 100)?, [[50, 50]])?;
    /// let disk = dot.dilate(Shape::Disk(5), Border::White)?;
    /// assert_eq!(disk.area(), 81);
    /// assert_eq!(disk.erode(Shape::Disk(5), Border::White)?, dot);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn dilate(&self, shape: Shape, border: Border) -> Result<Self, Error> {
        buffer(
            &self.with_border(patch::black(self), border == Border::Black),
            self.frame(),
            shape,
            true,
        )
    }

    /// The pixels that have no white one within `shape`. A white border counts. It costs what
    /// [`dilate`](Self::dilate) does.
    pub fn erode(&self, shape: Shape, border: Border) -> Result<Self, Error> {
        buffer(
            &self.with_border(patch::white(self), border == Border::White),
            self.frame(),
            shape,
            false,
        )
    }

    /// Erodes and then dilates, which removes what is narrower than the shape and never adds a
    /// pixel. With a black border the shape may reach beyond the frame.
    pub fn open(&self, shape: Shape, border: Border) -> Result<Self, Error> {
        match border {
            Border::White => self.erode(shape, border)?.dilate(shape, border),
            // Shapes centred beyond the frame count too, and closing has the margin for them.
            Border::Black => self.complement()?.close(shape, Border::White)?.complement(),
        }
    }

    /// Dilates and then erodes, as on an unbounded plane, which fills what is narrower than the
    /// shape and never removes a pixel. The frame with a margin of the radius must be a valid one.
    pub fn close(&self, shape: Shape, border: Border) -> Result<Self, Error> {
        let margin = checked(shape)?.radius();
        let padded =
            Frame::new(self.frame().width() + 2 * margin, self.frame().height() + 2 * margin)?;
        let moved = |patches: Vec<Patch>, by: i64| {
            Vec::from_iter(patches.into_iter().map(|patch| patch.moved(by)))
        };
        let black =
            moved(self.with_border(patch::black(self), border == Border::Black), margin.into());
        let dilated = buffer(&black, padded, shape, true)?;
        drop(black);
        buffer(&moved(patch::white(&dilated), -i64::from(margin)), self.frame(), shape, false)
    }

    pub(super) fn with_border(&self, mut patches: Vec<Patch>, add: bool) -> Vec<Patch> {
        patches.extend(patch::border(self.frame()).into_iter().filter(|_| add));
        patches
    }
}

fn checked(shape: Shape) -> Result<Shape, Error> {
    if shape.radius() <= Shape::MAX_RADIUS {
        Ok(shape)
    } else {
        Err(Error::Radius { radius: shape.radius() })
    }
}

/// The pixels of a frame that are within `shape` of a patch, or with `near` false, the others.
pub(super) fn buffer(
    patches: &[Patch],
    frame: Frame,
    shape: Shape,
    near: bool,
) -> Result<Region, Error> {
    let rows = 0..=i64::from(checked(shape)?.radius().min(1 << 16));
    let buffer =
        Buffer { frame, shape, near, half_widths: rows.map(|dy| shape.half_width(dy)).collect() };
    let mut out = Condenser::new(frame, 0);
    buffer.fill(Tree::root_of(frame), patches, &mut Vec::new(), &mut out);
    Ok(Region::new(out.finish()?))
}

struct Buffer {
    frame: Frame,
    shape: Shape,
    near: bool,
    /// The shape's first rows, which spare a square root each.
    half_widths: Vec<i64>,
}

impl Buffer {
    /// `spare` holds lists for the levels below to use again.
    fn fill(
        &self,
        block: Block,
        patches: &[Patch],
        spare: &mut Vec<Vec<Patch>>,
        out: &mut Condenser,
    ) {
        let Some(inside) = block.rect().intersection(self.frame.rect()) else { return };
        let (area, mut reaching) = (Patch::from(inside), spare.pop().unwrap_or_default());
        reaching.clear();
        let is_covered = patches.iter().any(|patch| {
            self.shape.holds(patch.least_gap(&area)) && {
                reaching.push(*patch);
                self.shape.holds(patch.greatest_gap(&area))
            }
        });
        if is_covered || reaching.is_empty() {
            if is_covered == self.near {
                out.fill(block, inside, 0);
            }
        } else if let Some(children) = block.children().filter(|_| block.level() > brick::LEVEL) {
            self.fill_children(children, &reaching, spare, out);
        } else {
            let (all, mut near) = (brick::rectangle(0..inside.width, 0..inside.height), 0);
            for patch in &reaching {
                near |= self.stamp(patch, area.min);
                if near & all == all {
                    break;
                }
            }
            out.push(Entry { block, mask: all & if self.near { near } else { !near }, label: 0 });
        }
        spare.push(reaching);
    }

    fn fill_children(
        &self,
        children: [Block; 4],
        patches: &[Patch],
        spare: &mut Vec<Vec<Patch>>,
        out: &mut Condenser,
    ) {
        // A part is shared out when it has much to read or much to write.
        if patches.len() < 8192 && children[0].level() < 14 {
            return children.into_iter().for_each(|child| self.fill(child, patches, spare, out));
        }
        let parts = children.par_iter().map(|&child| {
            let mut part = Condenser::new(self.frame, 0);
            self.fill(child, patches, &mut Vec::new(), &mut part);
            part
        });
        parts.collect::<Vec<_>>().into_iter().for_each(|part| out.append(part));
    }

    /// The pixels, of the brick whose first is (x, y), that are within the shape of a patch.
    #[inline]
    fn stamp(&self, patch: &Patch, [x, y]: [i64; 2]) -> u64 {
        let radius = i64::from(self.shape.radius());
        let rows = (patch.min[1] - radius - y).max(0)..(patch.max[1] + radius + 1 - y).min(8);
        rows.fold(0, |mask, row| {
            let dy = patch.gap(1, y + row);
            let reach = self
                .half_widths
                .get(dy as usize)
                .copied()
                .unwrap_or_else(|| self.shape.half_width(dy));
            let [from, to] =
                [patch.min[0] - reach - x, patch.max[0] + reach + 1 - x].map(|k| k.clamp(0, 8));
            mask | ((1 << to) - (1 << from)) << (8 * row)
        })
    }
}
