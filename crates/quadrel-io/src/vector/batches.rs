//! Traces and encodes features on all threads, and stores them in order.

use std::ops::Range;

use quadrel::{Feature, Polygons};
use rayon::prelude::*;

use crate::{Error, Result};

/// About how many vertices a thread traces and encodes at a time.
const BATCH_VERTICES: u64 = 16_384;

/// About the most that a vertex takes while it is traced, encoded and copied by the store.
const VERTEX_BYTES: u64 = 80;

/// The memory that features may take.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub limit: u64,
    pub in_use: u64,
    /// Whether one feature by itself may pass the limit.
    pub is_lenient: bool,
}

/// `store` gets each batch with the number of features so far. One wave of batches is stored while
/// the next is encoded, so two are in memory at most.
pub(super) fn stream<B: Default + Send>(
    polygons: &Polygons,
    Room { limit, in_use, is_lenient }: Room,
    encode: impl Fn(&Feature, &mut B) + Sync,
    mut store: impl FnMut(B, usize) -> Result<()> + Send,
) -> Result<()> {
    let room = limit.saturating_sub(in_use) / VERTEX_BYTES;
    let too_large = || Error::memory_limit("the largest polygon", limit, Error::READ_LESS);
    let largest = if is_lenient { u64::MAX } else { room };
    let waves = waves(polygons, room, largest).ok_or_else(too_large)?;
    let encode_batch = |indices: &Range<usize>| {
        let (mut batch, mut fits) = (B::default(), true);
        polygons.for_each_in(indices.clone(), |feature| {
            // The plan rests on estimates, and this is the exact count.
            fits &= feature.vertex_count() as u64 <= largest;
            if fits {
                encode(feature, &mut batch);
            }
        });
        if fits { Ok((indices.end, batch)) } else { Err(too_large()) }
    };
    let mut encoded: Vec<(usize, B)> = Vec::new();
    for wave in waves.iter().chain([&Vec::new()]) {
        let store_last = || encoded.into_iter().try_for_each(|(done, batch)| store(batch, done));
        let (stored, next): (Result<()>, Result<_>) =
            rayon::join(store_last, || wave.par_iter().map(encode_batch).collect());
        encoded = stored.and(next)?;
    }
    Ok(())
}

/// Cuts the features into batches, and those into waves of which two have `room` for their
/// vertices. `None` if one feature has more than `largest`.
fn waves(polygons: &Polygons, room: u64, largest: u64) -> Option<Vec<Vec<Range<usize>>>> {
    let (mut waves, mut wave) = (Vec::new(), Vec::new());
    let (mut start, mut in_batch, mut in_wave) = (0, 0, 0);
    for (end, vertices) in (1..).zip(polygons.vertex_estimates()) {
        in_batch += Some(vertices).filter(|&vertices| vertices <= largest)?;
        if in_batch >= BATCH_VERTICES || end == polygons.len() {
            if wave.len() == 2 * rayon::current_num_threads() || in_wave + in_batch > room / 2 {
                waves.push(std::mem::take(&mut wave));
                in_wave = 0;
            }
            wave.push(start..end);
            (start, in_batch, in_wave) = (end, 0, in_wave + in_batch);
        }
    }
    waves.push(wave);
    Some(waves)
}
