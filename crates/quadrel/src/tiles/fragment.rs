use std::ops::Range;

use crate::{Block, Value, brick};

/// Some pixels of one value: a block's id, a mask, and the value's two halves.
pub(super) type Record = [u64; 4];

pub(super) fn record(block: Block, mask: u64, value: Value) -> Record {
    [block.id(), mask, value as u64, (value >> 64) as u64]
}

pub(super) fn value_of(record: &Record) -> Value {
    Value::from(record[3] as i64) << 64 | Value::from(record[2])
}

/// A component that crosses tiles, or as much of it as has been seen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Fragment {
    pub(super) value: Value,
    /// Any of its pixels.
    pub(super) seed: [u32; 2],
    /// Its pixels and their neighbours, which may repeat.
    pub(super) records: Vec<Record>,
    /// Where more records have been put aside.
    spilled: Vec<Range<u64>>,
}

impl Fragment {
    pub(super) fn new(value: Value, seed: [u32; 2], records: Vec<Record>) -> Self {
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
    pub fn spill<E>(&mut self, store: impl FnOnce(&[u8]) -> Result<u64, E>) -> Result<(), E> {
        if !self.records.is_empty() {
            let start = store(bytemuck::cast_slice(&self.records))?;
            self.spilled.push(start..start + self.held_bytes());
            self.records = Vec::new();
        }
        Ok(())
    }

    /// Undoes [`spill`](Self::spill). `load` fills a buffer with the bytes from a start on.
    pub fn restore<E>(
        &mut self,
        mut load: impl FnMut(u64, &mut [u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        while let Some(place) = self.spilled.pop() {
            let held = self.records.len();
            self.records
                .resize(held + (place.end - place.start) as usize / size_of::<Record>(), [0; 4]);
            load(place.start, bytemuck::cast_slice_mut(&mut self.records[held..]))?;
        }
        Ok(())
    }

    pub(super) fn is_whole(&self) -> bool {
        self.spilled.is_empty()
    }

    pub(super) fn absorb(&mut self, mut other: Self) {
        if other.records.len() > self.records.len() {
            std::mem::swap(self, &mut other);
        }
        self.records.extend(other.records);
        self.spilled.extend(other.spilled);
    }

    /// Adds a line of pixels that runs along `axis`, at `across` on the other.
    pub(super) fn add_line(&mut self, axis: usize, along: Range<u32>, across: u32, value: Value) {
        for start in (along.start / 8 * 8..along.end).step_by(8) {
            let (span, line) = (
                along.start.saturating_sub(start)..(along.end - start).min(8),
                across % 8..across % 8 + 1,
            );
            self.records.push(match axis {
                0 => record(
                    Block::at(start, across, brick::LEVEL),
                    brick::rectangle(span, line),
                    value,
                ),
                _ => record(
                    Block::at(across, start, brick::LEVEL),
                    brick::rectangle(line, span),
                    value,
                ),
            });
        }
    }
}
