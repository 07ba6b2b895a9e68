//! Where a job gets its pixels from.

use std::borrow::Cow;
use std::path::Path;

use quadrel::{LabelMap, Rect, Region};

use crate::{MemoryLimit, Progress, Raster, Result};

/// A description of a raster, and any window of it as a tree.
///
/// A [`Raster`] in memory and a [`RasterFile`](crate::RasterFile) are sources, and so is anything
/// else that has the first two methods. The others may be given where there is a quicker way.
pub trait RasterSource: Sync {
    /// Its size, type, nodata, colours and place. The pixels of the description do not count.
    fn describe(&self) -> &Raster;

    /// The pixels of a rectangle within the frame, whose NW pixel becomes (0, 0).
    fn window(&self, window: Rect, reading: Reading<'_>) -> Result<LabelMap>;

    /// All of its pixels.
    fn labels(&self, reading: Reading<'_>) -> Result<Cow<'_, LabelMap>> {
        self.window(self.describe().labels.frame().rect(), reading).map(Cow::Owned)
    }

    /// Its region: the pixels that were selected, or else those that are present and not 0.
    fn region(&self, reading: Reading<'_>) -> Result<Cow<'_, Region>> {
        self.region_window(self.describe().labels.frame().rect(), reading).map(Cow::Owned)
    }

    /// A window of its region.
    fn region_window(&self, window: Rect, reading: Reading<'_>) -> Result<Region> {
        Ok(self.window(window, reading)?.select(|value| value != 0))
    }

    /// The file that it comes from, for messages.
    fn path(&self) -> Option<&Path> {
        None
    }

    /// Whether all its pixels are in memory already, so that work in tiles would save nothing.
    fn is_in_memory(&self) -> bool {
        false
    }

    /// Whether the user has said which pixels are absent, and so needs no hint on that.
    #[doc(hidden)]
    fn is_filtered(&self) -> bool {
        false
    }

    /// Better ways to open it, a line each, now that `labels` have been read from it.
    #[doc(hidden)]
    fn hints(&self, _labels: &LabelMap) -> Vec<String> {
        Vec::new()
    }

    /// Two rectangles that make up a large window, if they cost no more to read apart. The first
    /// lies to the west or north.
    fn divide(&self, _window: Rect) -> Option<[Rect; 2]> {
        None
    }

    /// How its pixels are kept.
    fn storage(&self) -> Storage {
        Storage::default()
    }
}

/// How a [`RasterSource`] keeps its pixels. The default is in no file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Storage {
    /// In how many files.
    pub files: usize,
    /// Their length together.
    pub bytes: u64,
    /// Whether a window may cost as much to read as its whole rows do.
    pub is_in_rows: bool,
}

/// What a [`RasterSource`] keeps to while it reads.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Reading<'a> {
    /// Fail rather than use more memory than this.
    pub memory_limit: MemoryLimit,
    /// Is told how many pixels have been read.
    pub progress: Option<Progress<'a>>,
    /// For a tile, the share of the limit that it may take.
    pub(crate) tile_bytes: Option<u64>,
}

impl RasterSource for Raster {
    fn describe(&self) -> &Raster {
        self
    }

    fn window(&self, window: Rect, _: Reading<'_>) -> Result<LabelMap> {
        Ok(self.labels.crop(window)?)
    }

    fn labels(&self, _: Reading<'_>) -> Result<Cow<'_, LabelMap>> {
        Ok(Cow::Borrowed(&self.labels))
    }

    fn region(&self, _: Reading<'_>) -> Result<Cow<'_, Region>> {
        Ok(Cow::Owned(self.labels.select(|value| value != 0)))
    }

    fn is_in_memory(&self) -> bool {
        true
    }
}

impl<S: RasterSource + ?Sized> RasterSource for &S {
    fn describe(&self) -> &Raster {
        S::describe(self)
    }

    fn window(&self, window: Rect, reading: Reading<'_>) -> Result<LabelMap> {
        S::window(self, window, reading)
    }

    fn labels(&self, reading: Reading<'_>) -> Result<Cow<'_, LabelMap>> {
        S::labels(self, reading)
    }

    fn region(&self, reading: Reading<'_>) -> Result<Cow<'_, Region>> {
        S::region(self, reading)
    }

    fn path(&self) -> Option<&Path> {
        S::path(self)
    }

    fn is_in_memory(&self) -> bool {
        S::is_in_memory(self)
    }

    fn is_filtered(&self) -> bool {
        S::is_filtered(self)
    }

    fn hints(&self, labels: &LabelMap) -> Vec<String> {
        S::hints(self, labels)
    }

    fn region_window(&self, window: Rect, reading: Reading<'_>) -> Result<Region> {
        S::region_window(self, window, reading)
    }

    fn divide(&self, window: Rect) -> Option<[Rect; 2]> {
        S::divide(self, window)
    }

    fn storage(&self) -> Storage {
        S::storage(self)
    }
}

impl std::fmt::Debug for Reading<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reading").field("memory_limit", &self.memory_limit).finish_non_exhaustive()
    }
}

/// Names the source's file in an error, if it has one.
pub(crate) fn in_source(error: crate::Error, source: &dyn RasterSource) -> crate::Error {
    match source.path() {
        Some(path) => error.in_file(path),
        None => error,
    }
}
