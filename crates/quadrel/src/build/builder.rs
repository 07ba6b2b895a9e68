use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::labels::relabel;
use super::merge::merge;
use super::part::{Part, Sorted};
use crate::{Error, Frame, LabelMap, Value};

/// The most that an entry costs while building: in a part, in the merge, and in the tree.
const BYTES_PER_ENTRY: u64 = 64;

/// Builds a [`LabelMap`] from tiles, on any number of threads, without holding the raster.
///
/// Pixels that are never given stay absent. The result does not depend on how the raster was cut
/// into tiles, nor on their order.
///
/// ```
/// # use quadrel::{Builder, Frame, Rect, Tile};
/// let builder = Builder::new(Frame::new(70_000, 70_000)?);
/// builder.part(|part| part.fill(Rect::new(0, 0, 70_000, 60_000), 1))?;
/// builder.part(|part| {
///     let tile = Tile::new(Rect::new(5, 65_000, 2, 2), &[0.1, 0.7, 0.9, 0.2], 2)?;
///     part.add(tile, |score: f32| (score > 0.5).then_some(2))
/// })?;
/// assert_eq!(builder.finish()?.area(), 4_200_000_002);
/// # Ok::<(), quadrel::Error>(())
/// ```
pub struct Builder {
    frame: Frame,
    memory_limit: u64,
    /// How many entries all parts have counted against the memory limit.
    entries: AtomicU64,
    parts: Mutex<Vec<Sorted>>,
}

impl Builder {
    /// A builder in whose frame every pixel is absent.
    pub fn new(frame: Frame) -> Self {
        Self { frame, memory_limit: u64::MAX, entries: 0.into(), parts: Mutex::default() }
    }

    /// Makes building fail with [`Error::MemoryLimit`] before it needs more than these bytes.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// The frame of the map being built.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// Runs `work` on a new [`Part`], and keeps the pixels that it adds unless it fails.
    ///
    /// Many threads may do this at once. A part should cover a compact area, such as one tile of
    /// a file or a few hundred rows.
    ///
    /// Fails if `work` does, with [`Error::MemoryLimit`] at the builder's limit, and with
    /// [`Error::TooIntricate`] once the parts are too large for one tree.
    pub fn part<R, E: From<Error>>(
        &self,
        work: impl FnOnce(&mut Part<'_>) -> Result<R, E>,
    ) -> Result<R, E> {
        let mut part = Part::new(self);
        let result = work(&mut part)?;
        let part = part.finish()?;
        if !part.entries.is_empty() {
            self.parts.lock().unwrap_or_else(PoisonError::into_inner).push(part);
        }
        Ok(result)
    }

    /// Counts some more entries, and fails if all those so far are too many.
    pub(super) fn count_entries(&self, entries: usize) -> Result<(), Error> {
        let total = self.entries.fetch_add(entries as u64, Ordering::Relaxed) + entries as u64;
        if total.saturating_mul(BYTES_PER_ENTRY) > self.memory_limit {
            return Err(Error::MemoryLimit { limit: self.memory_limit });
        }
        if total > u32::MAX.into() { Err(Error::TooIntricate) } else { Ok(()) }
    }

    /// Joins the parts.
    ///
    /// Fails with [`Error::Overlap`] if a pixel was given a value twice, and with
    /// [`Error::TooIntricate`] if the result is too large for one tree.
    pub fn finish(self) -> Result<LabelMap, Error> {
        let mut parts = self.parts.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut values: Vec<Value> = parts.iter().flat_map(|part| &part.values).copied().collect();
        values.sort();
        values.dedup();
        // Both tables are sorted, so the new labels keep a part's entries in order. A part that has
        // every value has the right labels already.
        parts.par_iter_mut().for_each(|part| {
            if part.values.len() < values.len() {
                relabel(&mut part.entries, &ranks_among(&values, &part.values));
            }
        });

        let condenser = merge(self.frame, &parts)?;
        drop(parts);
        Ok(LabelMap::new(condenser.finish()?, values))
    }
}

/// The index in `all` of each of `some`. Both are sorted and have no repeats.
fn ranks_among(all: &[Value], some: &[Value]) -> Vec<u32> {
    let mut ranks = Vec::with_capacity(some.len());
    let mut next = 0;
    for value in some {
        // Where a part has many values, they tend to follow each other among all.
        if all[next] != *value {
            next += all[next..].partition_point(|other| other < value);
        }
        ranks.push(next as u32);
        next += 1;
    }
    ranks
}

impl std::fmt::Debug for Builder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Builder")
            .field("frame", &self.frame)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
