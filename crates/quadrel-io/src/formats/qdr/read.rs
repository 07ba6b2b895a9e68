//! Reads the chunks of a `.qdr` file that reach into the window.

use std::sync::Arc;

use quadrel::{Block, Frame};
use rayon::prelude::*;

use super::decode;
use super::decode::{Chunk, Piece};
use super::description::Description;
use super::wire::{Reader, damaged, decompress};
use super::{CHUNK, DIVIDED, EMPTY, MAGIC, VERSION};
use crate::base::bytes::ByteSource;
use crate::decode::Decoder;
use crate::decode::header::Header;
use crate::decode::sink::{Feeder, Sink};
use crate::formats::qdr;
use crate::{Error, Number, Result};

/// The most that the description and the index hold once they are decompressed.
const MAX_HEAD_BYTES: usize = 16 << 20;

/// The signature, the version and the length of the head.
const PREFIX_BYTES: usize = 16;
const CHECKSUM_BYTES: u64 = 4;

pub(crate) struct Qdr<'a> {
    bytes: Arc<dyn ByteSource + 'a>,
    header: Header,
    /// The sample that absent pixels have, if any.
    absent: Option<u64>,
    /// Its blocks cover the frame.
    index: Vec<Entry>,
}

/// A block of the index that is not divided.
struct Entry {
    block: Block,
    /// `None` if the block is empty.
    chunk: Option<Stored>,
}

/// Where a chunk lies in the file.
#[derive(Clone, Copy)]
struct Stored {
    offset: u64,
    length: u32,
    checksum: u32,
}

fn verify(bytes: &[u8], checksum: u32) -> Result<()> {
    let is_sound = crc32fast::hash(bytes) == checksum;
    if is_sound { Ok(()) } else { Err(Error::malformed("a checksum does not match")) }
}

/// The description and the index, decompressed.
struct Head {
    content: Vec<u8>,
    version: u32,
    /// The byte of the file at which the first chunk starts.
    end: u64,
}

/// ```text
/// │ signature │ version │ length │ the head, compressed │ checksum │ chunks …
/// 0           8         12       16                     16 + length
/// ```
///
/// The checksum covers all that stands before it.
fn read_head(bytes: &dyn ByteSource) -> Result<Head> {
    let mut prefix = [0; PREFIX_BYTES];
    bytes.read_at(0, &mut prefix)?;
    let mut fields = Reader(&prefix);
    if fields.array()? != MAGIC {
        return Err(Error::malformed("it does not start as a .qdr file does"));
    }
    let version = u32::from_le_bytes(fields.array()?);
    if !(1..=VERSION).contains(&version) {
        return Err(Error::unsupported(format!(
            "it is a .qdr file of version {version}, and this release reads up to version {VERSION}; upgrade Quadrel"
        )));
    }
    let length = u32::from_le_bytes(fields.array()?);

    let end = PREFIX_BYTES as u64 + u64::from(length) + CHECKSUM_BYTES;
    let stored = bytes.to_vec(0, end)?;
    let (checked, checksum) = stored.split_last_chunk().ok_or_else(damaged)?;
    verify(checked, u32::from_le_bytes(*checksum))?;
    Ok(Head { content: decompress(&checked[PREFIX_BYTES..], MAX_HEAD_BYTES)?, version, end })
}

/// The index lists blocks in preorder, and their chunks follow each other in that order from
/// `offset` on. Fails unless the last one ends where the file does.
fn read_index(
    mut input: Reader<'_>,
    frame: Frame,
    mut offset: u64,
    file_length: u64,
) -> Result<Vec<Entry>> {
    let mut index = Vec::new();
    let mut waiting = vec![qdr::root(frame)];
    while let Some(block) = waiting.pop() {
        match input.byte()? {
            EMPTY => index.push(Entry { block, chunk: None }),
            CHUNK => {
                let length: u32 = input.unsigned()?;
                let checksum = u32::from_le_bytes(input.array()?);
                index.push(Entry { block, chunk: Some(Stored { offset, length, checksum }) });
                offset += u64::from(length);
            }
            // A brick is never divided.
            DIVIDED if block.side() > 8 => {
                let children = block.children().ok_or_else(damaged)?;
                waiting.extend(children.into_iter().rev());
            }
            _ => return Err(damaged()),
        }
    }
    input.end()?;
    if file_length < offset {
        return Err(Error::truncated());
    }
    if file_length > offset {
        return Err(Error::malformed("it goes on after its end"));
    }
    Ok(index)
}

impl<'a> Qdr<'a> {
    pub(crate) fn open(bytes: Arc<dyn ByteSource + 'a>) -> Result<Self> {
        let head = read_head(&*bytes)?;
        let mut input = Reader(&head.content);
        let Description { frame, is_region, dtype, nodata, masked, colors, names, georef } =
            Description::read(&mut input, head.version)?;
        let index = read_index(input, frame, head.end, bytes.length())?;

        let absent = if is_region { Some(Number::Integer(0)) } else { nodata };
        let absent = absent.and_then(|number| dtype.encode(number, dtype.bits()));
        let header = Header {
            nodata: vec![nodata],
            has_exact_nodata: true,
            colors,
            names,
            is_in_rows: false,
            georef,
            is_region,
            has_gaps: masked,
            ..Header::new(frame, dtype, dtype.bits(), 1)
        };
        Ok(Self { bytes, header, absent, index })
    }

    /// The bytes of a chunk, verified and decompressed.
    fn load(&self, chunk: Stored) -> Result<Vec<u8>> {
        if chunk.length as usize > 2 * decode::MAX_BYTES {
            return Err(damaged());
        }
        let stored = self.bytes.to_vec(chunk.offset, chunk.length.into())?;
        verify(&stored, chunk.checksum)?;
        decompress(&stored, decode::MAX_BYTES)
    }

    fn feed(&self, entry: &Entry, feeder: &mut Feeder<'_, '_>) -> Result<()> {
        match (entry.chunk, self.absent) {
            (Some(chunk), _) => self.feed_chunk(entry.block, &self.load(chunk)?, feeder),
            // The options may give absent pixels a value, as when nodata is ignored.
            (None, Some(word)) => feeder.put(entry.block.rect(), u64::MAX, feeder.value(word)?),
            (None, None) => Ok(()),
        }
    }

    fn feed_chunk(&self, block: Block, bytes: &[u8], feeder: &mut Feeder<'_, '_>) -> Result<()> {
        let Header { frame, dtype, bits, .. } = &self.header;
        let chunk = Chunk::new(bytes)?;
        // The value of each label. Label 0 is that of absent pixels.
        let absent_value = match self.absent {
            Some(word) => feeder.value(word)?,
            None => None,
        };
        let mut values = vec![absent_value];
        for &value in &chunk.values {
            let word = dtype.encode(Number::Integer(value), *bits).ok_or_else(damaged)?;
            values.push(feeder.value(word)?);
        }
        chunk.for_each(
            *frame,
            block,
            #[inline(always)]
            |piece| match piece {
                Piece::Square(square, bits, label) => feeder.put(square, bits, values[label]),
                Piece::Pixels(rect, labels) => feeder.put_labels(rect, labels, &values),
            },
        )
    }
}

impl Decoder for Qdr<'_> {
    fn header(&self) -> &Header {
        &self.header
    }

    fn header_mut(&mut self) -> &mut Header {
        &mut self.header
    }

    fn is_tree(&self) -> bool {
        true
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        let is_wanted = |entry: &&Entry| entry.block.rect().intersection(sink.window()).is_some();
        let chunks = self.index.iter().filter(is_wanted).filter_map(|entry| entry.chunk);
        self.bytes.expect(&mut chunks.map(|it| it.offset..it.offset + u64::from(it.length)));
        self.index.par_iter().filter(is_wanted).try_for_each(|entry| {
            sink.feed(|feeder| self.feed(entry, feeder))?;
            sink.count(entry.block.rect())
        })
    }
}
