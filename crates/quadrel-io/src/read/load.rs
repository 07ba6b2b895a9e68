//! From a file and the user's options to a raster.

use std::path::PathBuf;

use quadrel::{Builder, Frame, LabelMap, Rect};

use super::rule::{Color, Rule};
use super::sink::{Limits, Sink};
use super::source::{Header, Source};
use super::{Nodata, ReadOptions};
use crate::{Colors, DataType, Error, MemoryLimit, Number, Raster, Result};

/// A file that [`ReadOptions::open`] has described. Its pixels can be read in parts.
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
    source: Box<dyn Source + 'a>,
    pub(super) path: Option<PathBuf>,
    options: ReadOptions<'a>,
    /// The length of the file.
    length: u64,
    window: Rect,
    bands: Vec<usize>,
    opacity: Option<usize>,
    rule: Rule,
    /// The raster with no pixels.
    empty: Raster,
}

impl<'a> RasterFile<'a> {
    /// `header` is the source's, with what other files add to it.
    pub(super) fn new(
        source: Box<dyn Source + 'a>,
        mut header: Header,
        length: u64,
        options: &ReadOptions<'a>,
    ) -> Result<Self> {
        let window = options.window.unwrap_or(header.frame.rect());
        let frame = Frame::new(window.width, window.height).ok();
        let frame =
            frame.filter(|_| header.frame.rect().contains_rect(window)).ok_or_else(|| {
                Error::options(format!(
                    "the window of {window} does not fit in its {} pixels",
                    header.frame
                ))
            })?;
        let mut notes = std::mem::take(&mut header.notes);
        let bands = choose_bands(&header, options.band, &mut notes)?;
        let color = match bands.len() {
            1 => Color::No,
            _ if is_grey(&*source, Limits::new(options.memory_limit, length), options)? => {
                Color::Grey
            }
            _ => Color::Rgb,
        };
        let (rule, nodata) = choose_rule(&header, &bands, color, options, &mut notes);
        let from_file = options.nodata == Nodata::FromFile;
        let opacity = header.opacity.filter(|band| from_file && !bands.contains(band));

        let mut georef = header.georef;
        let origin = [window.x.into(), window.y.into()];
        georef.transform = georef.transform.map(|transform| transform.with_origin(origin));
        georef.crs = options.crs.clone().or(georef.crs);
        if georef.has_lost_crs() {
            notes.push("its CRS cannot be translated, so only .tif and .qdr keep it; for other outputs give it with --crs".to_owned());
        }
        let empty = Raster {
            labels: Builder::new(frame).finish()?,
            dtype: rule.dtype,
            nodata,
            masked: opacity.is_some()
                || from_file && !header.transparent.is_empty()
                || header.has_gaps,
            colors: match color {
                _ if options.merge => None,
                Color::Rgb => Some(Colors::Rgb),
                _ => header.colors,
            },
            georef,
            notes,
            is_region: header.is_region
                && !options.merge
                && options.select.is_none()
                && nodata.is_none(),
        };
        Ok(Self {
            source,
            path: None,
            options: options.clone(),
            length,
            window,
            bands,
            opacity,
            rule,
            empty,
        })
    }

    /// What [`read`](Self::read) will give, but with every pixel absent.
    pub fn describe(&self) -> &Raster {
        &self.empty
    }

    pub(crate) fn is_in_rows(&self) -> bool {
        self.source.header().is_in_rows
    }

    /// Reads its pixels, on the current [`rayon`] pool.
    pub fn read(&self) -> Result<Raster> {
        let labels = self.read_part(self.empty.labels.frame().rect(), self.options.memory_limit)?;
        Ok(Raster { labels, ..self.empty.clone() })
    }

    /// The pixels of a rectangle of the raster, whose NW pixel becomes (0, 0).
    pub fn read_part(&self, part: Rect, memory_limit: MemoryLimit) -> Result<LabelMap> {
        self.read_within(part, Limits::new(memory_limit, self.length))
    }

    /// Reads a part in at most `bytes` of memory, with the guard on decoding that `limit` has.
    pub(crate) fn read_tile(&self, part: Rect, limit: MemoryLimit, bytes: u64) -> Result<LabelMap> {
        self.read_within(part, Limits::new(limit, self.length).with_memory(bytes))
    }

    fn read_within(&self, part: Rect, limits: Limits) -> Result<LabelMap> {
        let read = || {
            let frame = self.empty.labels.frame();
            if !frame.rect().contains_rect(part) {
                return Err(quadrel::Error::OutsideFrame { rect: part, frame }.into());
            }
            let window = Rect { x: self.window.x + part.x, y: self.window.y + part.y, ..part };
            let progress = self.options.progress.filter(|_| part == frame.rect());
            let sink =
                Sink::new(window, self.bands.clone(), self.opacity, &self.rule, limits, progress)?;
            self.source.scan(&sink)?;
            sink.finish()
        };
        read().map_err(|error| self.path.iter().fold(error, |error, path| error.in_file(path)))
    }
}

/// The rule for the file's samples, and the value that stands for nodata.
fn choose_rule(
    header: &Header,
    bands: &[usize],
    color: Color,
    options: &ReadOptions<'_>,
    notes: &mut Vec<String>,
) -> (Rule, Option<Number>) {
    let (dtype, bits) =
        if color == Color::Rgb { (DataType::UInt32, 24) } else { (header.dtype, header.bits) };
    let (nodata, transparent) = match options.nodata {
        Nodata::FromFile => (declared_nodata(header, bands, color), &header.transparent[..]),
        Nodata::None => (None, &[][..]),
        Nodata::Value(value) => (Some(value), &[][..]),
    };
    let nodata = nodata.map(|value| value.rounded_to(dtype));
    if let (Some(value), Nodata::Value(_)) = (nodata, options.nodata)
        && dtype.encode(value, bits).is_none()
    {
        notes.push(format!("no {dtype} pixel can be {value}, so --nodata leaves none out"));
    }
    if let (Color::Rgb, Nodata::Value(Number::Integer(value @ 1..=255))) = (color, options.nodata) {
        let grey = value * 0x01_0101;
        notes.push(format!(
            "values are colours, so --nodata {value} is a blue; the grey is {grey:#08X}"
        ));
    }
    let absent =
        transparent.iter().copied().chain(nodata).chain(extreme_meant_by(nodata, dtype)).collect();
    let select = options.select.as_ref().map(|select| select.rounded_to(dtype));
    (Rule { color, dtype, bits, absent, select, merge: options.merge }, nodata)
}

/// The one band, or the three, that make a pixel's value. They are counted from 0.
fn choose_bands(
    header: &Header,
    asked: Option<usize>,
    notes: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let count = header.bands;
    match asked {
        Some(band) if (1..=count).contains(&band) => Ok(vec![band - 1]),
        Some(band) => Err(Error::options(format!("there is no band {band}; the last is {count}"))),
        None if header.is_color => Ok(vec![0, 1, 2]),
        None => {
            if (1..count).any(|band| header.opacity != Some(band)) {
                notes.push(format!("read band 1 of {count}; --band picks another"));
            }
            Ok(vec![0])
        }
    }
}

/// Whether every pixel of a colour image is grey. It reads up to the first that is not.
fn is_grey(source: &dyn Source, limits: Limits, options: &ReadOptions<'_>) -> Result<bool> {
    let whole = source.header().frame.rect();
    let rule = Rule::grey_check();
    let sink = Sink::new(whole, vec![0, 1, 2], None, &rule, limits, options.progress)?;
    match source.scan(&sink) {
        Err(_) if sink.refused_a_sample() => Ok(false),
        result => result.map(|()| true),
    }
}

fn declared_nodata(header: &Header, bands: &[usize], color: Color) -> Option<Number> {
    let of_band = |band: usize| header.nodata.get(band).or(header.nodata.first()).copied();
    let byte = |band: usize| u8::try_from(of_band(band)?.whole()?).ok();
    let rgb = || Some([byte(0)?, byte(1)?, byte(2)?]);
    match color {
        Color::No => of_band(bands[0]),
        Color::Grey => rgb().filter(|&[r, g, b]| r == g && g == b).and(of_band(0)),
        _ => rgb().map(|[r, g, b]| Number::Integer(u32::from_be_bytes([0, r, g, b]).into())),
    }
}

/// Many files fill with the largest float32, and declare it with too few digits to name it.
fn extreme_meant_by(nodata: Option<Number>, dtype: DataType) -> Option<Number> {
    let (declared, largest) = (nodata?.to_f64(), f64::from(f32::MAX));
    let is_close = dtype == DataType::Float32 && (declared.abs() / largest - 1.0).abs() < 1e-5;
    is_close.then_some(Number::Float(largest.copysign(declared)))
}

impl std::fmt::Debug for RasterFile<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RasterFile")
            .field("path", &self.path)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
