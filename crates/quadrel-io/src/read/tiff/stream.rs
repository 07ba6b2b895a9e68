//! The decompressed bytes of one chunk, read a piece at a time.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use super::codec::{Codec, Step};
use super::image::Image;
use crate::{Error, Result};

/// The most stored bytes held at once.
const PIECE: u64 = 256 << 10;

pub(super) struct Stream {
    file: File,
    file_position: u64,
    codec: Codec,
    reversed_bits: bool,
    /// The bytes of the chunk that are still in the file.
    unread: Range<u64>,
    piece: Vec<u8>,
    used: usize,
    ended: bool,
}

impl Stream {
    pub(super) fn new(path: &Path, image: &Image) -> Result<Self> {
        Ok(Self {
            file: File::open(path)?,
            file_position: 0,
            codec: Codec::new(image)?,
            reversed_bits: image.reversed_bits,
            unread: 0..0,
            piece: Vec::new(),
            used: 0,
            ended: false,
        })
    }

    /// Moves to the chunk with these bytes of the file.
    pub(super) fn open(&mut self, bytes: Range<u64>) -> Result<()> {
        (self.unread, self.ended) = (bytes, false);
        self.codec.reset()?;
        self.next_piece()
    }

    /// All the stored bytes of a chunk that was just opened, if they fit in one piece.
    pub(super) fn stored(&self) -> Option<&[u8]> {
        self.unread.is_empty().then_some(&self.piece)
    }

    fn next_piece(&mut self) -> Result<()> {
        if self.file_position != self.unread.start {
            self.file.seek(SeekFrom::Start(self.unread.start))?;
        }
        let most = if self.codec.needs_whole_chunk() { u64::MAX } else { PIECE };
        let wanted = (self.unread.end - self.unread.start).min(most);
        self.piece.clear();
        self.piece.reserve(wanted.min(PIECE) as usize);
        let count = (&self.file).take(wanted).read_to_end(&mut self.piece)?;
        if self.codec.needs_whole_chunk() {
            self.unread.end = self.unread.start + count as u64;
        }
        self.unread.start += count as u64;
        (self.file_position, self.used) = (self.unread.start, 0);
        if self.reversed_bits {
            self.piece.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        Ok(())
    }

    /// Decodes some bytes into `out`, and says how many. It is 0 only at the end of the data.
    fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        while !self.ended {
            if self.used == self.piece.len() && !self.unread.is_empty() {
                self.next_piece()?;
            }
            let Step { read, written, ended } = self.codec.decode(&self.piece[self.used..], out)?;
            self.used += read;
            self.ended = ended || read + written == 0;
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }

    pub(super) fn read_exact(&mut self, mut out: &mut [u8]) -> Result<()> {
        while !out.is_empty() {
            match self.read(out)? {
                0 if self.piece.is_empty() => return Err(Error::truncated()),
                0 => return Err(Error::malformed("a tile or strip ends before its pixels do")),
                count => out = &mut out[count..],
            }
        }
        Ok(())
    }

    /// Passes over some bytes of an uncompressed chunk that was just opened.
    pub(super) fn skip(&mut self, count: u64) -> Result<()> {
        match count.checked_sub(self.piece.len() as u64) {
            None => self.used = count as usize,
            Some(beyond) => {
                self.unread.start = (self.unread.start + beyond).min(self.unread.end);
                self.next_piece()?;
            }
        }
        Ok(())
    }

    pub(super) fn has_checksum(&self) -> bool {
        self.codec.has_checksum()
    }

    /// Reads the checksum that follows the last row, if the codec has one.
    pub(super) fn verify(&mut self) -> Result<()> {
        if self.codec.has_checksum() && self.read(&mut [0])? == 0 && self.piece.is_empty() {
            return Err(Error::truncated());
        }
        Ok(())
    }
}
