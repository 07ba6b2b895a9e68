//! Takes decoded rows from a source and builds the tree.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use quadrel::{Builder, Frame, LabelMap, Part, Rect, Tile, Value};

use super::band::Band;
use super::rule::Rule;
use crate::progress::report;
use crate::word::{Word, with_word};
use crate::{Error, ErrorKind, MemoryLimit, Number, Progress, Result};

/// About how many bytes of rows a thread decodes at a time, so that they stay in its cache.
const BUFFER_BYTES: u64 = 256 << 10;

/// How much a file may grow into.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// Bytes of memory.
    memory: u64,
    /// Bytes of samples that are decoded.
    work: u64,
}

impl Limits {
    /// Unless the caller has set a limit, a small file gets small ones, so that a bomb ends soon.
    pub(super) fn new(limit: MemoryLimit, file_length: u64) -> Self {
        let work = if limit.is_given() {
            u64::MAX
        } else {
            file_length.saturating_mul(10_000).max(1 << 30)
        };
        Self { memory: limit.for_file(file_length), work }
    }

    pub(super) fn with_memory(self, memory: u64) -> Self {
        Self { memory, ..self }
    }
}

pub(super) struct Sink<'a> {
    window: Rect,
    /// The one or three bands that make a value, and then the band of opacity, if any.
    bands: Vec<usize>,
    has_opacity: bool,
    rule: &'a Rule,
    builder: Builder,
    limits: Limits,
    work_done: AtomicU64,
    progress: Option<Progress<'a>>,
    pixels_done: AtomicU64,
    refused: AtomicBool,
}

impl<'a> Sink<'a> {
    pub(super) fn new(
        window: Rect,
        mut bands: Vec<usize>,
        opacity: Option<usize>,
        rule: &'a Rule,
        limits: Limits,
        progress: Option<Progress<'a>>,
    ) -> Result<Self> {
        bands.extend(opacity);
        Ok(Self {
            window,
            bands,
            has_opacity: opacity.is_some(),
            rule,
            builder: Builder::new(Frame::new(window.width, window.height)?)
                .memory_limit(limits.memory),
            limits,
            work_done: 0.into(),
            progress,
            pixels_done: 0.into(),
            refused: false.into(),
        })
    }

    /// The pixels of the file that are wanted.
    pub(super) fn window(&self) -> Rect {
        self.window
    }

    /// The bands that are wanted, in the order in which a [`Feeder`] takes them.
    pub(super) fn bands(&self) -> &[usize] {
        &self.bands
    }

    /// How many rows to decode at a time, a multiple of 8, when one takes `row_bytes` in all
    /// buffers and `readers` threads do so at once. Fails if even 8 are too many.
    pub(super) fn buffer_rows(&self, row_bytes: u64, readers: usize) -> Result<u32> {
        // The factor leaves room for a feeder's own buffers.
        if row_bytes.saturating_mul(8 * 2 * readers as u64) > self.limits.memory.min(1 << 36) {
            return Err(Error::memory_limit(
                "a band of its rows",
                self.limits.memory.min(1 << 36),
                "save it in tiles",
            ));
        }
        Ok((BUFFER_BYTES / row_bytes.max(1) / 8).clamp(1, 512) as u32 * 8)
    }

    /// The row at which a buffer of at most `rows` that starts at row `y` should end, so that it
    /// ends between two bricks of the tree.
    pub(super) fn buffer_end(&self, y: u32, rows: u32) -> u32 {
        y + rows - y.wrapping_sub(self.window.y) % 8
    }

    /// Counts bytes of samples that a codec with no small greatest ratio is about to decode.
    pub(super) fn spend(&self, bytes: usize) -> Result<()> {
        if self.work_done.fetch_add(bytes as u64, Relaxed) + bytes as u64 <= self.limits.work {
            return Ok(());
        }
        let message = "it expands past the limit of 10,000 times its size; if that is meant, give a --memory-limit";
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// Lets one thread add a compact area of pixels.
    pub(super) fn feed(&self, work: impl FnOnce(&mut Feeder<'_, '_>) -> Result<()>) -> Result<()> {
        self.builder.part(|part| {
            work(&mut Feeder { sink: self, part, colors: Vec::new(), mask: Vec::new() })
        })
    }

    /// Whether reading stopped at a sample that has no value.
    pub(super) fn refused_a_sample(&self) -> bool {
        self.refused.load(Relaxed)
    }

    pub(super) fn finish(self) -> Result<LabelMap> {
        Ok(self.builder.finish()?)
    }

    /// The part of `rect` in the window, as placed in the tree, and counts it as read.
    fn take(&self, rect: Rect) -> Result<Option<Rect>> {
        self.count(rect)?;
        Ok(self.crop(rect))
    }

    /// Counts the part of `rect` in the window as read.
    pub(super) fn count(&self, rect: Rect) -> Result<()> {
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
        let [x, y] = [inside.x + self.window.x - rect.x, inside.y + self.window.y - rect.y];
        y as usize * stride + x as usize
    }

    fn split<'b, T>(&self, bands: &'b [T]) -> (&'b [T], Option<&'b T>) {
        let (values, opacity) = bands.split_at(bands.len() - usize::from(self.has_opacity));
        (values, opacity.first())
    }

    fn refuse<T>(&self, number: Number) -> Result<T> {
        self.refused.store(true, Relaxed);
        self.rule.refuse(number)
    }
}

/// One thread's way into a [`Sink`]. Rectangles are in the file's pixels.
pub(super) struct Feeder<'a, 'b> {
    sink: &'a Sink<'a>,
    part: &'a mut Part<'b>,
    colors: Vec<u32>,
    mask: Vec<u8>,
}

impl Feeder<'_, '_> {
    /// Adds a rectangle in which each band is constant.
    pub(super) fn fill(&mut self, rect: Rect, words: &[u64]) -> Result<()> {
        let (values, opacity) = self.sink.split(words);
        let Some(rect) = self.sink.take(rect)?.filter(|_| opacity != Some(&0)) else {
            return Ok(());
        };
        let word = values.iter().copied().reduce(|color, word| color << 8 | word).unwrap_or(0);
        self.value(word)?.map_or(Ok(()), |value| Ok(self.part.fill(rect, value)?))
    }

    /// The value that a sample stands for, for a source that asks once and then uses it often.
    pub(super) fn value(&self, word: u64) -> Result<Option<Value>> {
        self.sink.rule.value(word).or_else(|number| self.sink.refuse(number))
    }

    /// Gives a value to all of a square, or to some bits of a brick. It counts no progress.
    #[inline(always)]
    pub(super) fn put(&mut self, whole: Rect, bits: u64, value: Option<Value>) -> Result<()> {
        let Some(value) = value else { return Ok(()) };
        let window = self.sink.window;
        let Some(rect) = self.sink.crop(whole) else { return Ok(()) };
        if whole.width > 8 {
            return Ok(self.part.fill(rect, value)?);
        }
        let cut = rect.x + window.x - whole.x + 8 * (rect.y + window.y - whole.y);
        Ok(self.part.fill_pattern(rect, bits >> cut, value)?)
    }

    /// Gives each pixel of a rectangle the value that its label picks. It counts no progress.
    pub(super) fn put_labels(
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
    pub(super) fn add(&mut self, rect: Rect, bands: &[Band]) -> Result<()> {
        let Self { sink, part, colors, mask } = self;
        let Some(inside) = sink.take(rect)? else { return Ok(()) };
        let stride = bands[0].width();
        let first = sink.offset(inside, rect, stride);
        let span = first..first + (inside.height as usize - 1) * stride + inside.width as usize;

        let (values, opacity) = sink.split(bands);
        let mask = opacity.map(|band| {
            mask.clear();
            with_word!(band.word_size(), W => {
                mask.extend(band.words::<W>()[span.clone()].iter().map(|&word| u8::from(word != 0)));
            });
            mask.as_slice()
        });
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
        if rule.is_threshold() {
            // The builder's cost grows with the distinct samples in a brick, so it is given two.
            let is_selected = |&word: &W| rule.value(word.widen()) == Ok(Some(1));
            let selected: Vec<bool> = words.iter().map(is_selected).collect();
            return self.build(&selected, |selected| selected.then_some(1));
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

    fn build<T: quadrel::Sample>(
        &mut self,
        samples: &[T],
        value: impl FnMut(T) -> Option<Value>,
    ) -> Result<()> {
        let tile = Tile::new(self.rect, samples, self.stride)?;
        Ok(self.part.add(self.mask.map_or(Ok(tile), |mask| tile.masked(mask))?, value)?)
    }
}
