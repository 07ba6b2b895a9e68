//! A row as SQLite stores it: the length of a header, a type for each column, and their bytes.

use crate::base::table::Cell;

/// Room for the types of a geometry and of every attribute that there is.
const TYPES_BYTES: usize = 32;

/// The value of a column.
#[derive(Clone, Copy)]
pub(super) enum Field<'a> {
    Integer(i64),
    Blob(&'a [u8]),
    /// Several columns, which another thread has [encoded](Bytes::push_cell): their types, and their bytes.
    Encoded(&'a Bytes, &'a [u8]),
}

/// A row of a few integers and at most one blob, which is not copied.
#[derive(Default)]
pub(super) struct Record<'a> {
    header: Bytes,
    before_blob: Bytes,
    blob: &'a [u8],
    after_blob: Bytes,
}

impl<'a> Record<'a> {
    #[inline(always)]
    pub(super) fn fill(&mut self, fields: &[Field<'a>]) {
        // The header's length, and the key's column, which is stored as NULL.
        self.header.push(0, 2);
        let mut integers = &mut self.before_blob;
        for &field in fields {
            match field {
                Field::Integer(number) => {
                    let stored = StoredInteger::of(number);
                    self.header.push(stored.type_code, 1);
                    integers.push(number as u64, stored.bytes);
                }
                Field::Blob(blob) => {
                    self.header.push_blob(blob.len());
                    self.blob = blob;
                    integers = &mut self.after_blob;
                }
                Field::Encoded(types, bytes) => {
                    self.header.items[self.header.len..][..TYPES_BYTES]
                        .copy_from_slice(&types.items[..TYPES_BYTES]);
                    self.header.len += types.len;
                    self.blob = bytes;
                }
            }
        }
        self.header.items[0] = self.header.len as u8;
    }

    #[inline(always)]
    pub(super) fn slices(&self) -> [&[u8]; 4] {
        [self.header.as_slice(), self.before_blob.as_slice(), self.blob, self.after_blob.as_slice()]
    }
}

/// The shortest of the types of 1, 2, 3, 4, 6 and 8 bytes that holds an integer.
struct StoredInteger {
    type_code: u64,
    bytes: usize,
}

impl StoredInteger {
    #[inline(always)]
    fn of(number: i64) -> Self {
        // The bits that differ from the sign, and one for the sign itself.
        let bits = 65 - (number ^ number >> 63).leading_zeros();
        let index = bits.div_ceil(8) as usize - 1;
        Self { type_code: [1, 2, 3, 4, 5, 5, 6, 6][index], bytes: [1, 2, 3, 4, 6, 6, 8, 8][index] }
    }
}

/// A few numbers, big-endian.
pub(super) struct Bytes {
    items: [u8; 64],
    len: usize,
}

impl Default for Bytes {
    #[inline(always)]
    fn default() -> Self {
        Self { items: [0; 64], len: 0 }
    }
}

impl Bytes {
    #[inline(always)]
    pub(super) fn as_slice(&self) -> &[u8] {
        &self.items[..self.len]
    }

    /// Adds the low `count` bytes of a number. All eight are stored, which needs no branch.
    #[inline(always)]
    pub(super) fn push(&mut self, number: u64, count: usize) {
        self.items[self.len..][..8].copy_from_slice(&(number << (64 - 8 * count)).to_be_bytes());
        self.len += count;
    }

    /// Adds the type of a blob of this length.
    #[inline(always)]
    pub(super) fn push_blob(&mut self, length: usize) {
        self.push_varint(12 + 2 * length as u64);
    }

    /// Adds the type of a cell, whose bytes go to `out`.
    #[inline(always)]
    pub(super) fn push_cell(&mut self, cell: &Cell<'_>, out: &mut Vec<u8>) {
        const NULL: u64 = 0;
        const FLOAT: u64 = 7;
        match cell {
            Cell::Integer(integer) => {
                let stored = StoredInteger::of(*integer as i64);
                self.push(stored.type_code, 1);
                // All eight bytes are written, which needs no call.
                let end = out.len() + stored.bytes;
                out.extend(((*integer as u64) << (64 - 8 * stored.bytes)).to_be_bytes());
                out.truncate(end);
            }
            Cell::Float(float) => {
                self.push(FLOAT, 1);
                out.extend(float.to_be_bytes());
            }
            Cell::Text(text) => {
                self.push_varint(13 + 2 * text.len() as u64);
                out.extend(text.as_bytes());
            }
            _ => self.push(NULL, 1),
        }
    }

    /// Adds a number below 2^56 in groups of 7 bits. The top bit of a byte says that more follow.
    #[inline(always)]
    pub(super) fn push_varint(&mut self, number: u64) {
        let mut word = number & 0x7f;
        let mut count = 1;
        while number >> (7 * count) != 0 {
            word |= (number >> (7 * count) & 0x7f | 0x80) << (8 * count);
            count += 1;
        }
        self.push(word, count);
    }
}
