//! From a file and the user's options to a raster.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use quadrel::{Builder, Frame, LabelMap, Rect, Region};

use super::detect::Input;
use super::{ReadOptions, class_bands, hints};
use crate::decode::Decoder;
use crate::decode::Visitor;
use crate::decode::header::Header;
use crate::decode::nodata::Absence;
use crate::decode::rule::{Color, Rule};
use crate::decode::sink::{Limits, Sink};
use crate::{Colors, DataType, Error, ErrorKind, MemoryLimit, Number, Raster, Result};
use crate::{Crosstab, Nodata, RasterSource, Reading, Tiled};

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
    source: Box<dyn Decoder + 'a>,
    path: Option<PathBuf>,
    options: ReadOptions<'a>,
    /// The length of the file.
    length: u64,
    window: Rect,
    bands: Vec<usize>,
    absence: Absence,
    rule: Rule,
    /// The raster with no pixels.
    empty: Raster,
}

impl<'a> RasterFile<'a> {
    /// For the decoder that `input` gave.
    pub(crate) fn in_file(
        source: Box<dyn Decoder + 'a>,
        input: &Input,
        options: &ReadOptions<'a>,
    ) -> Result<Self> {
        let file = Self::new(source, input.bytes.length(), options)?;
        Ok(Self { path: Some(input.location.path().to_owned()), ..file })
    }

    pub(crate) fn new(
        source: Box<dyn Decoder + 'a>,
        length: u64,
        options: &ReadOptions<'a>,
    ) -> Result<Self> {
        let header = source.header();
        let window = options.window.unwrap_or(header.frame.rect());
        let frame = Frame::new(window.width, window.height).ok();
        let frame =
            frame.filter(|_| header.frame.rect().contains_rect(window)).ok_or_else(|| {
                Error::options(format!(
                    "the window of {window} does not fit in its {} pixels",
                    header.frame
                ))
            })?;
        let mut notes = header.notes.clone();
        let bands = choose_bands(header, options.band, &mut notes)?;
        let color = match bands.len() {
            1 => Color::No,
            _ if is_grey(&*source, Limits::new(options.memory_limit, length), options)? => {
                Color::Grey
            }
            _ => Color::Rgb,
        };
        let dtype = if color == Color::Rgb { DataType::UInt32 } else { header.dtype };
        let absence = Absence::new(header, &bands, color, dtype, options.nodata);
        let nodata = absence.nodata;
        let approximate = nodata.filter(|_| absence.is_approximate && dtype.is_float());
        let exact = nodata.filter(|_| approximate.is_none());
        let rule = Rule {
            color,
            dtype,
            bits: if color == Color::Rgb { 24 } else { header.bits },
            absent: absence.transparent.iter().copied().chain(exact).collect(),
            absent_near: approximate.map(Number::to_f64),
            select: options.select.as_ref().map(|select| select.rounded_to(dtype)),
            merge: options.merge,
        };
        if let Nodata::Value(value) = options.nodata {
            notes.extend(doubt_about_nodata(value.rounded_to(dtype), &rule));
        }

        let mut georef = header.georef.clone();
        let origin = [window.x.into(), window.y.into()];
        georef.transform = georef.transform.map(|transform| transform.with_origin(origin));
        georef.crs = options.crs.clone().or(georef.crs);
        if let Some(keys) = georef.own_keys().filter(|_| options.crs.is_none()) {
            notes.extend(keys.translate().doubts);
        }
        if georef.has_lost_crs() {
            notes.push("its CRS cannot be translated, so only .tif and .qdr keep it; for other outputs give it with `crs`".to_owned());
        }
        let empty = Raster {
            labels: Builder::new(frame).finish()?,
            dtype: rule.dtype,
            nodata,
            masked: absence.is_masked() || header.has_gaps,
            colors: match color {
                _ if options.merge => None,
                Color::Rgb => Some(Colors::Rgb),
                _ if bands == [0] => header.colors.clone(),
                _ => None,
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
            absence,
            rule,
            empty,
        })
    }

    /// What [`read`](Self::read) will give, but with every pixel absent.
    pub fn describe(&self) -> &Raster {
        &self.empty
    }

    /// Reads its pixels, on the current [`rayon`] pool.
    pub fn read(&self) -> Result<Raster> {
        let labels = self.read_part(self.empty.labels.frame().rect(), self.options.memory_limit)?;
        let mut raster = self.empty.holding(labels);
        raster.notes.extend(self.hint_at_bands(&raster.labels));
        Ok(raster)
    }

    fn hint_at_bands(&self, labels: &LabelMap) -> Option<String> {
        // Whoever selects values knows what they are.
        let is_raw = !self.rule.merge && self.rule.select.is_none();
        (self.rule.color == Color::Rgb && is_raw).then(|| class_bands::hint(labels)).flatten()
    }

    /// Whether it has floats that can be looked at with no tree, since they may not be whole.
    pub(crate) fn has_floats(&self) -> bool {
        self.rule.dtype.is_float() && !self.rule.merge && !self.source.is_tree()
    }

    /// Reads its pixels, unless they are floats that make no tree, or none that fits in memory.
    pub(crate) fn read_unless_floats(&self, reading: Reading<'_>) -> Result<Option<Raster>> {
        match self.window(self.empty.labels.frame().rect(), reading) {
            // A value that is not whole is the only fault of the options that reading can find.
            Err(error)
                if self.has_floats()
                    && matches!(error.kind(), ErrorKind::Options | ErrorKind::Memory) =>
            {
                Ok(None)
            }
            outcome => outcome.map(|labels| Some(self.empty.holding(labels))),
        }
    }

    /// For a file that [has floats](Self::has_floats).
    pub(crate) fn visit_runs(&self, reading: Reading<'_>, visitor: Visitor<'_>) -> Result<()> {
        let limits = Limits::new(reading.memory_limit, self.length);
        let progress = reading.progress;
        let sink = Sink::new(self.window, &self.bands, &self.absence, &self.rule, limits, progress);
        let outcome = sink.and_then(|sink| self.source.scan(&sink.with_visitor(visitor)));
        outcome.map_err(|error| self.named(error))
    }

    fn named(&self, error: Error) -> Error {
        match &self.path {
            Some(path) => error.in_file(path),
            None => error,
        }
    }

    /// The pixels of a rectangle of the raster, whose NW pixel becomes (0, 0).
    pub fn read_part(&self, part: Rect, memory_limit: MemoryLimit) -> Result<LabelMap> {
        let is_whole = part == self.empty.labels.frame().rect();
        let progress = self.options.progress.filter(|_| is_whole);
        self.window(part, Reading { memory_limit, progress, tile_bytes: None })
    }

    fn read_by(&self, rule: &Rule, part: Rect, reading: Reading<'_>) -> Result<LabelMap> {
        let read = || {
            let frame = self.empty.labels.frame();
            if !frame.rect().contains_rect(part) {
                return Err(quadrel::Error::OutsideFrame { rect: part, frame }.into());
            }
            let mut limits = Limits::new(reading.memory_limit, self.length);
            if let Some(bytes) = reading.tile_bytes {
                limits = limits.with_memory(bytes);
            }
            let window = Rect { x: self.window.x + part.x, y: self.window.y + part.y, ..part };
            let sink =
                Sink::new(window, &self.bands, &self.absence, rule, limits, reading.progress)?;
            self.source.scan(&sink)?;
            sink.finish()
        };
        read().map_err(|error| self.named(error))
    }
}

impl RasterSource for RasterFile<'_> {
    fn describe(&self) -> &Raster {
        &self.empty
    }

    fn window(&self, window: Rect, reading: Reading<'_>) -> Result<LabelMap> {
        self.read_by(&self.rule, window, reading)
    }

    /// Merging while it reads takes in a selected 0, and floats that are not whole.
    fn region(&self, reading: Reading<'_>) -> Result<Cow<'_, Region>> {
        let merging = Rule { merge: true, ..self.rule.clone() };
        let labels = self.read_by(&merging, self.empty.labels.frame().rect(), reading)?;
        Ok(Cow::Owned(labels.select(|_| true)))
    }

    fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn is_filtered(&self) -> bool {
        self.options.select.is_some() || self.options.nodata != Nodata::FromFile
    }

    fn hints(&self, labels: &LabelMap) -> Vec<String> {
        let picks_none = self.options.select.is_some() && labels.values().is_empty();
        let hint = match &self.path {
            Some(path) if picks_none => Some(hints::on_empty_selection(path, &self.options)),
            // A region has the one value 1, which says nothing of the bands.
            _ if labels.values() == [1] => None,
            _ => self.hint_at_bands(labels),
        };
        Vec::from_iter(hint)
    }

    fn is_in_rows(&self) -> bool {
        self.source.header().is_in_rows
    }
}

/// The note on a nodata value that the user gave, if it is unlikely to do what was meant.
fn doubt_about_nodata(value: Number, rule: &Rule) -> Option<String> {
    if rule.dtype.encode(value, rule.bits).is_none() {
        return Some(format!(
            "no {} pixel can be {value}, so `nodata` leaves none out",
            rule.dtype
        ));
    }
    let level =
        value.whole().filter(|level| rule.color == Color::Rgb && (1..=255).contains(level))?;
    let grey = level * 0x01_0101;
    Some(format!("values are colours, so `nodata={level}` is a blue; the grey is {grey:#08X}"))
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
                notes.push(format!("read band 1 of {count}; `band` picks another"));
            }
            Ok(vec![0])
        }
    }
}

/// Whether every pixel of a colour image is grey. It reads up to the first that is not.
fn is_grey(source: &dyn Decoder, limits: Limits, options: &ReadOptions<'_>) -> Result<bool> {
    let whole = source.header().frame.rect();
    let rule = Rule::grey_check();
    let sink = Sink::new(whole, &[0, 1, 2], &Absence::default(), &rule, limits, options.progress)?;
    match source.scan(&sink) {
        Err(_) if sink.refused_a_sample() => Ok(false),
        result => result.map(|()| true),
    }
}

impl std::fmt::Debug for RasterFile<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RasterFile")
            .field("path", &self.path)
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
