use std::fs;
use std::io::Cursor;
use std::path::Path;
use std::str::FromStr;

use quadrel::Rect;

use super::qdr::Qdr;
use super::source::Source;
use super::{RasterFile, sidecar, source};
use crate::{Crs, Error, MemoryLimit, Number, Progress, Raster, Result, Selection};

/// Which pixels are absent.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Nodata {
    /// Those that the file declares so, by a value, a mask or alpha.
    #[default]
    FromFile,
    /// None but NaN, whatever the file declares.
    None,
    /// Those with this value, and NaN, whatever the file declares.
    Value(Number),
}

impl FromStr for Nodata {
    type Err = Error;

    /// Parses a number, or `none`.
    fn from_str(text: &str) -> Result<Self> {
        if text.eq_ignore_ascii_case("none") {
            Ok(Self::None)
        } else {
            text.parse().map(Self::Value)
        }
    }
}

/// How to read a raster. The default reads all of it as the file describes it.
///
/// ```
/// # use quadrel_io::ReadOptions;
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/island.tif");
/// let mut options = ReadOptions::default();
/// options.select = Some("3..4".parse()?);
/// assert_eq!(options.read(path)?.labels.values(), [3, 4]);
/// # Ok::<(), quadrel_io::Error>(())
/// ```
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions<'a> {
    /// Keep only these values.
    pub select: Option<Selection>,
    /// Give the value 1 to the selected pixels, or with no selection to those that are not 0, and
    /// leave the rest absent.
    pub merge: bool,
    /// Which pixels are absent.
    pub nodata: Nodata,
    /// The band to read, from 1. The default is the colour of a colour image, and else band 1.
    pub band: Option<usize>,
    /// The part to read. Its NW pixel becomes (0, 0), and the transform moves to match.
    pub window: Option<Rect>,
    /// Replaces the file's CRS.
    pub crs: Option<Crs>,
    /// Fail rather than use more memory than this.
    pub memory_limit: MemoryLimit,
    /// Is told how many pixels have been read.
    pub progress: Option<Progress<'a>>,
}

impl<'a> ReadOptions<'a> {
    /// Reads a file on the current [`rayon`] pool. Its format is told by its content.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Raster> {
        self.open(path)?.read()
    }

    /// Reads what a file, and the files beside it, say of its raster.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<RasterFile<'a>> {
        let path = path.as_ref();
        let file = source::open(path, self.memory_limit).and_then(|source| {
            let mut header = source.header().clone();
            sidecar::apply(path, &mut header, self.crs.is_none());
            RasterFile::new(source, header, fs::metadata(path)?.len(), self)
        });
        let mut file = file.map_err(|error| error.in_file(path))?;
        file.path = Some(path.to_owned());
        Ok(file)
    }

    /// Reads what [`Raster::write_qdr`] wrote.
    pub fn read_qdr(&self, bytes: &[u8]) -> Result<Raster> {
        let source = Qdr::open(Cursor::new(bytes))?;
        let header = source.header().clone();
        RasterFile::new(Box::new(source), header, bytes.len() as u64, self)?.read()
    }
}

impl std::fmt::Debug for ReadOptions<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ReadOptions")
            .field("select", &self.select)
            .field("merge", &self.merge)
            .field("nodata", &self.nodata)
            .field("band", &self.band)
            .field("window", &self.window)
            .field("crs", &self.crs)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
