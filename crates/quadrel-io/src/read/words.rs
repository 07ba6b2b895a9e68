//! Samples that are written as text, read without holding the file.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use encoding_rs_io::DecodeReaderBytesBuilder;
use quadrel::Rect;

use super::band::Band;
use super::sink::Sink;
use super::source::{Header, Source};
use crate::word::{Word, with_word};
use crate::{Error, ErrorKind, Number, Result, text};

/// Room for any float with all its digits.
const MAX_WORD: usize = 400;

/// The words of a text, which spaces or semicolons part. `#` starts a comment.
pub(super) struct Words {
    input: BufReader<Box<dyn Read>>,
    word: Vec<u8>,
    line: u64,
    /// How many bytes have been read.
    pub position: u64,
}

impl Words {
    /// Text in UTF-16, or after a byte-order mark, is decoded. Other bytes come as they are.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut head = Vec::new();
        File::open(path)?.take(4).read_to_end(&mut head)?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(text::marked_encoding(&head)).bom_override(true).strip_bom(true);
        let input: Box<dyn Read> = Box::new(decoder.build(File::open(path)?));
        Ok(Self {
            input: BufReader::with_capacity(1 << 16, input),
            word: Vec::new(),
            line: 1,
            position: 0,
        })
    }

    /// The next word, or at most `limit` bytes of it. It is empty at the end of the text. What
    /// follows the word is left unread.
    pub(super) fn next(&mut self, limit: usize) -> Result<&[u8]> {
        self.word.clear();
        let (mut in_comment, mut last) = (false, 0);
        loop {
            let buffer = self.input.fill_buf()?;
            let mut used = 0;
            for &byte in buffer {
                let is_gap = in_comment || matches!(byte, 9..=13 | 0x1a | b' ' | b';' | b'#');
                if is_gap && !self.word.is_empty() || self.word.len() == limit.min(MAX_WORD + 1) {
                    break;
                }
                self.word.extend((!is_gap).then_some(byte));
                self.line += u64::from(byte == b'\r' || byte == b'\n' && last != b'\r');
                in_comment = (in_comment || byte == b'#') && !matches!(byte, b'\n' | b'\r');
                (used, last) = (used + 1, byte);
            }
            let is_done = used < buffer.len() || buffer.is_empty();
            self.input.consume(used);
            self.position += used as u64;
            if is_done {
                return Ok(&self.word);
            }
        }
    }

    /// The last word as a number, which may have a decimal comma.
    #[inline]
    pub(super) fn number(&self) -> Result<Number> {
        let text = str::from_utf8(&self.word).ok().filter(|text| text.len() <= MAX_WORD);
        let number = text.and_then(|text| match text.parse::<i64>() {
            Ok(integer) => Some(Number::Integer(integer.into())),
            Err(_) if text.eq_ignore_ascii_case("null") => Some(Number::Float(f64::NAN)),
            Err(_) => text.replacen(',', ".", 1).parse().ok(),
        });
        number.ok_or_else(|| match self.word.iter().filter(|&&byte| byte == b',').count() {
            _ if self.word.is_empty() => Error::truncated(),
            0 => self.fault("is not a number"),
            _ => self.fault(
                "is not a number; part values with spaces, and write no thousands separators",
            ),
        })
    }

    /// An error about the last word.
    pub(super) fn fault(&self, cause: &str) -> Error {
        let word = String::from_utf8_lossy(&self.word[..self.word.len().min(40)]);
        Error::new(ErrorKind::Malformed, format!("line {}: {word:?} {cause}", self.line))
    }
}

/// A raster whose samples are the words of a file after the first few.
pub(super) struct Plain {
    pub path: PathBuf,
    pub header: Header,
    pub header_words: usize,
}

impl Source for Plain {
    fn header(&self) -> &Header {
        &self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        let Header { frame, dtype, bits, bands: count, .. } = self.header;
        let mut words = Words::open(&self.path)?;
        (0..self.header_words).try_for_each(|_| words.next(usize::MAX).map(drop))?;
        let (width, last) = (frame.width(), sink.window().end_y() as u32);
        let rows = sink
            .buffer_rows(u64::from(width) * u64::from(dtype.bits() / 8) * count as u64, 1)?
            .min(last);
        let mut bands: Vec<Band> =
            sink.bands().iter().map(|_| Band::new(bits, width as usize, rows as usize)).collect();
        // The digits of a bitmap need no spaces between them.
        let limit = if bits == 1 { 1 } else { usize::MAX };
        sink.feed(|feeder| {
            for top in (0..last).step_by(rows as usize) {
                let rect = Rect::new(0, top, width, rows.min(last - top));
                for (pixel, sample) in (0..rect.area() as usize).flat_map(|pixel| (0..count).map(move |k| (pixel, k))) {
                    words.next(limit)?;
                    let word = dtype.encode(words.number()?.rounded_to(dtype), bits);
                    let word = word.ok_or_else(|| words.fault("is outside the range of the file's samples"))?;
                    for (band, _) in bands.iter_mut().zip(sink.bands()).filter(|&(_, &own)| own == sample) {
                        with_word!(band.word_size(), W => band.words_mut()[pixel] = W::narrow(word));
                    }
                }
                feeder.add(rect, &bands)?;
            }
            Ok(())
        })
    }
}
