//! Takes decoded rows from a decoder and builds the tree.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use quadrel::{Builder, Frame, LabelMap, Part, Rect, Tile, Value};

use super::band::Band;
use super::mask::Mask;
use super::nodata::Absence;
use super::rule::Rule;
use super::{Run, Visitor};
use crate::base::progress::report;
use crate::base::word::{Word, with_word};
use crate::{Error, ErrorKind, MemoryLimit, Number, Progress, Result};

/// About how many bytes of rows a thread decodes at a time, so that they stay in its cache.
const BUFFER_BYTES: u64 = 256 << 10;

/// How much a file may grow into.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// Bytes of memory.
    memory: u64,
    /// Bytes of samples that are decoded.
    work: u64,
}

impl Limits {
    /// Unless the caller has set a limit, a small file gets small ones, so that a bomb ends soon.
    /// `memory`, if it is known, spares asking the system.
    pub(crate) fn new(limit: MemoryLimit, file_length: u64, memory: Option<u64>) -> Self {
        let work = if limit.is_given() {
            u64::MAX
        } else {
            file_length.saturating_mul(10_000).max(1 << 30)
        };
        Self { memory: memory.unwrap_or_else(|| limit.for_file(file_length)), work }
    }
}

pub(crate) struct Sink<'a> {
    window: Rect,
    /// How many of the wanted bands make a value. They come first.
    value_bands: usize,
    mask: Mask,
    rule: &'a Rule,
    builder: Builder,
    /// If there is one, it gets the floats and the builder gets nothing.
    visitor: Option<Visitor<'a>>,
    limits: Limits,
    work_done: AtomicU64,
    progress: Option<Progress<'a>>,
    pixels_done: AtomicU64,
    refused: AtomicBool,
}

impl<'a> Sink<'a> {
    pub(crate) fn new(
        window: Rect,
        value_bands: &[usize],
        absence: &Absence,
        rule: &'a Rule,
        limits: Limits,
        progress: Option<Progress<'a>>,
    ) -> Result<Self> {
        Ok(Self {
            window,
            value_bands: value_bands.len(),
            mask: Mask::new(value_bands, absence),
            rule,
            builder: Builder::new(Frame::new(window.width, window.height)?)
                .memory_limit(limits.memory),
            visitor: None,
            limits,
            work_done: 0.into(),
            progress,
            pixels_done: 0.into(),
            refused: false.into(),
        })
    }

    /// Shows the pixels of a float raster to `visitor`, and builds no tree.
    pub(crate) fn with_visitor(self, visitor: Visitor<'a>) -> Self {
        Self { visitor: Some(visitor), ..self }
    }

    /// The pixels of the file that are wanted.
    pub(crate) fn window(&self) -> Rect {
        self.window
    }

    /// The bands that are wanted, in the order in which a [`Feeder`] takes them.
    pub(crate) fn bands(&self) -> &[usize] {
        self.mask.bands()
    }

    /// How many rows to decode at a time, a multiple of 8, when one takes `row_bytes` in all
    /// buffers and `readers` threads do so at once. Fails if even 8 are too many.
    pub(crate) fn buffer_rows(&self, row_bytes: u64, readers: usize) -> Result<u32> {
        let limit = self.limits.memory.min(1 << 36);
        // The factor of 2 leaves room for a feeder's buffers.
        if row_bytes.saturating_mul(8 * 2 * readers as u64) > limit {
            return Err(Error::memory_limit("a band of its rows", limit, "save it in tiles"));
        }
        Ok((BUFFER_BYTES / row_bytes.max(1) / 8).clamp(1, 512) as u32 * 8)
    }

    /// The row at which a buffer of at most `rows` that starts at row `y` should end, so that it
    /// ends between two bricks of the tree.
    pub(crate) fn buffer_end(&self, y: u32, rows: u32) -> u32 {
        y + rows - y.wrapping_sub(self.window.y) % 8
    }

    /// Counts bytes of samples that a codec with no small greatest ratio is about to decode.
    pub(crate) fn spend(&self, bytes: usize) -> Result<()> {
        if self.work_done.fetch_add(bytes as u64, Relaxed) + bytes as u64 <= self.limits.work {
            return Ok(());
        }
        let message = "it expands past the limit of 10,000 times its size; if that is meant, give a `memory_limit`";
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Lets one thread add a compact area of pixels.
    pub(crate) fn feed(&self, work: impl FnOnce(&mut Feeder<'_, '_>) -> Result<()>) -> Result<()> {
        self.builder.part(|part| {
            work(&mut Feeder { sink: self, part, colors: Vec::new(), mask: Vec::new() })
        })
    }

    /// Whether reading stopped at a sample that has no value.
    pub(crate) fn refused_a_sample(&self) -> bool {
        self.refused.load(Relaxed)
    }

    pub(crate) fn finish(self) -> Result<LabelMap> {
        Ok(self.builder.finish()?)
    }

    /// The part of `rect` in the window, as placed in the tree, and counts it as read.
    fn take(&self, rect: Rect) -> Result<Option<Rect>> {
        self.count(rect)?;
        Ok(self.crop(rect))
    }

    /// Counts the part of `rect` in the window as read.
    pub(crate) fn count(&self, rect: Rect) -> Result<()> {
        let area = self.crop(rect).map_or(0, Rect::area);
        report(self.progress, self.pixels_done.fetch_add(area, Relaxed) + area, self.window.area())
    }

    #[inline]
    fn crop(&self, rect: Rect) -> Option<Rect> {
        let inside = rect.intersection(self.window)?;
        Some(Rect { x: inside.x - self.window.x, y: inside.y - self.window.y, ..inside })
    }

    /// Where the first sample of `inside`, as placed in the tree, lies among those of `rect`.
    fn offset(&self, inside: Rect, rect: Rect, stride: usize) -> usize {
        let x = inside.x + self.window.x - rect.x;
        let y = inside.y + self.window.y - rect.y;
        y as usize * stride + x as usize
    }

    fn refuse<T>(&self, number: Number) -> Result<T> {
        self.refused.store(true, Relaxed);
        self.rule.refuse(number)
    }
}

/// One thread's way into a [`Sink`]. Rectangles are in the file's pixels.
pub(crate) struct Feeder<'a, 'b> {
    sink: &'a Sink<'a>,
    part: &'a mut Part<'b>,
    colors: Vec<u32>,
    mask: Vec<u8>,
}

impl Feeder<'_, '_> {
    /// Adds a rectangle in which each band is constant.
    pub(crate) fn fill(&mut self, rect: Rect, words: &[u64]) -> Result<()> {
        let values = &words[..self.sink.value_bands];
        let Some(rect) = self.sink.take(rect)? else { return Ok(()) };
        if self.sink.mask.hides(words) {
            return Ok(());
        }
        // One band gives its sample, and three give 0xRRGGBB.
        let word = values.iter().copied().reduce(|color, word| color << 8 | word).unwrap_or(0);
        if let Some(visit) = self.sink.visitor {
            visit(self.sink.rule.float(word).map(|value| Run { rect, value }).as_slice());
            return Ok(());
        }
        if let Some(value) = self.value(word)? {
            self.part.fill(rect, value)?;
        }
        Ok(())
    }

    /// The value that a sample stands for, for a decoder that asks once and then uses it often.
    pub(crate) fn value(&self, word: u64) -> Result<Option<Value>> {
        self.sink.rule.value(word).or_else(|number| self.sink.refuse(number))
    }

    /// Gives a value to all of a square, or to some bits of a brick. It counts no progress.
    #[inline(always)]
    pub(crate) fn put(&mut self, whole: Rect, bits: u64, value: Option<Value>) -> Result<()> {
        let Some(value) = value else { return Ok(()) };
        let window = self.sink.window;
        let Some(rect) = self.sink.crop(whole) else { return Ok(()) };
        if whole.width > 8 {
            return Ok(self.part.fill(rect, value)?);
        }
        // Pixel (x, y) of a brick is bit 8y + x. The shift makes the first that is left bit 0.
        let columns_cut = rect.x + window.x - whole.x;
        let rows_cut = rect.y + window.y - whole.y;
        Ok(self.part.fill_pattern(rect, bits >> (8 * rows_cut + columns_cut), value)?)
    }

    /// Gives each pixel of a rectangle the value that its label picks. It counts no progress.
    pub(crate) fn put_labels(
        &mut self,
        rect: Rect,
        labels: &[u16],
        values: &[Option<Value>],
    ) -> Result<()> {
        let Some(inside) = self.sink.crop(rect) else { return Ok(()) };
        self.sink.spend(2 * labels.len())?;
        let first = self.sink.offset(inside, rect, rect.width as usize);
        let tile = Tile::new(inside, &labels[first..], rect.width as usize)?;
        Ok(self.part.add(tile, |label| values[usize::from(label)])?)
    }

    /// Adds the rows at the start of each band's buffer, whose first sample is `rect`'s.
    pub(crate) fn add(&mut self, rect: Rect, bands: &[Band]) -> Result<()> {
        let Self { sink, part, colors, mask } = self;
        let Some(inside) = sink.take(rect)? else { return Ok(()) };
        let stride = bands[0].width();
        let first = sink.offset(inside, rect, stride);
        let span = first..first + (inside.height as usize - 1) * stride + inside.width as usize;

        let values = &bands[..sink.value_bands];
        let mask = sink.mask.of_span(bands, span.clone(), mask);
        let mut rows = Rows { sink, part, rect: inside, stride, mask };
        if let [red, green, blue] = values {
            let [red, green, blue] =
                [red, green, blue].map(|band| &band.words::<u8>()[span.clone()]);
            colors.clear();
            let pixels = red.iter().zip(green).zip(blue);
            colors.extend(pixels.map(|((&r, &g), &b)| u32::from_be_bytes([0, r, g, b])));
            return rows.add(colors);
        }
        with_word!(values[0].word_size(), W => rows.add(&values[0].words::<W>()[span]))
    }
}

/// Rows on their way into the tree.
struct Rows<'a, 'b> {
    sink: &'a Sink<'a>,
    part: &'a mut Part<'b>,
    rect: Rect,
    stride: usize,
    mask: Option<&'a [u8]>,
}

impl Rows<'_, '_> {
    fn add<W: Word>(&mut self, words: &[W]) -> Result<()> {
        let rule = self.sink.rule;
        if let Some(visit) = self.sink.visitor {
            visit(&self.runs(words));
            return Ok(());
        }
        if rule.is_coarse() {
            // The builder's cost grows with the distinct samples in a brick, so it is given few.
            let classes: Vec<u16> = words.iter().map(|word| rule.class(word.widen())).collect();
            return self.build(&classes, |class| rule.value_of_class(class));
        }
        let mut refused = None;
        self.build(words, |word| {
            rule.value(word.widen()).unwrap_or_else(|number| {
                refused.get_or_insert(number);
                None
            })
        })?;
        refused.map_or(Ok(()), |number| self.sink.refuse(number))
    }

    /// The runs of equal floats in each row, in order.
    fn runs<W: Word>(&self, words: &[W]) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for (row, y) in (self.rect.y..self.rect.y + self.rect.height).enumerate() {
            let mut previous = None;
            for (index, x) in (row * self.stride..).zip(self.rect.x..self.rect.x + self.rect.width)
            {
                let is_present = self.mask.is_none_or(|mask| mask[index] != 0);
                let word = Some(words[index].widen()).filter(|_| is_present);
                match (word, runs.last_mut()) {
                    (Some(_), Some(run))
                        if word == previous
                            && run.rect.y == y
                            && run.rect.end_x() == u64::from(x) =>
                    {
                        run.rect.width += 1;
                    }
                    _ => {
                        let value = word.and_then(|word| self.sink.rule.float(word));
                        runs.extend(value.map(|value| Run { rect: Rect::new(x, y, 1, 1), value }));
                    }
                }
                previous = word;
            }
        }
        runs
    }

    fn build<T: quadrel::Sample>(
        &mut self,
        samples: &[T],
        value: impl FnMut(T) -> Option<Value>,
    ) -> Result<()> {
        let mut tile = Tile::new(self.rect, samples, self.stride)?;
        if let Some(mask) = self.mask {
            tile = tile.masked(mask)?;
        }
        Ok(self.part.add(tile, value)?)
    }
}
