//! What a raster format must provide, and the choice among formats.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use quadrel::Frame;

use super::qdr::Qdr;
use super::region::RegionSource;
use super::sink::Sink;
use super::{png, tiff};
use crate::output::extension;
use crate::{Colors, DataType, Error, ErrorKind, Georef, MemoryLimit, Number, Result, lqt, text};

/// The most that Deflate can expand its input, which bounds the size that a file may claim.
pub(super) const DEFLATE_RATIO: u64 = 1032;

/// What a file says of itself.
pub(super) struct Header {
    pub frame: Frame,
    pub dtype: DataType,
    /// The bits in one sample, which may be fewer than `dtype` has.
    pub bits: u32,
    pub bands: usize,
    /// Whether the first three bands are 8-bit red, green and blue.
    pub is_color: bool,
    /// The band that is 0 at absent pixels. A mask counts as one band after the last.
    pub opacity: Option<usize>,
    /// The nodata value of each band, or one for all, or none.
    pub nodata: Vec<Number>,
    /// The palette indices that are fully transparent, if there are several.
    pub transparent: Vec<Number>,
    pub colors: Option<Colors>,
    /// Whether it is a region, whose pixels are 1 and 0.
    pub is_region: bool,
    /// Whether some pixels have no sample at all.
    pub has_gaps: bool,
    pub georef: Georef,
    /// Why there is no CRS, if the file has one that cannot be translated.
    pub lost_crs: Option<String>,
    pub notes: Vec<String>,
}

impl Header {
    /// The header of a file that says nothing more than this.
    pub(super) fn new(frame: Frame, dtype: DataType, bits: u32, bands: usize) -> Self {
        let (opacity, nodata, transparent, colors, georef, lost_crs, notes) = Default::default();
        Self {
            frame,
            dtype,
            bits,
            bands,
            is_color: false,
            opacity,
            nodata,
            transparent,
            colors,
            is_region: false,
            has_gaps: false,
            georef,
            lost_crs,
            notes,
        }
    }
}

pub(super) trait Source {
    fn header(&self) -> &Header;

    /// Gives `sink` the bands that it asks for, over at least its window.
    fn scan(&self, sink: &Sink<'_>) -> Result<()>;
}

pub(super) enum Format {
    Tiff,
    Png,
    Lqt,
    Qdr,
}

impl Format {
    /// Tells a file's format by its first bytes.
    pub(super) fn of(path: &Path) -> Result<Self> {
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(Error::options("it is a folder, not a raster file"));
        }
        if !metadata.is_file() {
            return Err(Error::options(
                "a pipe or a device cannot be read; save it as a file first",
            ));
        }
        let mut head = Vec::new();
        File::open(path)?.take(4096).read_to_end(&mut head)?;
        match &head[..head.len().min(4)] {
            b"II*\0" | b"MM\0*" | b"II+\0" | b"MM\0+" => Ok(Self::Tiff),
            b"\x89PNG" => Ok(Self::Png),
            b"\x89QDR" => Ok(Self::Qdr),
            b"" => Err(Error::new(ErrorKind::Malformed, "the file is empty")),
            // Bare codes look like any column of numbers, so they need the name as well.
            _ if lqt::has_header(&text::decode(&head).content) || extension(path) == "lqt" => {
                Ok(Self::Lqt)
            }
            _ => {
                Err(Error::new(ErrorKind::Malformed, "it is not a TIFF, PNG, .qdr or .lqt raster"))
            }
        }
    }
}

pub(super) fn open(path: &Path, memory_limit: MemoryLimit) -> Result<Box<dyn Source>> {
    Ok(match Format::of(path)? {
        Format::Tiff => Box::new(tiff::Tiff::open(path)?),
        Format::Png => Box::new(png::Png::open(path)?),
        Format::Qdr => Box::new(Qdr::open(File::open(path)?)?),
        Format::Lqt => {
            Box::new(RegionSource::new(lqt::parse(&text::read(path, memory_limit, 10)?.content)?))
        }
    })
}
