//! Buffers of a small radius, a part at a time.
//!
//! It descends through the blocks of the result with the subtrees that lie near each. A block in
//! uniform surroundings keeps its colour. Any other that is small enough is loaded into a [`Grid`]
//! with a margin, worked on as bits, and condensed again.

use std::ops::ControlFlow;

use fearless_simd::Level;

use super::grid::{Grid, SIXTEEN_LEVEL};
use super::plane_rect::PlaneRect;
use super::spread::Spreader;
use crate::Border as Color;
use crate::linear::{Condenser, Subtree, Tree};
use crate::pipeline::{Made, in_turn};
use crate::{Block, Border, Error, Frame, Rect, Region, Shape, brick};

/// The side of the largest block that is loaded. Its three arrays fit in a core's cache.
const GRID_SIDE: u32 = 512;

/// A block is divided down to this side if it has less than an entry for each [`SPARSE_AREA`]
/// pixels, since most of its parts are then uniform.
const LEAST_GRID_SIDE: u32 = 64;
const SPARSE_AREA: u64 = 1 << 14;

/// A block of this side is one thread's job, and so is one up to [`SPARSE_JOB_SIDE`] that has no
/// more than [`FEW_ENTRIES`] near it.
const JOB_SIDE: u32 = 1024;
const SPARSE_JOB_SIDE: u32 = 1 << 15;
const FEW_ENTRIES: usize = 256;

/// An entry of the result stands in a list that doubles.
const ENTRY_BYTES: u64 = 40;

/// Beyond this, the margins of a grid cost more than its middle.
const MAX_RADIUS: u32 = 128;

/// Growth from rectangles takes as long for this many entries as a grid does for a pixel of radius.
const ENTRIES_FOR_A_STEP: u64 = 5;

/// Whether this is quicker than growth from rectangles, whose cost hardly depends on the radius.
pub(super) fn is_quicker(region: &Region, radius: u32) -> bool {
    let blocks = region.tree().blocks();
    let grid_of = |block: &Block| block.span().start >> (2 * GRID_SIDE.ilog2());
    let changes = blocks.windows(2).filter(|pair| grid_of(&pair[0]) != grid_of(&pair[1])).count();
    // A large block may have grids all along a side.
    let along: u64 = blocks.iter().map(|block| u64::from(block.side() / GRID_SIDE)).sum();
    let steps = (1 + changes as u64 + along).saturating_mul(radius.into());
    radius <= MAX_RADIUS && ENTRIES_FOR_A_STEP * steps <= blocks.len() as u64
}

/// Lets each of some `colors` in turn spread by a shape, on an unbounded plane. It fails once the
/// result takes more than `memory_limit` bytes.
pub(super) fn spread(
    region: &Region,
    colors: &[Color],
    shape: Shape,
    border: Border,
    memory_limit: u64,
) -> Result<Region, Error> {
    let frame = region.frame();
    let margin = colors.len() as i64 * i64::from(shape.radius());
    let work = Work { frame, colors, shape, border, margin, level: Level::new() };
    let root = Task { block: Tree::root_of(frame), near: Vec::from_iter(region.tree().subtree()) };
    let mut whole = Condenser::new(frame, region.tree().len() / 2 * 3);
    let room = 8 * rayon::current_num_threads() as u64;
    in_turn(
        [root],
        room,
        |_| 1,
        |task| work.make(task),
        |part| {
            whole.append(part);
            if ENTRY_BYTES * whole.len() as u64 > memory_limit {
                return Err(Error::MemoryLimit { limit: memory_limit });
            }
            Ok(Vec::new())
        },
    )?;
    Ok(Region::new(whole.finish()?))
}

struct Work<'a> {
    frame: Frame,
    colors: &'a [Color],
    shape: Shape,
    border: Border,
    /// How far away a pixel can make a difference to another.
    margin: i64,
    level: Level,
}

/// A block that reaches into the frame, and subtrees with all the entries within the margin of it.
struct Task<'a> {
    block: Block,
    near: Vec<Subtree<'a>>,
}

impl Task<'_> {
    fn entry_count(&self) -> usize {
        self.near.iter().map(|subtree| subtree.indices().len()).sum()
    }
}

#[derive(Default)]
struct Scratch {
    grid: Grid,
    spreader: Spreader,
}

impl Work<'_> {
    fn make<'a>(&self, task: Task<'a>) -> Made<Task<'a>, Condenser> {
        let side = task.block.side();
        let is_small =
            side <= JOB_SIDE || side <= SPARSE_JOB_SIDE && task.entry_count() <= FEW_ENTRIES;
        if !is_small && self.uniform_color(&task).is_none() {
            return Made::Jobs(self.quarters(&task).collect());
        }
        let mut out =
            Condenser::new(self.frame, if is_small { task.entry_count().min(1 << 14) } else { 0 });
        self.fill(&task, &mut Scratch::default(), &mut out);
        Made::Result(out)
    }

    /// Appends the result within a block.
    fn fill(&self, task: &Task<'_>, scratch: &mut Scratch, out: &mut Condenser) {
        let inside = self.inside(task.block);
        match self.uniform_color(task) {
            Some(Color::White) => {}
            Some(Color::Black) => out.fill(task.block, inside, 0),
            None if self.should_divide(task) => {
                for quarter in self.quarters(task) {
                    self.fill(&quarter, scratch, out);
                }
            }
            None => {
                let Scratch { grid, spreader } = scratch;
                let [width, height] = [inside.width, inside.height]
                    .map(|side| side.next_multiple_of(1 << SIXTEEN_LEVEL));
                let area = PlaneRect::from(Rect { width, height, ..inside }).widened(self.margin);
                grid.load(area, &task.near, self.frame);
                if self.border == Border::Black {
                    grid.set_border(self.frame, Border::Black);
                }
                for &color in self.colors {
                    spreader.spread(grid, color, self.shape, self.level);
                }
                if inside != task.block.rect() {
                    grid.set_border(self.frame, Border::White);
                }
                grid.store(task.block, self.frame, out);
            }
        }
    }

    fn inside(&self, block: Block) -> Rect {
        block.rect().intersection(self.frame.rect()).expect("a task's block reaches into the frame")
    }

    /// A part that is no larger than its margins would spend most of its time on those.
    fn should_divide(&self, task: &Task<'_>) -> bool {
        let side = task.block.side();
        let is_sparse = task.entry_count() as u64 * SPARSE_AREA < task.block.area();
        side > GRID_SIDE || is_sparse && side > LEAST_GRID_SIDE && i64::from(side) > 8 * self.margin
    }

    fn quarters<'a>(&self, task: &Task<'a>) -> impl Iterator<Item = Task<'a>> {
        // The subtrees are divided once for all four, into ones that are no larger than those.
        let mut parts = Vec::new();
        for &subtree in &task.near {
            if subtree.block.side() < task.block.side() || subtree.is_cell() {
                parts.push(subtree);
            } else {
                parts.extend(subtree.sons());
            }
        }
        let children = task.block.children().into_iter().flatten();
        children.filter(|block| self.frame.contains(block.x(), block.y())).map(move |block| {
            let area = PlaneRect::from(block.rect()).widened(self.margin);
            let is_near =
                |subtree: &Subtree<'_>| area.least_gap(&subtree.block.rect().into()) == [0, 0];
            Task { block, near: parts.iter().copied().filter(is_near).collect() }
        })
    }

    /// The one colour that the result has in a block, if that is plain to see.
    fn uniform_color(&self, task: &Task<'_>) -> Option<Color> {
        let inside = self.inside(task.block);
        let color = color_in(inside, &task.near)?;
        // Pixels of the colour that spreads first never lose it.
        if color == self.colors[0] {
            return Some(color);
        }
        let around = PlaneRect::from(inside).widened(self.margin);
        let in_frame = around.within(self.frame)?;
        let meets_border = PlaneRect::from(in_frame).greatest_gap(&around) != [0, 0];
        let is_alone = color_in(in_frame, &task.near) == Some(color);
        (is_alone && (!meets_border || self.border == color)).then_some(color)
    }
}

/// The colour of all the pixels of a rectangle, unless they differ or it meets a brick that has both.
fn color_in(rect: Rect, subtrees: &[Subtree<'_>]) -> Option<Color> {
    let mut black = 0;
    let mut count = |subtree: Subtree<'_>| {
        for entry in subtree.entries() {
            match entry.block.rect().intersection(rect) {
                Some(_) if entry.mask != brick::FULL => return ControlFlow::Break(()),
                shared => black += shared.map_or(0, Rect::area),
            }
        }
        ControlFlow::Continue(())
    };
    subtrees.iter().try_for_each(|subtree| subtree.try_visit(rect, &mut count)).continue_value()?;
    if black == 0 { Some(Color::White) } else { (black == rect.area()).then_some(Color::Black) }
}
