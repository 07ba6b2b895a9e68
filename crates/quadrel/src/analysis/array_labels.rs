//! Numbers the components of an array into another, with no tree between them.
//!
//! Where both ends are arrays, a tree of a busy raster costs more to build and to paint than it
//! saves. So the array's `runs` are joined instead.

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::runs::{Runs, SHARE, Stretch};
use crate::neighbors::UnionFind;
use crate::{Connectivity, Error, Frame, Sample};

/// Writes for each sample the number of its component, as in [`LabelMap::components`], and returns
/// how many there are. `out` must hold zeros, which stay for the `background`.
///
/// [`LabelMap::components`]: crate::LabelMap::components
///
/// # Errors
///
/// [`Error::SampleCount`] unless both arrays have one item for each pixel, and
/// [`Error::TooIntricate`] if those are 2^31 or more.
pub fn label_array<T: Sample>(
    frame: Frame,
    samples: &[T],
    background: Option<T>,
    connectivity: Connectivity,
    out: &mut [u32],
) -> Result<usize, Error> {
    if let Some(found) =
        [samples.len() as u64, out.len() as u64].into_iter().find(|&len| len != frame.area())
    {
        return Err(Error::SampleCount { expected: frame.area(), found });
    }
    i32::try_from(frame.area()).map_err(|_| Error::TooIntricate)?;
    let width = frame.width() as usize;
    let runs =
        Runs::<T::Word>::find(bytemuck::cast_slice(samples), width, background.map(bytemuck::cast));
    let level = Level::new();
    let sets = UnionFind::new(runs.len());
    let rows = (1..frame.height() as usize).into_par_iter().with_min_len(SHARE.div_ceil(width));
    let join = |run, north| sets.join(run, north);
    rows.for_each(|y| dispatch!(level, _ => runs.for_each_pair(y, connectivity, join)));
    let sets = sets.into_sets();
    let rows = out.par_chunks_mut(width).enumerate().with_min_len(SHARE.div_ceil(width));
    rows.for_each(
        |(y, row)| dispatch!(level, _ => paint(runs.row(y), &sets.set_of[runs.in_row(y)], row)),
    );
    Ok(sets.count)
}

/// Paints a row, whose runs are in these sets.
#[inline(always)]
fn paint(row: &[Stretch], sets: &[u32], out: &mut [u32]) {
    for (stretch, out) in row.iter().zip(out.chunks_mut(64)) {
        if stretch.present == 0 {
            continue;
        }
        // Each run is painted 16 pixels at a time, and the next paints over what is too much.
        let mut numbers = [0; 64 + 16];
        // The run at its first pixel, or if none has started yet the next, is painted from there
        // on. Absent pixels are cleared afterwards.
        let first_run = stretch.started_by(0).max(1) as usize - 1;
        let mut later_starts = stretch.starts & !1;
        if stretch.started_by(0) == 0 {
            later_starts &= later_starts - 1;
        }
        let mut start = 0;
        for set in &sets[first_run..=first_run + later_starts.count_ones() as usize] {
            let end = later_starts.trailing_zeros() as usize;
            later_starts &= later_starts.wrapping_sub(1);
            while start < end {
                numbers[start..start + 16].fill(set + 1);
                start += 16;
            }
            start = end;
        }
        if stretch.present != u64::MAX {
            for (bit, number) in numbers[..64].iter_mut().enumerate() {
                *number &= 0u32.wrapping_sub((stretch.present >> bit) as u32 & 1);
            }
        }
        out.copy_from_slice(&numbers[..out.len()]);
    }
}
