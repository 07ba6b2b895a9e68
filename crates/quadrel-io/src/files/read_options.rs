use std::path::Path;
use std::sync::Arc;

use quadrel::Rect;

use super::detect::Input;
use super::{RasterFile, sidecar};
use crate::base::bytes::MemoryBytes;
use crate::formats::qdr::read::Qdr;
use crate::{Crs, MemoryLimit, Nodata, Progress, Raster, Result, Selection};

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
        let open = || {
            let input = Input::open(path)?;
            let mut decoder = input.decoder(self.memory_limit)?;
            sidecar::apply(&input, decoder.header_mut(), self.crs.is_none());
            RasterFile::in_file(decoder, &input, self)
        };
        open().map_err(|error| error.in_file(path))
    }

    /// Reads what [`Raster::write_qdr`] wrote.
    pub fn read_qdr(&self, bytes: &[u8]) -> Result<Raster> {
        let decoder = Qdr::open(Arc::new(MemoryBytes(bytes.into())))?;
        RasterFile::new(Box::new(decoder), bytes.len() as u64, self)?.read()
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
