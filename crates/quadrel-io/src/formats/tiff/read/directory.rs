//! The container of TIFF and BigTIFF: a chain of directories, each a list of entries.
//!
//! ```text
//!            bytes in TIFF   in BigTIFF
//! directory  2               8            the number of entries
//!   entry    2 + 2           2 + 2        its tag, and the type of its values
//!            4               8            the number of values
//!            4               8            the values if they fit, or else their offset
//!            4               8            the offset of the next directory, or 0
//! ```
//!
//! Nothing is judged here, since most faults in a tag can be forgiven.

use crate::base::bytes::ByteSource;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) struct Container<'a> {
    pub bytes: &'a dyn ByteSource,
    pub big_endian: bool,
    /// The bytes in an offset: 4, or 8 in BigTIFF.
    offset_size: usize,
}

pub(super) struct Directory {
    pub entries: Vec<Entry>,
    pub next: Option<u64>,
    /// The bytes that its entries take in the file.
    pub size: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub tag: u16,
    /// `None` for a type that TIFF does not define.
    pub value_type: Option<ValueType>,
    pub count: u64,
    /// Where its values lie in the file, which is inside the entry if they fit there.
    pub offset: u64,
}

#[derive(Clone, Copy)]
pub(super) struct ValueType {
    pub kind: Kind,
    /// The bytes in one value.
    pub size: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Text,
    Unsigned,
    Signed,
    Float,
    UnsignedFraction,
    SignedFraction,
}

impl ValueType {
    fn from_code(code: u64) -> Option<Self> {
        let of = |kind, size| Some(Self { kind, size });
        match code {
            1 | 7 => of(Kind::Unsigned, 1),
            2 => of(Kind::Text, 1),
            3 => of(Kind::Unsigned, 2),
            4 | 13 => of(Kind::Unsigned, 4),
            5 => of(Kind::UnsignedFraction, 8),
            6 => of(Kind::Signed, 1),
            8 => of(Kind::Signed, 2),
            9 => of(Kind::Signed, 4),
            10 => of(Kind::SignedFraction, 8),
            11 => of(Kind::Float, 4),
            12 => of(Kind::Float, 8),
            16 | 18 => of(Kind::Unsigned, 8),
            17 => of(Kind::Signed, 8),
            _ => None,
        }
    }
}

impl<'a> Container<'a> {
    /// `bytes` must start with the signature of TIFF or of BigTIFF.
    pub(super) fn open(bytes: &'a dyn ByteSource) -> Result<Self> {
        let signature = bytes.to_vec(0, 4)?;
        let offset_size = if signature.contains(&b'+') { 8 } else { 4 };
        Ok(Self { bytes, big_endian: signature[0] == b'M', offset_size })
    }

    /// The offset of the first directory, which is the second half of the file's header.
    pub(super) fn first_offset(self) -> Result<u64> {
        match self.unsigned_at(self.offset_size as u64, self.offset_size)? {
            0 => Err(Error::malformed("it holds no image")),
            offset => Ok(offset),
        }
    }

    pub(super) fn directory(self, offset: u64) -> Result<Directory> {
        let count_size = if self.offset_size == 8 { 8 } else { 2 };
        let count = self.unsigned_at(offset, count_size)?;
        if count == 0 || count > u64::from(u16::MAX) {
            return Err(Error::malformed(format!("a directory claims {count} tags")));
        }
        let entry_size = 4 + 2 * self.offset_size;
        let start = offset + count_size as u64;
        let size = count * entry_size as u64;
        let table = self.bytes.to_vec(start, size)?;
        let places = (start..).step_by(entry_size);
        let entries = table.chunks(entry_size).zip(places).map(|(row, at)| self.entry(row, at));

        // Some writers end the file before the last directory's pointer.
        let mut next = 0;
        if self.bytes.holds(start + size, self.offset_size as u64) {
            next = self.unsigned_at(start + size, self.offset_size)?;
        }
        Ok(Directory { entries: entries.collect(), next: (next != 0).then_some(next), size })
    }

    /// Parses the bytes of the entry that starts at `place` in the file.
    fn entry(self, bytes: &[u8], place: u64) -> Entry {
        let value_type = ValueType::from_code(self.unsigned(&bytes[2..4]));
        let last_field = 4 + self.offset_size;
        let count = self.unsigned(&bytes[4..last_field]);
        let is_inline = value_type.is_some_and(|it| count <= (self.offset_size / it.size) as u64);
        let offset =
            if is_inline { place + last_field as u64 } else { self.unsigned(&bytes[last_field..]) };
        Entry { tag: self.unsigned(&bytes[..2]) as u16, value_type, count, offset }
    }

    /// The number in up to 8 bytes of the file's byte order.
    pub(super) fn unsigned(self, bytes: &[u8]) -> u64 {
        let push = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        if self.big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
    }

    pub(super) fn signed(self, bytes: &[u8]) -> i64 {
        let spare_bits = 64 - 8 * bytes.len();
        (self.unsigned(bytes) << spare_bits) as i64 >> spare_bits
    }

    fn unsigned_at(self, offset: u64, size: usize) -> Result<u64> {
        Ok(self.unsigned(&self.bytes.to_vec(offset, size as u64)?))
    }
}
