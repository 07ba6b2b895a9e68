//! Traces and encodes features on all threads, and stores them in order.

use quadrel::internal::{Made, in_turn};
use quadrel::{Feature, Polygons};

use crate::{Error, Result};

/// About how many vertices a thread traces and encodes at a time.
pub(super) const BATCH_VERTICES: u64 = 16_384;

/// About the most that a vertex takes while it is traced, encoded and copied by the store.
const VERTEX_BYTES: u64 = 80;

/// The memory that features may take.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub limit: u64,
    pub in_use: u64,
    /// Whether one feature by itself may pass the limit.
    pub is_lenient: bool,
}

/// `store` gets each batch with the number of features so far. Later batches are encoded
/// meanwhile, as many as there is room for.
pub(crate) fn stream<B: Default, S: Send>(
    polygons: &Polygons,
    Room { limit, in_use, is_lenient }: Room,
    encode: impl Fn(&Feature, &mut B) + Sync,
    seal: impl Fn(B) -> Result<S> + Sync,
    mut store: impl FnMut(S, usize) -> Result<()> + Send,
) -> Result<()> {
    let room = limit.saturating_sub(in_use) / VERTEX_BYTES;
    let remedy = "cut it into parts with `max_vertices`";
    let too_large = || Error::memory_limit("the largest polygon", limit, remedy);
    let largest = if is_lenient { u64::MAX } else { room };
    let cuts = cuts(polygons, largest).ok_or_else(too_large)?;
    let vertices = |&batch: &usize| cuts[batch + 1].vertices - cuts[batch].vertices;
    // The other threads must not run out of work while one has the largest batch.
    let heaviest = (0..cuts.len() - 1).map(|batch| vertices(&batch)).max().unwrap_or(0);
    let ahead = 2 * heaviest + 2 * BATCH_VERTICES * rayon::current_num_threads() as u64;
    let encode_batch = |index: usize| {
        let (mut batch, mut fits) = (B::default(), true);
        polygons.for_each_in(cuts[index].feature..cuts[index + 1].feature, |feature| {
            // The plan rests on estimates, and this is the exact count.
            fits &= feature.vertex_count() as u64 <= largest;
            if fits {
                encode(feature, &mut batch);
            }
        });
        if fits { Ok((seal(batch)?, cuts[index + 1].feature)) } else { Err(too_large()) }
    };
    in_turn(
        0..cuts.len() - 1,
        ahead.min(room),
        vertices,
        |batch| Made::Result(encode_batch(batch)),
        |encoded| encoded.and_then(|(batch, done)| store(batch, done)).map(|()| Vec::new()),
    )
}

/// The start or the end of a batch.
struct Cut {
    feature: usize,
    /// About how many vertices come before it.
    vertices: u64,
}

/// Cuts the features into batches. `None` if one has more vertices than `largest`.
fn cuts(polygons: &Polygons, largest: u64) -> Option<Vec<Cut>> {
    let (mut cuts, mut vertices) = (vec![Cut { feature: 0, vertices: 0 }], 0);
    for (feature, own) in (1..).zip(polygons.vertex_estimates()) {
        vertices += Some(own).filter(|&own| own <= largest)?;
        if vertices - cuts[cuts.len() - 1].vertices >= BATCH_VERTICES || feature == polygons.len() {
            cuts.push(Cut { feature, vertices });
        }
    }
    Some(cuts)
}
