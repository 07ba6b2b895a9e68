//! The decompressed bytes of one chunk, read a piece at a time.

use std::ops::Range;

use super::codec::{Codec, Step};
use super::image::Image;
use crate::base::bytes::ByteSource;
use crate::{Error, Result};

/// The most stored bytes held at once.
const PIECE: u64 = 256 << 10;

pub(super) struct Stream<'a> {
    file: &'a dyn ByteSource,
    codec: Codec,
    reversed_bits: bool,
    /// The bytes of the chunk that are still in the file.
    unread: Range<u64>,
    /// The stored bytes that were read last.
    piece: Vec<u8>,
    /// How many of `piece` the codec has taken.
    used: usize,
    /// Whether the codec will give no more.
    ended: bool,
}

impl<'a> Stream<'a> {
    pub(super) fn new(file: &'a dyn ByteSource, image: &Image) -> Result<Self> {
        Ok(Self {
            file,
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
        self.unread = bytes;
        self.ended = false;
        self.codec.reset()?;
        self.next_piece()
    }

    /// All the stored bytes of a chunk that was just opened, if they fit in one piece.
    pub(super) fn stored(&self) -> Option<&[u8]> {
        self.unread.is_empty().then_some(&self.piece)
    }

    fn next_piece(&mut self) -> Result<()> {
        let most = if self.codec.needs_whole_chunk() { u64::MAX } else { PIECE };
        let wanted = (self.unread.end - self.unread.start).min(most);
        // A chunk may claim more than the file has. That is a fault only if its pixels run out.
        let count = self.file.available(self.unread.start, wanted);
        self.piece.resize(count as usize, 0);
        if count > 0 {
            self.file.read_at(self.unread.start, &mut self.piece)?;
        }
        self.used = 0;
        self.unread.start += count;
        if self.codec.needs_whole_chunk() {
            self.unread.end = self.unread.start;
        }
        if self.reversed_bits {
            for byte in &mut self.piece {
                *byte = byte.reverse_bits();
            }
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
