//! What a raster format must provide, and the choice among formats.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use quadrel::Frame;

use super::qdr::Qdr;
use super::region::RegionSource;
use super::sink::Sink;
use super::{ascii_grid, netpbm, npy, png, tiff};
use crate::output::extension;
use crate::{Colors, DataType, Error, ErrorKind, Georef, MemoryLimit, Number, Result, lqt, text};

/// The most that Deflate can expand its input, which bounds the size that a file may claim.
pub(super) const DEFLATE_RATIO: u64 = 1032;

/// What a file says of itself.
#[derive(Clone)]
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
    /// Whether a window costs as much to read as whole rows do.
    pub is_in_rows: bool,
    pub notes: Vec<String>,
}

impl Header {
    /// The header of a file that says nothing more than this.
    pub(super) fn new(frame: Frame, dtype: DataType, bits: u32, bands: usize) -> Self {
        let (opacity, nodata, transparent, colors, georef, notes) = Default::default();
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
            is_in_rows: true,
            notes,
        }
    }
}

pub(super) trait Source: Send + Sync {
    fn header(&self) -> &Header;

    /// Gives `sink` the bands that it asks for, over at least its window.
    fn scan(&self, sink: &Sink<'_>) -> Result<()>;
}

pub(super) enum Format {
    Tiff,
    Png,
    Lqt,
    Qdr,
    Netpbm,
    Npy,
    AsciiGrid,
}

impl Format {
    /// Tells a file's format by its first bytes.
    pub(super) fn of(path: &Path) -> Result<Self> {
        let metadata = fs::metadata(path)?;
        if metadata.is_dir() {
            return Err(Error::new(
                crate::ErrorKind::Io(std::io::ErrorKind::IsADirectory),
                "it is a folder, not a raster file",
            ));
        }
        if !metadata.is_file() {
            return Err(Error::options(
                "a pipe or a device cannot be read; save it as a file first",
            ));
        }
        let mut head = Vec::new();
        File::open(path)?.take(4096).read_to_end(&mut head)?;
        let text = text::decode(&head).content;
        match &head[..] {
            [] => Err(Error::new(ErrorKind::Malformed, "the file is empty")),
            [b'I', b'I', b'*' | b'+', 0, ..] | [b'M', b'M', 0, b'*' | b'+', ..] => Ok(Self::Tiff),
            [0x89, b'P', b'N', b'G', ..] => Ok(Self::Png),
            [0x89, b'Q', b'D', b'R', ..] => Ok(Self::Qdr),
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Ok(Self::Npy),
            _ if netpbm::has_header(&text) => Ok(Self::Netpbm),
            _ if ascii_grid::has_header(&text) => Ok(Self::AsciiGrid),
            // Bare codes look like any column of numbers, so they need the name as well.
            _ if lqt::has_header(&text) || extension(path) == "lqt" => Ok(Self::Lqt),
            [0xff, 0xd8, 0xff, ..] => Err(lossy("JPEG")),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Err(lossy("WebP")),
            _ => Err(Error::new(
                ErrorKind::Malformed,
                "it is not a TIFF, PNG, netpbm, ASCII grid, .npy, .qdr or .lqt raster; gdal_translate converts most others",
            )),
        }
    }
}

/// The refusal of a codec that is not built in.
pub(super) fn lossy(name: &str) -> Error {
    Error::unsupported(format!(
        "{name} compression cannot be read; convert it with gdal_translate -co COMPRESS=DEFLATE in out.tif"
    ))
}

pub(super) fn open(path: &Path, memory_limit: MemoryLimit) -> Result<Box<dyn Source>> {
    Ok(match Format::of(path)? {
        Format::Tiff => Box::new(tiff::Tiff::open(path)?),
        Format::Png => Box::new(png::Png::open(path)?),
        Format::Netpbm => netpbm::open(path)?,
        Format::Npy => Box::new(npy::open(path)?),
        Format::AsciiGrid => Box::new(ascii_grid::open(path)?),
        Format::Qdr => Box::new(Qdr::open(File::open(path)?)?),
        Format::Lqt => {
            Box::new(RegionSource::new(lqt::parse(&text::read(path, memory_limit, 10)?.content)?))
        }
    })
}

/// Why a raster that is on the map may have no transform.
pub(super) const CONTROL_POINTS: &str = "it is placed by control points and not by a transform";
