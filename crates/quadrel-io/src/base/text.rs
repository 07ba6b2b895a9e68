//! Text files as people save them.

use std::io::{BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::bytes::ByteSource;
use crate::{Error, ErrorKind, MemoryLimit, Result};

/// A decoded file, in which every line ends with `\n`.
pub(crate) struct Text {
    pub content: String,
    /// What to tell the user if its letters may have been misread.
    pub doubt: Option<&'static str>,
}

/// Fails if a text of `length` bytes would pass the limit. `growth` is about how many bytes each of
/// them takes while it is decoded and parsed.
pub(crate) fn check_memory(length: u64, memory_limit: MemoryLimit, growth: u64) -> Result<()> {
    memory_limit.require("its text", length.saturating_mul(growth), "split the file")
}

/// Decodes all the bytes, which have passed [`check_memory`]. Fails if they are not text.
pub(crate) fn read(bytes: &dyn ByteSource) -> Result<Text> {
    decode_checked(&bytes.whole()?)
}

fn decode_checked(bytes: &[u8]) -> Result<Text> {
    let text = decode(bytes);
    if text.content.contains('\0') {
        return Err(Error::new(
            ErrorKind::Malformed,
            "it is not a text file; save it as CSV or plain text",
        ));
    }
    Ok(text)
}

/// A text of which only the start has been read.
pub(crate) struct TextStream {
    /// That start, decoded.
    pub head: String,
    start: Vec<u8>,
    rest: Box<dyn Read + Send>,
}

impl TextStream {
    const CHUNK_BYTES: u64 = 1 << 16;

    /// Fails if it does not start as text.
    pub(crate) fn new(mut rest: Box<dyn Read + Send>) -> Result<Self> {
        let mut start = Vec::new();
        rest.by_ref().take(Self::CHUNK_BYTES).read_to_end(&mut start)?;
        Ok(Self { head: decode_checked(&start)?.content, start, rest })
    }

    /// Whether there is more to it than the start, which is all spaces.
    pub(crate) fn is_blank_so_far(&self) -> bool {
        self.start.len() as u64 == Self::CHUNK_BYTES && self.head.trim().is_empty()
    }

    /// Decodes all of it, unless that would pass the limit. `growth` is as for [`check_memory`].
    pub(crate) fn read_all(mut self, memory_limit: MemoryLimit, growth: u64) -> Result<Text> {
        loop {
            check_memory(self.start.len() as u64, memory_limit, growth)?;
            let more = Self::CHUNK_BYTES.max(self.start.len() as u64 / 4);
            if self.rest.by_ref().take(more).read_to_end(&mut self.start)? == 0 {
                return decode_checked(&self.start);
            }
        }
    }

    /// Its bytes with no byte order mark. UTF-16 becomes UTF-8, and any other is left as it is.
    pub(crate) fn into_reader(self) -> impl BufRead + Send {
        let mut decoding = DecodeReaderBytesBuilder::new();
        decoding.encoding(marked_encoding(&self.start).filter(|&marked| marked != UTF_8));
        decoding.utf8_passthru(true).strip_bom(true);
        let bytes = decoding.build(Cursor::new(self.start).chain(self.rest));
        BufReader::with_capacity(Self::CHUNK_BYTES as usize, bytes)
    }
}

/// The encoding that a text's first bytes prove.
pub(crate) fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => Some(marked),
        (_, [1..=255, 0, 1..=255, 0, ..]) => Some(UTF_16LE),
        (_, [0, 1..=255, 0, 1..=255, ..]) => Some(UTF_16BE),
        _ => None,
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Text {
    let guess = || if is_mostly_utf8(bytes) { UTF_8 } else { WINDOWS_1252 };
    let encoding = marked_encoding(bytes).unwrap_or_else(guess);
    let (content, _, has_errors) = encoding.decode(bytes);
    let doubt = if encoding == WINDOWS_1252 {
        Some(
            "it is not UTF-8, so it was read as Windows-1252; if letters look wrong, save it as UTF-8",
        )
    } else {
        has_errors
            .then_some("some of its bytes are not valid text, and were replaced with \u{fffd}")
    };
    // Old DOS programs end a file with Ctrl-Z.
    let content = content.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Text { content: content.replace("\r\n", "\n").replace('\r', "\n"), doubt }
}

/// Text in a code page hardly ever has a valid UTF-8 sequence, so a few stray bytes prove nothing.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut valid = 0;
    let mut stray = 0;
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    valid >= 2 * stray
}
