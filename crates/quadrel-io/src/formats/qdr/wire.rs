//! Numbers of varying length, and compression.

use std::io::{Read, Write};

use quadrel::Value;

use crate::{Error, Result};

/// How hard to compress.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For a file that is kept.
    Small,
    /// For bytes that are read once, and soon.
    Quick,
}

const ZSTD_LEVEL: i32 = 12;

#[derive(Default)]
pub(super) struct Writer(Vec<u8>);

impl Writer {
    pub(super) fn byte(&mut self, byte: u8) {
        self.0.push(byte);
    }

    pub(super) fn raw(&mut self, bytes: &[u8]) {
        self.0.extend(bytes);
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Seven bits to a byte, the lowest first, with the top bit set on all but the last.
    pub(super) fn wide(&mut self, mut number: u128) {
        while number >= 0x80 {
            self.byte(number as u8 | 0x80);
            number >>= 7;
        }
        self.byte(number as u8);
    }

    pub(super) fn unsigned(&mut self, number: usize) {
        self.wide(number as u128);
    }

    /// 0, −1, 1, −2 … become 0, 1, 2, 3 …
    pub(super) fn signed(&mut self, number: Value) {
        self.wide((number << 1 ^ number >> 127) as u128);
    }

    pub(super) fn float(&mut self, number: f64) {
        self.raw(&number.to_le_bytes());
    }

    pub(super) fn text(&mut self, text: &str) {
        self.unsigned(text.len());
        self.raw(text.as_bytes());
    }
}

/// Undoes a [`Writer`].
pub(crate) struct Reader<'a>(pub &'a [u8]);

pub(crate) fn damaged() -> Error {
    Error::malformed("its contents do not follow the .qdr format")
}

impl<'a> Reader<'a> {
    #[inline]
    pub(super) fn raw(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or_else(damaged)
    }

    #[inline]
    pub(crate) fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.raw(N)?.try_into().map_err(|_| damaged())
    }

    #[inline]
    pub(crate) fn byte(&mut self) -> Result<u8> {
        self.0.split_off_first().copied().ok_or_else(damaged)
    }

    #[inline]
    pub(crate) fn unsigned<T: TryFrom<u128>>(&mut self) -> Result<T> {
        let mut number = 0;
        for shift in (0..128).step_by(7) {
            let byte = self.byte()?;
            number |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return T::try_from(number).map_err(|_| damaged());
            }
        }
        Err(damaged())
    }

    pub(super) fn signed(&mut self) -> Result<Value> {
        let number: u128 = self.unsigned()?;
        Ok((number >> 1) as Value ^ -((number & 1) as Value))
    }

    pub(super) fn float(&mut self) -> Result<f64> {
        self.array().map(f64::from_le_bytes)
    }

    pub(super) fn text(&mut self) -> Result<&'a str> {
        let length = self.unsigned()?;
        str::from_utf8(self.raw(length)?).map_err(|_| damaged())
    }

    /// A count, and then that many items.
    pub(super) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        (0..self.unsigned::<u32>()?).take(self.0.len() + 1).map(|_| item(self)).collect()
    }

    pub(crate) fn end(&self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(damaged()) }
    }
}

/// One Zstandard frame. Each long section ends a block, so that it gets its own code tables.
pub(super) fn compress(sections: &[Writer], effort: Effort) -> Result<Vec<u8>> {
    let level = if effort == Effort::Small { ZSTD_LEVEL } else { 1 };
    let mut encoder = zstd::Encoder::new(Vec::new(), level)?;
    encoder.set_pledged_src_size(Some(sections.iter().map(|s| s.len() as u64).sum()))?;
    for section in sections {
        encoder.write_all(&section.0)?;
        if section.len() > 256 {
            encoder.flush()?;
        }
    }
    Ok(encoder.finish()?)
}

/// Fails if there are more bytes than `limit`.
pub(crate) fn decompress(stored: &[u8], limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let decoder = zstd::Decoder::with_buffer(stored)?;
    match decoder.take(limit as u64 + 1).read_to_end(&mut bytes) {
        Ok(length) if length <= limit => Ok(bytes),
        _ => Err(damaged()),
    }
}
