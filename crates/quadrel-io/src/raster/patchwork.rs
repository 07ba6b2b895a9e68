//! A raster that is kept as many rectangles, or *patches*, which may overlap and leave gaps.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use quadrel::{Builder, Frame, LabelMap, Rect};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::cut::{Cut, seen_from, span};
use crate::base::progress::report;
use crate::{Progress, Result};

/// Where the patches lie. They are known by their indices.
pub(crate) struct Patchwork {
    rects: Vec<Rect>,
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

/// The box of a rectangle's pixel centres, which meets another's only if they share a pixel.
fn centres(rect: Rect) -> AABB<[f64; 2]> {
    let last = [rect.end_x() - 1, rect.end_y() - 1];
    AABB::from_corners([rect.x, rect.y].map(f64::from), last.map(|at| at as f64))
}

impl Patchwork {
    pub(crate) fn new(rects: Vec<Rect>) -> Self {
        let entry = |(index, &rect)| GeomWithData::new(centres(rect).into(), index);
        Self { index: RTree::bulk_load(rects.iter().enumerate().map(entry).collect()), rects }
    }

    pub(crate) fn rect(&self, patch: usize) -> Rect {
        self.rects[patch]
    }

    /// The patches that reach into a window, in order.
    pub(crate) fn within(&self, window: Rect) -> Vec<usize> {
        let found = self.index.locate_in_envelope_intersecting(centres(window));
        let mut patches: Vec<usize> = found.map(|entry| entry.data).collect();
        patches.sort_unstable();
        patches
    }

    /// Cuts a window along the edge of a patch: through as few others as it can, and then as far
    /// from its own sides. It is `None` if each patch covers all of the window or none of it.
    pub(crate) fn divide(&self, window: Rect) -> Option<[Rect; 2]> {
        let patches = self.within(window);
        let best_along = |axis: usize| {
            let whole = span(window, axis);
            let spans = patches.iter().map(|&patch| span(self.rects[patch], axis));
            let (mut starts, mut ends): (Vec<u32>, Vec<u32>) =
                spans.map(|own| (own.start, own.end)).unzip();
            starts.sort_unstable();
            ends.sort_unstable();
            let edges =
                starts.iter().chain(&ends).filter(|&&at| whole.start < at && at < whole.end);
            let rank = |&position: &u32| {
                let begun = starts.partition_point(|&start| start < position);
                let crossed = begun - ends.partition_point(|&end| end <= position);
                let margin = (position - whole.start).min(whole.end - position);
                (crossed, Reverse(margin), Cut { axis, position })
            };
            edges.map(rank).min()
        };
        let (.., cut) = (0..2).filter_map(best_along).min()?;
        cut.apply(window)
    }
}

/// The parts that are left when `divide` has cut a window as often as it will, in order.
pub(crate) fn parts_of(window: Rect, divide: impl Fn(Rect) -> Option<[Rect; 2]>) -> Vec<Rect> {
    let mut parts = Vec::new();
    let mut waiting = vec![window];
    while let Some(rect) = waiting.pop() {
        match divide(rect) {
            Some([first, second]) => waiting.extend([second, first]),
            None => parts.push(rect),
        }
    }
    parts
}

/// Makes one tree of the `parts` of a window, which are read on all threads. It takes at most
/// `memory` bytes.
pub(crate) fn gather(
    window: Rect,
    parts: &[Rect],
    read: impl Fn(Rect) -> Result<LabelMap> + Sync,
    memory: u64,
    progress: Option<Progress<'_>>,
) -> Result<LabelMap> {
    if parts == [window] {
        return read(window);
    }
    let builder = Builder::new(Frame::new(window.width, window.height)?).memory_limit(memory);
    let done = AtomicU64::new(0);
    parts.par_iter().with_max_len(1).try_for_each(|&part| {
        let place = seen_from(part, window);
        builder.paste(&read(part)?, [place.x, place.y])?;
        report(progress, done.fetch_add(part.area(), Relaxed) + part.area(), window.area())
    })?;
    Ok(builder.finish()?)
}
