//! The pixels of an unfinished component, which can be put aside until it is finished.

use std::ops::Range;

use super::record::{PackedRecord, Record};
use crate::tiles::Fragment;
use crate::tiles::rim::pool;
use crate::tiles::seam::Seam;
use crate::tiles::sides::Axis;
use crate::{Block, Value, brick};

/// A component that crosses tiles, or as much of it as has been seen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pixels {
    pub(super) value: Value,
    /// 1 more than the place of its first pixel.
    pub(super) id: u64,
    /// Its pixels and their neighbours, which may repeat.
    pub(super) records: Vec<PackedRecord>,
    /// The ranges of bytes in the store at which more records have been put aside.
    spilled: Vec<Range<u64>>,
}

impl Pixels {
    pub(super) fn new(value: Value, id: u64) -> Self {
        Self { value, id, ..Self::default() }
    }

    /// The bytes of its pixels that are in memory.
    pub fn held_bytes(&self) -> u64 {
        size_of_val(&*self.records) as u64
    }

    /// The bytes of all its pixels, wherever they are.
    pub fn total_bytes(&self) -> u64 {
        self.held_bytes() + self.spilled.iter().map(|place| place.end - place.start).sum::<u64>()
    }

    /// Frees the memory of its pixels. `store` keeps the bytes, and says where.
    ///
    /// # Errors
    ///
    /// That of `store`. The fragment is then as it was.
    pub fn spill<E>(
        &mut self,
        store: impl FnOnce(&[u8]) -> Result<Range<u64>, E>,
    ) -> Result<(), E> {
        if !self.records.is_empty() {
            self.spilled.push(store(bytemuck::cast_slice(&self.records))?);
            self.records = Vec::new();
        }
        Ok(())
    }

    /// Undoes [`spill`](Self::spill). `load` gives the bytes at a place.
    ///
    /// # Errors
    ///
    /// That of `load`. The fragment has then lost pixels, and is of no further use.
    pub fn restore<E>(&mut self, load: impl Fn(Range<u64>) -> Result<Vec<u8>, E>) -> Result<(), E> {
        while let Some(place) = self.spilled.pop() {
            let bytes = load(place)?;
            let records = bytes.chunks_exact(size_of::<PackedRecord>());
            self.records.extend(records.map(bytemuck::pod_read_unaligned::<PackedRecord>));
        }
        Ok(())
    }

    /// Whether none of its records is spilled.
    pub(super) fn is_in_memory(&self) -> bool {
        self.spilled.is_empty()
    }

    #[inline]
    pub(super) fn add(&mut self, record: Record) {
        self.records.push(record.pack());
    }

    /// Adds a line of pixels that runs along `axis`, at `across` on the other. It takes a record
    /// for each brick on the way.
    fn add_line(&mut self, axis: Axis, along: Range<u32>, across: u32, value: Value) {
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

impl Fragment for Pixels {
    /// Fragments of different values each get the other's pixels, which neither tile could see.
    fn meet(fragments: &mut [Self], seam: &Seam) {
        for stretch in seam.stretches.iter().filter(|stretch| !stretch.is_shared()) {
            let [Some(before), Some(after)] = stretch.sides else { continue };
            for (own, other, line) in
                [(before, after, seam.position), (after, before, seam.position - 1)]
            {
                let fragment = &mut fragments[own.fragment as usize];
                fragment.add_line(seam.axis.other(), stretch.span.clone(), line, other.value);
            }
        }
    }

    fn absorb(&mut self, other: Self) {
        self.id = self.id.min(other.id);
        pool(&mut self.records, other.records);
        pool(&mut self.spilled, other.spilled);
    }

    fn id(&self) -> u64 {
        self.id
    }
}
