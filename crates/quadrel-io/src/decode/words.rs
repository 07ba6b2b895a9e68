//! Samples that are written as text, read without holding the file.

use std::io::{BufRead, BufReader};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};
use quadrel::Rect;

use super::Decoder;
use super::band::Band;
use super::header::Header;
use super::sink::Sink;
use crate::base::bytes::{ByteReader, ByteSource, SharedBytes};
use crate::base::text;
use crate::base::word::{Word, with_word};
use crate::{Error, ErrorKind, Number, Result};

/// Room for any float with all its digits.
const MAX_WORD: usize = 400;

/// The words of a text, which spaces or semicolons part. `#` starts a comment, but for the one
/// in a number such as `-1.#INF`.
pub(crate) struct Words<'a> {
    input: BufReader<DecodeReaderBytes<ByteReader<'a>, Vec<u8>>>,
    word: Vec<u8>,
    line: u64,
    /// How many bytes have been read.
    pub position: u64,
}

impl<'a> Words<'a> {
    /// Text in UTF-16, or after a byte-order mark, is decoded. Other bytes come as they are.
    pub(crate) fn open(bytes: &'a dyn ByteSource) -> Result<Self> {
        let head = bytes.head(4)?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(text::marked_encoding(&head)).bom_override(true).strip_bom(true);
        let input = decoder.build(ByteReader::new(bytes));
        Ok(Self {
            input: BufReader::with_capacity(1 << 16, input),
            word: Vec::new(),
            line: 1,
            position: 0,
        })
    }

    /// The next word, or at most `limit` bytes of it. It is empty at the end of the text. What
    /// follows the word is left unread.
    pub(crate) fn next(&mut self, limit: usize) -> Result<&[u8]> {
        // One byte more than a number may have shows that the word is too long for one.
        let limit = limit.min(MAX_WORD + 1);
        self.word.clear();
        let mut in_comment = false;
        let mut last = 0;
        loop {
            let buffer = self.input.fill_buf()?;
            let mut used = 0;
            for &byte in buffer {
                let starts_comment = byte == b'#' && !self.word.ends_with(b"1.");
                let is_gap =
                    in_comment || starts_comment || matches!(byte, 9..=13 | 0x1a | b' ' | b';');
                let ends_word = is_gap && !self.word.is_empty();
                if ends_word || self.word.len() == limit {
                    break;
                }
                if !is_gap {
                    self.word.push(byte);
                }
                // A carriage return and a line feed together end one line.
                let ends_line = byte == b'\r' || (byte == b'\n' && last != b'\r');
                self.line += u64::from(ends_line);
                in_comment = (in_comment || starts_comment) && !matches!(byte, b'\n' | b'\r');
                used += 1;
                last = byte;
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
    pub(crate) fn number(&self) -> Result<Number> {
        let text = str::from_utf8(&self.word).ok().filter(|text| text.len() <= MAX_WORD);
        let number = text.and_then(|text| match text.parse::<i64>() {
            Ok(integer) => Some(Number::Integer(integer.into())),
            Err(_) if text.eq_ignore_ascii_case("null") => Some(Number::Float(f64::NAN)),
            Err(_) => text.replacen(',', ".", 1).parse().ok(),
        });
        number.ok_or_else(|| self.not_a_number())
    }

    fn not_a_number(&self) -> Error {
        if self.word.is_empty() {
            Error::truncated()
        } else if self.word.contains(&b',') {
            self.fault(
                "is not a number; part values with spaces, and write no thousands separators",
            )
        } else {
            self.fault("is not a number")
        }
    }

    /// An error about the last word.
    pub(crate) fn fault(&self, cause: &str) -> Error {
        let word = String::from_utf8_lossy(&self.word[..self.word.len().min(40)]);
        Error::new(ErrorKind::Malformed, format!("line {}: {word:?} {cause}", self.line))
    }
}

/// A raster whose samples are the words of a file after the first few.
pub(crate) struct Plain {
    pub bytes: SharedBytes,
    pub header: Header,
    pub header_words: usize,
}

impl Plain {
    /// Parses the samples of the next `pixels` pixels into the start of `bands`. `wanted` says which
    /// of a pixel's samples each band takes.
    fn read_pixels(
        &self,
        words: &mut Words<'_>,
        pixels: usize,
        wanted: &[usize],
        bands: &mut [Band],
    ) -> Result<()> {
        let Header { dtype, bits, .. } = self.header;
        // The digits of a bitmap need no spaces between them.
        let limit = if bits == 1 { 1 } else { usize::MAX };
        for pixel in 0..pixels {
            for sample in 0..self.header.bands {
                words.next(limit)?;
                let Some(word) = dtype.encode(words.number()?.rounded_to(dtype), bits) else {
                    return Err(words.fault("is outside the range of the file's samples"));
                };
                for (band, &band_sample) in bands.iter_mut().zip(wanted) {
                    if band_sample == sample {
                        with_word!(band.word_size(), W => band.words_mut()[pixel] = W::narrow(word));
                    }
                }
            }
        }
        Ok(())
    }
}

impl Decoder for Plain {
    fn header(&self) -> &Header {
        &self.header
    }

    fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        let Header { frame, dtype, bits, .. } = self.header;
        let mut words = Words::open(&*self.bytes)?;
        for _ in 0..self.header_words {
            words.next(usize::MAX)?;
        }
        // Text has no index, so every row down to the window's last is parsed.
        let width = frame.width();
        let end = sink.window().end_y() as u32;
        let row_bytes = u64::from(width) * u64::from(dtype.bits() / 8) * self.header.bands as u64;
        let rows = sink.buffer_rows(row_bytes, 1)?.min(end);
        let mut bands: Vec<Band> =
            sink.bands().iter().map(|_| Band::new(bits, width as usize, rows as usize)).collect();
        sink.feed(|feeder| {
            for top in (0..end).step_by(rows as usize) {
                let rect = Rect::new(0, top, width, rows.min(end - top));
                self.read_pixels(&mut words, rect.area() as usize, sink.bands(), &mut bands)?;
                feeder.add(rect, &bands)?;
            }
            Ok(())
        })
    }
}
