//! The unit in which a fragment holds pixels. It names values and not labels, since each tile's
//! tree has labels of its own.

use crate::{Block, Value, brick};

/// Some pixels of one value.
#[derive(Clone, Copy)]
pub(super) struct Record {
    /// A brick, or a larger block if `mask` is full.
    pub block: Block,
    pub mask: u64,
    pub value: Value,
}

/// A [`Record`] as plain words, so that a list of them can be written and read as bytes.
///
/// ```text
/// ┌────────────┬────────────┬─────────────────┬──────────────────┐
/// │ block's id │    mask    │ value, low half │ value, high half │
/// └────────────┴────────────┴─────────────────┴──────────────────┘
/// ```
pub(super) type PackedRecord = [u64; 4];

impl Record {
    #[inline]
    pub(super) fn pack(self) -> PackedRecord {
        let [low, high] = value_to_words(self.value);
        [self.block.id(), self.mask, low, high]
    }

    /// `None` unless the words name a block of at least a brick's size.
    #[inline]
    pub(super) fn unpack([id, mask, low, high]: PackedRecord) -> Option<Self> {
        let block = Block::from_id(id).filter(|block| block.level() >= brick::LEVEL)?;
        Some(Self { block, mask, value: value_from_words([low, high]) })
    }
}

/// The low half, and then the high half.
#[inline]
pub(super) fn value_to_words(value: Value) -> [u64; 2] {
    [value as u64, (value >> 64) as u64]
}

#[inline]
pub(super) fn value_from_words([low, high]: [u64; 2]) -> Value {
    Value::from(high as i64) << 64 | Value::from(low)
}
