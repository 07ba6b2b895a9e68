//! The pixels of an unfinished component, which can be put aside until it is finished.

use std::ops::Range;

use super::record::{PackedRecord, Record};
use super::sides::Axis;
use crate::{Block, Value, brick};

/// A component that crosses tiles, or as much of it as has been seen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fragment {
    pub(super) value: Value,
    /// Any of its pixels.
    pub(super) seed: [u32; 2],
    /// Its pixels and their neighbours, which may repeat.
    pub(super) records: Vec<PackedRecord>,
    /// The ranges of bytes in the store at which more records have been put aside.
    spilled: Vec<Range<u64>>,
}

impl Fragment {
    pub(super) fn new(value: Value, seed: [u32; 2], records: Vec<PackedRecord>) -> Self {
        Self { value, seed, records, spilled: Vec::new() }
    }

    /// The bytes of its pixels that are in memory.
    pub fn held_bytes(&self) -> u64 {
        size_of_val(&*self.records) as u64
    }

    /// The bytes of all its pixels, wherever they are.
    pub fn total_bytes(&self) -> u64 {
        self.held_bytes() + self.spilled.iter().map(|place| place.end - place.start).sum::<u64>()
    }

    /// Frees the memory of its pixels. `store` keeps the bytes, and says where they start.
    ///
    /// # Errors
    ///
    /// That of `store`. The fragment is then as it was.
    pub fn spill<E>(&mut self, store: impl FnOnce(&[u8]) -> Result<u64, E>) -> Result<(), E> {
        if !self.records.is_empty() {
            let start = store(bytemuck::cast_slice(&self.records))?;
            self.spilled.push(start..start + self.held_bytes());
            self.records = Vec::new();
        }
        Ok(())
    }

    /// Undoes [`spill`](Self::spill). `load` fills a buffer with the bytes from a start on.
    ///
    /// # Errors
    ///
    /// That of `load`. The fragment has then lost pixels, and is of no further use.
    pub fn restore<E>(
        &mut self,
        mut load: impl FnMut(u64, &mut [u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        while let Some(place) = self.spilled.pop() {
            let held = self.records.len();
            let more = (place.end - place.start) as usize / size_of::<PackedRecord>();
            self.records.resize(held + more, PackedRecord::default());
            load(place.start, bytemuck::cast_slice_mut(&mut self.records[held..]))?;
        }
        Ok(())
    }

    /// Whether none of its records is spilled.
    pub(super) fn is_in_memory(&self) -> bool {
        self.spilled.is_empty()
    }

    /// Takes in another part of the same component.
    pub(super) fn absorb(&mut self, mut other: Self) {
        // Only the shorter list is copied. Either seed will do.
        if other.records.len() > self.records.len() {
            std::mem::swap(self, &mut other);
        }
        self.records.extend(other.records);
        self.spilled.extend(other.spilled);
    }

    #[inline]
    pub(super) fn add(&mut self, record: Record) {
        self.records.push(record.pack());
    }

    /// Adds a line of pixels that runs along `axis`, at `across` on the other. It takes a record
    /// for each brick on the way.
    pub(super) fn add_line(&mut self, axis: Axis, along: Range<u32>, across: u32, value: Value) {
        for brick_start in (along.start / 8 * 8..along.end).step_by(8) {
            // Both are counted from the brick's corner.
            let length = along.start.saturating_sub(brick_start)..(along.end - brick_start).min(8);
            let width = across % 8..across % 8 + 1;
            self.add(match axis {
                Axis::X => Record {
                    block: Block::at(brick_start, across, brick::LEVEL),
                    mask: brick::rectangle(length, width),
                    value,
                },
                Axis::Y => Record {
                    block: Block::at(across, brick_start, brick::LEVEL),
                    mask: brick::rectangle(width, length),
                    value,
                },
            });
        }
    }
}
