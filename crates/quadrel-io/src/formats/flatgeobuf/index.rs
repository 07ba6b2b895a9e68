//! FlatGeobuf's packed R-tree, built without holding an item for each feature.
//!
//! Its levels lie one after another, the root first and the features' items last. A node has the
//! next [`NODE_SIZE`] of the level below as its children.

use std::io::Write;
use std::ops::Range;

use crate::Result;
use crate::base::spill::Spill;
use crate::features::wkb::Envelope;

pub(super) const NODE_SIZE: usize = 16;

/// An item is the corners of a box, and where its feature or its first child is.
const ITEM_BYTES: u64 = 40;

/// The features' items wait on disk, this many bytes at a time.
const HELD_BYTES: usize = 4 << 20;

#[derive(Default)]
pub(super) struct Index {
    count: u64,
    /// The features' items that have not been spilled.
    held: Vec<u8>,
    spill: Spill,
    spilled: Vec<Range<u64>>,
    /// The level above the features.
    parents: Vec<Envelope>,
}

impl Index {
    /// The length of the index of this many features.
    pub(super) fn bytes_for(count: u64) -> u64 {
        // Even one feature has a root above it.
        let mut level = count.div_ceil(NODE_SIZE as u64);
        let mut items = count + level;
        while level > 1 {
            level = level.div_ceil(NODE_SIZE as u64);
            items += level;
        }
        ITEM_BYTES * items
    }

    pub(super) fn len(&self) -> u64 {
        self.count
    }

    /// Adds the feature that starts `offset` bytes after the first.
    pub(super) fn push(&mut self, envelope: Envelope, offset: u64) -> Result<()> {
        match self.parents.get_mut(self.count as usize / NODE_SIZE) {
            Some(parent) => *parent = parent.union(envelope),
            None => self.parents.push(envelope),
        }
        self.count += 1;
        self.held.extend(item(envelope, offset).as_flattened());
        if self.held.len() >= HELD_BYTES {
            self.spilled.push(self.spill.store(&self.held)?);
            self.held.clear();
        }
        Ok(())
    }

    pub(super) fn write(self, out: &mut impl Write) -> Result<()> {
        let mut levels = vec![self.parents];
        while let Some(top) = levels.last().filter(|top| top.len() > 1) {
            let parent = |children: &[Envelope]| {
                children.iter().fold(Envelope::EMPTY, |all, &child| all.union(child))
            };
            levels.push(top.chunks(NODE_SIZE).map(parent).collect());
        }
        let mut next_level = 0;
        for level in levels.iter().rev() {
            next_level += level.len() as u64;
            for (&envelope, first_child) in level.iter().zip((next_level..).step_by(NODE_SIZE)) {
                out.write_all(item(envelope, first_child).as_flattened())?;
            }
        }
        for place in self.spilled {
            out.write_all(&self.spill.load(place)?)?;
        }
        Ok(out.write_all(&self.held)?)
    }
}

fn item(envelope: Envelope, offset: u64) -> [[u8; 8]; 5] {
    let [min_x, min_y, max_x, max_y] = envelope.corners().map(f64::to_le_bytes);
    [min_x, min_y, max_x, max_y, offset.to_le_bytes()]
}
