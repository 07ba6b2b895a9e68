//! Files on one grid that act as one raster.
//!
//! `listing` finds the files, and `layout` places them. A window is read in parts, each of which
//! any one file covers wholly or not at all.

mod layout;
mod listing;

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use quadrel::{Builder, Frame, LabelMap, Rect, Region};
use rayon::prelude::*;

use self::layout::Layout;
pub(super) use self::listing::{list, would_list};
use super::ReadOptions;
use super::one_file::{OneFile, Wanted};
use crate::base::progress::report;
use crate::decode::rule::Color;
use crate::decode::{Run, Visitor};
use crate::places::Location;
use crate::raster::cut::{placed_in, seen_from};
use crate::raster::patchwork::{Patchwork, gather, parts_of};
use crate::{Raster, Reading, Result, Storage};

/// How many files stay open after they were read from. Each thread may hold one more.
const OPEN_FILES: usize = 8;

pub(super) struct Mosaic {
    paths: Vec<Location>,
    /// For each file, and so with no window.
    options: ReadOptions<'static>,
    /// How its colour images are taken.
    color: Color,
    patchwork: Patchwork,
    /// The part of the patchwork that is read.
    window: Rect,
    /// The files that were opened last, each with its index.
    recent: Mutex<VecDeque<(usize, Arc<OneFile<'static>>)>>,
    /// The raster with no pixels.
    pub empty: Raster,
    pub storage: Storage,
    pub has_floats: bool,
}

/// What is known of a file once it is closed again.
struct Member {
    empty: Raster,
    storage: Storage,
    color: Color,
    has_runs: bool,
}

fn describe_all(
    paths: &[Location],
    options: &ReadOptions<'_>,
    color: Option<Color>,
    asked: &ReadOptions<'_>,
) -> Result<Vec<Member>> {
    let describe = |path: &Location| {
        report(asked.progress, 0, 1)?;
        let file = OneFile::open(path, options, color)?;
        Ok(Member {
            storage: file.storage(),
            color: file.color(),
            has_runs: file.has_runs(),
            empty: file.empty,
        })
    };
    // All are tried, so that the fault which is reported is the first.
    let outcomes: Vec<Result<Member>> = paths.par_iter().map(describe).collect();
    outcomes.into_iter().collect()
}

impl Mosaic {
    /// Describes each file, and closes it again.
    pub(super) fn open(paths: &[Location], asked: &ReadOptions<'_>) -> Result<Self> {
        let ReadOptions { select, merge, nodata, band, crs, memory_limit, .. } = asked.clone();
        let options = ReadOptions {
            select,
            merge,
            nodata,
            band,
            crs,
            memory_limit,
            window: None,
            progress: None,
        };
        let mut members = describe_all(paths, &options, None, asked)?;
        // Values are grey levels only if every pixel of the whole mosaic is grey.
        let has = |color: Color| members.iter().any(|member| member.color == color);
        let color = if has(Color::Rgb) { Color::Rgb } else { Color::Grey };
        if has(Color::Rgb) && has(Color::Grey) {
            members = describe_all(paths, &options, Some(color), asked)?;
        }
        let storage = Storage {
            files: paths.len(),
            bytes: members.iter().map(|member| member.storage.bytes).sum(),
            is_in_rows: members.iter().any(|member| member.storage.is_in_rows),
        };
        let has_floats = members.iter().any(|member| member.empty.dtype.is_float())
            && members.iter().all(|member| member.has_runs);
        let rasters = members.into_iter().map(|member| member.empty);
        let files = Vec::from_iter(paths.iter().map(Location::path).zip(rasters));
        let Layout { patchwork, window, empty } = Layout::new(&files, asked)?;
        let paths = paths.to_vec();
        Ok(Self {
            paths,
            options,
            color,
            patchwork,
            window,
            recent: Mutex::default(),
            empty,
            storage,
            has_floats,
        })
    }

    fn file(&self, index: usize) -> Result<Arc<OneFile<'static>>> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, file)) = recent().iter().find(|(open, _)| *open == index) {
            return Ok(file.clone());
        }
        let file = Arc::new(OneFile::open(&self.paths[index], &self.options, Some(self.color))?);
        let frame = file.empty.labels.frame();
        let rect = self.patchwork.rect(index);
        if [frame.width(), frame.height()] != [rect.width, rect.height] {
            let error = crate::Error::options("it has changed while the mosaic was being read");
            return Err(error.in_file(self.paths[index].path()));
        }
        let mut recent = recent();
        recent.truncate(OPEN_FILES - 1);
        recent.push_front((index, file.clone()));
        Ok(file)
    }

    /// Cuts a window between files, or else where the one on top likes.
    pub(super) fn divide(&self, window: Rect) -> Option<[Rect; 2]> {
        let window = placed_in(window, self.window);
        let halves = self.patchwork.divide(window).or_else(|| {
            let index = self.patchwork.within(window).pop()?;
            let rect = self.patchwork.rect(index);
            // If it cannot be opened, reading it will say so.
            let halves = self.file(index).ok()?.divide(seen_from(window, rect))?;
            Some(halves.map(|half| placed_in(half, rect)))
        });
        Some(halves?.map(|half| seen_from(half, self.window)))
    }

    pub(super) fn read(
        &self,
        window: Rect,
        wanted: Wanted,
        reading: Reading<'_>,
    ) -> Result<LabelMap> {
        Frame::new(window.width, window.height)?;
        let parts = parts_of(window, |rect| self.divide(rect));
        let memory =
            reading.tile_bytes.unwrap_or_else(|| reading.memory_limit.for_file(self.storage.bytes));
        let quiet = Reading { progress: None, tile_bytes: Some(memory), ..reading };
        gather(window, &parts, |part| self.read_part(part, wanted, quiet), memory, reading.progress)
    }

    /// Reads a part that no file's edge crosses.
    fn read_part(&self, part: Rect, wanted: Wanted, reading: Reading<'_>) -> Result<LabelMap> {
        let mut above: Option<LabelMap> = None;
        self.for_each_layer(part, reading, |file, in_file, hidden| {
            let mut map = file.read(in_file, wanted, reading)?;
            if let Some((above, hidden)) = above.as_ref().zip(hidden) {
                let showing = hidden.complement()?;
                map = map.zip_with(showing.as_labels(), |value, _| Some(value))?.overlay(above)?;
            }
            above = Some(map);
            Ok(())
        })?;
        let empty = || Ok(Builder::new(Frame::new(part.width, part.height)?).finish()?);
        above.map_or_else(empty, Ok)
    }

    /// Shows `visit` the files that cover a part, from the top down until nothing shows through:
    /// each with the part in its own frame, and below the top the pixels that others hide.
    fn for_each_layer(
        &self,
        part: Rect,
        reading: Reading<'_>,
        mut visit: impl FnMut(&OneFile<'_>, Rect, Option<&Region>) -> Result<()>,
    ) -> Result<()> {
        let part = placed_in(part, self.window);
        let mut layers = self.patchwork.within(part);
        let mut hidden: Option<Region> = None;
        while let Some(index) = layers.pop() {
            let file = self.file(index)?;
            let in_file = seen_from(part, self.patchwork.rect(index));
            visit(&file, in_file, hidden.as_ref())?;
            if layers.is_empty() {
                break;
            }
            let mut present = file.read(in_file, Wanted::Presence, reading)?.select(|_| true);
            if let Some(hidden) = &hidden {
                present = present.union(hidden)?;
            }
            if present.area() == part.area() {
                break;
            }
            hidden = Some(present);
        }
        Ok(())
    }

    /// For a mosaic that has floats.
    pub(super) fn visit_runs(&self, reading: Reading<'_>, visitor: Visitor<'_>) -> Result<()> {
        let whole = self.empty.labels.frame().rect();
        let tile_bytes = Some(reading.memory_limit.for_file(self.storage.bytes));
        let quiet = Reading { progress: None, tile_bytes, ..reading };
        let mut done = 0;
        for part in parts_of(whole, |rect| self.divide(rect)) {
            self.for_each_layer(part, quiet, |file, in_file, hidden| {
                let place = |run: Run| Run { rect: placed_in(run.rect, part), ..run };
                file.visit_runs(in_file, quiet, &|runs| {
                    let showing = runs.iter().flat_map(|&run| showing_parts(run, hidden));
                    visitor(&Vec::from_iter(showing.map(place)));
                })
            })?;
            done += part.area();
            report(reading.progress, done, whole.area())?;
        }
        Ok(())
    }
}

/// What `hidden` leaves of a run.
fn showing_parts(run: Run, hidden: Option<&Region>) -> impl Iterator<Item = Run> {
    let cover = hidden.and_then(|hidden| hidden.as_labels().crop(run.rect).ok());
    let bare = cover.iter().flat_map(LabelMap::all_leaves).filter(|(_, value)| value.is_none());
    let parts = Vec::from_iter(bare.map(|(block, _)| placed_in(block.rect(), run.rect)));
    let whole = cover.is_none().then_some(run.rect);
    whole.into_iter().chain(parts).map(move |rect| Run { rect, ..run })
}
