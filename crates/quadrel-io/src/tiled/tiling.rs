//! Halves a raster until each part fits in memory.

use quadrel::{Builder, Frame, LabelMap, Rect};

use super::Tiled;
use crate::base::progress::report;
use crate::{Error, ErrorKind, MemoryLimit, Progress, RasterSource, Reading, Result};

/// Larger tiles save nothing more, and fall out of the caches.
const MAX_TILE_BYTES: u64 = 160 << 20;

/// The steps of a postorder walk over the halves.
pub(super) enum Step {
    /// A rectangle, and its pixels in each file, in the whole raster's frame.
    Tile(Rect, Vec<LabelMap>),
    /// The last two results belong together.
    Join,
}

pub(super) struct Tiling<'a> {
    files: Vec<&'a dyn RasterSource>,
    /// What a tile, and the work on it, may take.
    pub budget: u64,
    limit: u64,
    given: MemoryLimit,
    /// What is still to come, last first. `None` is a join.
    waiting: Vec<Option<Rect>>,
    /// The most pixels that are likely to fit, going by the last tile.
    likely_area: u64,
    done: u64,
    progress: Option<Progress<'a>>,
}

impl<'a> Tiling<'a> {
    pub(super) fn new(tiled: &Tiled<'a>, files: Vec<&'a dyn RasterSource>) -> Self {
        let waiting = vec![Some(tiled.file.describe().labels.frame().rect())];
        let (limit, budget) = (tiled.limit, (tiled.limit / 2).min(MAX_TILE_BYTES));
        Self {
            files,
            budget,
            limit,
            given: tiled.given,
            waiting,
            likely_area: 1 << 20,
            done: 0,
            progress: tiled.progress,
        }
    }

    pub(super) fn frame(&self) -> Frame {
        self.files[0].describe().labels.frame()
    }

    /// Cuts fall on multiples of a power of 2, so that blocks stay whole. A file in rows is cut
    /// across for as long as that can be, since any window of it costs its whole rows.
    fn halves(&self, rect: Rect) -> Option<[Rect; 2]> {
        let is_in_rows = self.files.iter().any(|file| file.is_in_rows());
        let half = |side: u32| side.next_power_of_two() / 2;
        if rect.height > 8 && (rect.height >= rect.width || is_in_rows && rect.height > 32) {
            let height = half(rect.height);
            return Some([
                Rect { height, ..rect },
                Rect { y: rect.y + height, height: rect.height - height, ..rect },
            ]);
        }
        let width = Some(half(rect.width)).filter(|&width| width >= 8)?;
        Some([
            Rect { width, ..rect },
            Rect { x: rect.x + width, width: rect.width - width, ..rect },
        ])
    }

    fn read(&mut self, rect: Rect) -> Result<Vec<LabelMap>> {
        let (mut maps, mut needed) = (Vec::new(), 0);
        // A reader has buffers of its own, which no smaller tile would spare it.
        let bytes = self.budget.max(16 << 20);
        let reading = Reading { memory_limit: self.given, progress: None, tile_bytes: Some(bytes) };
        self.likely_area = rect.area() / 2;
        for file in &self.files {
            let map = file.window(rect, reading)?;
            needed += 3 * map.memory_bytes() + map.working_bytes();
            if needed > self.budget {
                return Err(Error::memory_limit("the smallest tile", self.limit, "leave it out"));
            }
            let builder = Builder::new(file.describe().labels.frame());
            builder.paste(&map, [rect.x, rect.y])?;
            maps.push(builder.finish()?);
        }
        let room = (0.8 * self.budget as f64 / needed as f64).min(4.0);
        self.likely_area = (rect.area() as f64 * room) as u64;
        self.done += rect.area();
        report(self.progress, self.done, self.frame().area())?;
        Ok(maps)
    }
}

impl Iterator for Tiling<'_> {
    type Item = Result<Step>;

    fn next(&mut self) -> Option<Result<Step>> {
        loop {
            let Some(rect) = self.waiting.pop()? else { return Some(Ok(Step::Join)) };
            let halves = self.halves(rect);
            if rect.area() <= self.likely_area || halves.is_none() {
                match self.read(rect) {
                    Err(error) if error.kind() == ErrorKind::Memory && halves.is_some() => {}
                    maps => return Some(maps.map(|maps| Step::Tile(rect, maps))),
                }
            }
            self.waiting.push(None);
            self.waiting.extend(halves.into_iter().flatten().rev().map(Some));
        }
    }
}
