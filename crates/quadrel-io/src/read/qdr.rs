//! Reads the chunks of a `.qdr` file that reach into the window.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use quadrel::Block;
use rayon::prelude::*;

use super::sink::{Feeder, Sink};
use super::source::{Header, Source};
use crate::qdr::decode::{self, Chunk, Piece};
use crate::qdr::description::Description;
use crate::qdr::wire::{Reader, damaged, decompress};
use crate::qdr::{self, CHUNK, DIVIDED, EMPTY, MAGIC, VERSION};
use crate::{Error, Number, Result};

/// The most that the description and the index hold once they are decompressed.
const MAX_HEAD_BYTES: usize = 16 << 20;

pub(super) struct Qdr<R> {
    file: Mutex<R>,
    header: Header,
    /// The sample that absent pixels have, if any.
    absent: Option<u64>,
    /// Blocks that cover the frame, each with its chunk unless it is empty.
    index: Vec<(Block, Option<Stored>)>,
}

/// A chunk's bytes in the file, and their checksum.
type Stored = (Range<u64>, u32);

fn verify(bytes: &[u8], checksum: u32) -> Result<()> {
    let is_sound = crc32fast::hash(bytes) == checksum;
    if is_sound { Ok(()) } else { Err(Error::malformed("a checksum does not match")) }
}

impl<R: Read + Seek + Send> Qdr<R> {
    pub(super) fn open(mut file: R) -> Result<Self> {
        let mut start = vec![0; 16];
        file.read_exact(&mut start)?;
        let mut fields = Reader(&start);
        if fields.array()? != MAGIC {
            return Err(Error::malformed("it does not start as a .qdr file does"));
        }
        let [version, length] = [fields.array()?, fields.array()?].map(u32::from_le_bytes);
        if version != VERSION {
            return Err(Error::unsupported(format!(
                "it is a .qdr file of version {version}, and this release reads version {VERSION}; upgrade Quadrel"
            )));
        }
        let mut checksum = [0; 4];
        file.by_ref().take(length.into()).read_to_end(&mut start)?;
        file.read_exact(&mut checksum)?;
        verify(&start, u32::from_le_bytes(checksum))?;

        let head = decompress(&start[16..], MAX_HEAD_BYTES)?;
        let mut input = Reader(&head);
        let Description { frame, is_region, dtype, nodata, masked, colors, georef } =
            Description::read(&mut input)?;
        let (mut index, mut end) = (Vec::new(), start.len() as u64 + 4);
        let mut waiting = vec![qdr::root(frame)];
        while let Some(block) = waiting.pop() {
            match (input.byte()?, block.children().filter(|_| block.side() > 8)) {
                (EMPTY, _) => index.push((block, None)),
                (CHUNK, _) => {
                    let bytes = end..end + u64::from(input.unsigned::<u32>()?);
                    end = bytes.end;
                    index.push((block, Some((bytes, u32::from_le_bytes(input.array()?)))));
                }
                (DIVIDED, Some(children)) => waiting.extend(children.into_iter().rev()),
                _ => return Err(damaged()),
            }
        }
        input.end()?;
        match file.seek(SeekFrom::End(0))? {
            length if length < end => return Err(Error::truncated()),
            length if length > end => return Err(Error::malformed("it goes on after its end")),
            _ => {}
        }

        let absent = if is_region { Some(Number::Integer(0)) } else { nodata };
        let absent = absent.and_then(|number| dtype.encode(number, dtype.bits()));
        let header = Header {
            nodata: Vec::from_iter(nodata),
            colors,
            is_in_rows: false,
            georef,
            is_region,
            has_gaps: masked,
            ..Header::new(frame, dtype, dtype.bits(), 1)
        };
        Ok(Self { file: file.into(), header, absent, index })
    }

    fn load(&self, place: &Range<u64>, checksum: u32) -> Result<Vec<u8>> {
        if place.end - place.start > 2 * decode::MAX_BYTES as u64 {
            return Err(damaged());
        }
        let mut stored = vec![0; (place.end - place.start) as usize];
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(place.start))?;
        file.read_exact(&mut stored)?;
        drop(file);
        verify(&stored, checksum)?;
        decompress(&stored, decode::MAX_BYTES)
    }

    fn feed(&self, block: Block, bytes: &[u8], feeder: &mut Feeder<'_, '_>) -> Result<()> {
        let (chunk, Header { frame, dtype, bits, .. }) = (Chunk::new(bytes)?, &self.header);
        let mut values = vec![self.absent.map_or(Ok(None), |word| feeder.value(word))?];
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

impl<R: Read + Seek + Send> Source for Qdr<R> {
    fn header(&self) -> &Header {
        &self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        let is_wanted = |block: &Block| block.rect().intersection(sink.window()).is_some();
        self.index.par_iter().filter(|(block, _)| is_wanted(block)).try_for_each(
            |(block, chunk)| {
                sink.feed(|feeder| match (chunk, self.absent) {
                    (Some((place, checksum)), _) => {
                        self.feed(*block, &self.load(place, *checksum)?, feeder)
                    }
                    (None, Some(word)) => feeder.put(block.rect(), u64::MAX, feeder.value(word)?),
                    (None, None) => Ok(()),
                })?;
                sink.count(block.rect())
            },
        )
    }
}
