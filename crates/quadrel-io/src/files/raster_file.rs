//! A raster in one file or in many, as the user's options make it.

use std::path::{Path, PathBuf};

use quadrel::{LabelMap, Rect, Region};

use super::crop::Crop;
use super::mosaic::{self, Mosaic};
use super::one_file::{OneFile, Wanted};
use super::{ReadOptions, class_bands, hints};
use crate::decode::{Run, Visitor};
use crate::raster::source::in_source;
use crate::{Colors, Error, ErrorKind, MemoryLimit, Raster, Result};
use crate::{Crosstab, Nodata, RasterSource, Reading, Storage, Tiled};

/// A file or a mosaic that [`ReadOptions::open`] has described. Its pixels can be read in parts.
///
/// Opening reads only the header, but for an ASCII grid and a colour image that looks grey, whose
/// type depends on every pixel.
///
/// ```
/// # use quadrel_io::{MemoryLimit, ReadOptions};
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/island.tif");
/// let file = ReadOptions::default().open(path)?;
/// let part = file.read_part(quadrel::Rect::new(50, 70, 8, 8), MemoryLimit::default())?;
/// assert_eq!(part.get(2, 2), file.read()?.labels.get(52, 72));
/// # Ok::<(), quadrel_io::Error>(())
/// ```
pub struct RasterFile<'a> {
    files: Files<'a>,
    crop: Option<Crop>,
    /// What it was opened by.
    paths: Vec<PathBuf>,
    options: ReadOptions<'a>,
}

pub(super) enum Files<'a> {
    One(Box<OneFile<'a>>),
    Many(Box<Mosaic>),
}

impl Files<'_> {
    fn describe(&self) -> &Raster {
        match self {
            Self::One(file) => &file.empty,
            Self::Many(mosaic) => &mosaic.empty,
        }
    }

    fn read(&self, part: Rect, wanted: Wanted, reading: Reading<'_>) -> Result<LabelMap> {
        match self {
            Self::One(file) => file.read(part, wanted, reading),
            Self::Many(mosaic) => mosaic.read(part, wanted, reading),
        }
    }

    fn divide(&self, window: Rect) -> Option<[Rect; 2]> {
        match self {
            Self::One(file) => file.divide(window),
            Self::Many(mosaic) => mosaic.divide(window),
        }
    }
}

impl<'a> RasterFile<'a> {
    pub(super) fn new(
        files: Files<'a>,
        paths: Vec<PathBuf>,
        options: &ReadOptions<'a>,
    ) -> Result<Self> {
        let mut file = Self { files, crop: None, paths, options: options.clone() };
        file.crop = Crop::new(file.describe(), options).map_err(|error| in_source(error, &file))?;
        Ok(file)
    }

    /// What [`read`](Self::read) will give, but with every pixel absent.
    pub fn describe(&self) -> &Raster {
        self.crop.as_ref().map_or(self.files.describe(), |crop| &crop.empty)
    }

    /// Refuses to write a raster or a picture where it would become part of this mosaic, and so
    /// change what the next job reads.
    pub fn check_output(&self, path: &Path) -> Result<()> {
        if !mosaic::would_list(&self.paths, path) {
            return Ok(());
        }
        let message = "it would become part of the mosaic that is read; write it in another folder";
        Err(Error::options(message).in_file(path))
    }

    fn whole(&self) -> Rect {
        self.describe().labels.frame().rect()
    }

    /// Reads its pixels, on the current [`rayon`] pool.
    pub fn read(&self) -> Result<Raster> {
        let labels = self.read_part(self.whole(), self.options.memory_limit)?;
        let mut raster = self.describe().holding(labels);
        raster.notes.extend(self.hint_at_bands(&raster.labels));
        Ok(raster)
    }

    fn hint_at_bands(&self, labels: &LabelMap) -> Option<String> {
        // Whoever selects values knows what they are.
        let is_raw = self.describe().colors == Some(Colors::Rgb) && self.options.select.is_none();
        is_raw.then(|| class_bands::hint(labels)).flatten()
    }

    /// Whether it has floats that can be looked at with no tree, since they may not be whole.
    pub(crate) fn has_floats(&self) -> bool {
        match &self.files {
            Files::One(file) => file.has_floats(),
            Files::Many(mosaic) => mosaic.has_floats,
        }
    }

    /// Reads its pixels, unless they are floats that make no tree, or none that fits in memory.
    pub(crate) fn read_unless_floats(&self, reading: Reading<'_>) -> Result<Option<Raster>> {
        match self.window(self.whole(), reading) {
            // A value that is not whole is the only fault of the options that reading can find.
            Err(error)
                if self.has_floats()
                    && matches!(error.kind(), ErrorKind::Options | ErrorKind::Memory) =>
            {
                Ok(None)
            }
            outcome => outcome.map(|labels| Some(self.describe().holding(labels))),
        }
    }

    /// For a file that [has floats](Self::has_floats).
    pub(crate) fn visit_runs(&self, reading: Reading<'_>, visitor: Visitor<'_>) -> Result<()> {
        let window = self.crop.as_ref().map_or(self.whole(), |crop| crop.window);
        let inside = self.crop.as_ref().and_then(|crop| crop.inside.as_ref());
        let outside = inside.map(Region::complement).transpose()?;
        let clipped = |runs: &[Run]| {
            visitor(&Vec::from_iter(
                runs.iter().flat_map(|&run| mosaic::showing_parts(run, outside.as_ref())),
            ));
        };
        let visitor = if outside.is_some() { &clipped } else { visitor };
        match &self.files {
            Files::One(file) => file.visit_runs(window, reading, visitor),
            Files::Many(mosaic) => mosaic.visit_runs(window, reading, visitor),
        }
    }

    /// The pixels of a rectangle of the raster, whose NW pixel becomes (0, 0).
    pub fn read_part(&self, part: Rect, memory_limit: MemoryLimit) -> Result<LabelMap> {
        let progress = self.options.progress.filter(|_| part == self.whole());
        self.window(part, Reading { memory_limit, progress, tile_bytes: None })
    }

    fn read_as(&self, part: Rect, wanted: Wanted, reading: Reading<'_>) -> Result<LabelMap> {
        let frame = self.describe().labels.frame();
        let read = |part, reading: Reading<'_>| self.files.read(part, wanted, reading);
        let outcome = match &self.crop {
            _ if !frame.rect().contains_rect(part) => {
                Err(quadrel::Error::OutsideFrame { rect: part, frame }.into())
            }
            Some(crop) => crop.read(part, reading, |rect| self.files.divide(rect), read),
            None => read(part, reading),
        };
        outcome.map_err(|error| match self.path() {
            Some(path) => error.in_file(path),
            None => error,
        })
    }
}

impl RasterSource for RasterFile<'_> {
    fn describe(&self) -> &Raster {
        self.describe()
    }

    fn window(&self, window: Rect, reading: Reading<'_>) -> Result<LabelMap> {
        self.read_as(window, Wanted::Value, reading)
    }

    fn region_window(&self, window: Rect, reading: Reading<'_>) -> Result<Region> {
        Ok(self.read_as(window, Wanted::Region, reading)?.select(|_| true))
    }

    fn path(&self) -> Option<&Path> {
        let [only] = self.paths.as_slice() else { return None };
        Some(if only.as_os_str() == "-" { "standard input".as_ref() } else { only })
    }

    fn is_filtered(&self) -> bool {
        self.options.select.is_some() || self.options.nodata != Nodata::FromFile
    }

    fn hints(&self, labels: &LabelMap) -> Vec<String> {
        let picks_none = self.options.select.is_some() && labels.values().is_empty();
        let hint = if picks_none && !self.paths.is_empty() {
            Some(hints::on_empty_selection(&self.paths, &self.options))
        } else {
            // A region has the one value 1, which says nothing of the bands.
            (labels.values() != [1]).then(|| self.hint_at_bands(labels)).flatten()
        };
        Vec::from_iter(hint)
    }

    fn divide(&self, window: Rect) -> Option<[Rect; 2]> {
        self.whole().intersection(window).filter(|&inside| inside == window)?;
        match &self.crop {
            Some(crop) => crop.divide(window, |rect| self.files.divide(rect)),
            None => self.files.divide(window),
        }
    }

    fn storage(&self) -> Storage {
        match &self.files {
            Files::One(file) => file.storage(),
            Files::Many(mosaic) => mosaic.storage,
        }
    }
}

impl std::fmt::Debug for RasterFile<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RasterFile")
            .field("paths", &self.paths)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

impl<'a> Tiled<'a> {
    /// The memory in use stays within about `limit` and what the largest component takes.
    pub fn new(file: &'a RasterFile<'a>, limit: MemoryLimit) -> Self {
        Self::of(file, limit)
    }

    /// Compares the raster with another of the same size.
    pub fn crosstab(&self, other: &RasterFile<'_>) -> Result<Crosstab> {
        self.crosstab_with(other)
    }
}
