//! Numbers the components of an array into another, with no tree between them.
//!
//! Where both ends are arrays, a tree of a busy raster costs more to build and to paint than it
//! saves. So the *runs* of equal samples in each row are joined instead. They are numbered in
//! row-major order, which makes the order of their sets that of the components.
//!
//! ```text
//! samples   a a a . b b a a
//! present   1 1 1 0 1 1 1 1
//! starts    1 0 0 0 1 0 1 0       a pixel's run is the number of starts up to it
//! ```

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use crate::build::Word;
use crate::neighbors::UnionFind;
use crate::{Connectivity, Error, Frame, Sample, brick};

/// About how many pixels are worth a thread.
const SHARE: usize = 1 << 16;

/// A bit for each of 64 pixels of a row.
#[derive(Clone, Copy, Default)]
struct Stretch {
    present: u64,
    starts: u64,
    /// The present pixels that equal the one to their north.
    like_north: u64,
    /// How many runs start before it in its row.
    runs_before: u32,
}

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
    let sets = UnionFind::new(runs.firsts[frame.height() as usize] as usize);
    let rows = (1..frame.height() as usize).into_par_iter().with_min_len(SHARE.div_ceil(width));
    rows.for_each(|y| dispatch!(level, _ => runs.join_to_north(y, connectivity, &sets)));
    let sets = sets.into_sets();
    let rows = out.par_chunks_mut(width).enumerate().with_min_len(SHARE.div_ceil(width));
    rows.for_each(|(y, row)| dispatch!(level, _ => runs.paint(y, &sets.set_of, row)));
    Ok(sets.count)
}

struct Runs<'a, W> {
    words: &'a [W],
    width: usize,
    /// Row after row.
    stretches: Vec<Stretch>,
    /// The first run of each row, and then the number of runs.
    firsts: Vec<u32>,
}

impl<'a, W: Word> Runs<'a, W> {
    fn find(words: &'a [W], width: usize, background: Option<W>) -> Self {
        let level = Level::new();
        let across = width.div_ceil(64);
        let mut stretches = vec![Stretch::default(); words.len() / width * across];
        let rows = stretches.par_chunks_mut(across).enumerate().with_min_len(SHARE.div_ceil(width));
        let scan = |(y, out): (usize, &mut [Stretch])| {
            let north = y.checked_sub(1).map(|y| &words[y * width..][..width]);
            dispatch!(level, simd => scan_row(simd, &words[y * width..][..width], north, background, out))
        };
        let counts: Vec<u32> = rows.map(scan).collect();
        let mut firsts = vec![0];
        for count in counts {
            firsts.push(firsts[firsts.len() - 1] + count);
        }
        Self { words, width, stretches, firsts }
    }

    #[inline(always)]
    fn row(&self, y: usize) -> &[Stretch] {
        let across = self.width.div_ceil(64);
        &self.stretches[y * across..][..across]
    }

    /// Joins the runs of a row to the equal ones that they touch in the row before.
    #[inline(always)]
    fn join_to_north(&self, y: usize, connectivity: Connectivity, sets: &UnionFind) {
        let mut west = Stretch::default();
        let mut north_west = Stretch::default();
        for (index, (here, north)) in self.row(y).iter().zip(self.row(y - 1)).enumerate() {
            // Each takes how many runs have started in its row, and joins the last of those.
            let join = |started_here: u32, started_north: u32| {
                sets.join(
                    self.firsts[y] + started_here - 1,
                    self.firsts[y - 1] + started_north - 1,
                );
            };
            // Two runs first share a column where one of them starts.
            for bit in brick::bits(here.like_north & (here.starts | north.starts)) {
                join(here.started_by(bit), north.started_by(bit));
            }
            if connectivity == Connectivity::Eight {
                // Runs touch by a corner alone where one starts just after the other has ended.
                let at = |bit: u32| y * self.width + 64 * index + bit as usize;
                for bit in brick::bits(here.starts & north.after_ends(&north_west)) {
                    if self.words[at(bit)] == self.words[at(bit) - self.width - 1] {
                        join(here.started_by(bit), north.started_before(bit));
                    }
                }
                for bit in brick::bits(north.starts & here.after_ends(&west)) {
                    if self.words[at(bit) - 1] == self.words[at(bit) - self.width] {
                        join(here.started_before(bit), north.started_by(bit));
                    }
                }
            }
            west = *here;
            north_west = *north;
        }
    }

    #[inline(always)]
    fn paint(&self, y: usize, set_of_run: &[u32], out: &mut [u32]) {
        let sets = &set_of_run[self.firsts[y] as usize..self.firsts[y + 1] as usize];
        for (stretch, out) in self.row(y).iter().zip(out.chunks_mut(64)) {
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
}

impl Stretch {
    /// How many runs of its row start at a pixel or before it.
    #[inline(always)]
    fn started_by(&self, bit: u32) -> u32 {
        self.runs_before + (self.starts << (63 - bit)).count_ones()
    }

    #[inline(always)]
    fn started_before(&self, bit: u32) -> u32 {
        self.started_by(bit) - (self.starts >> bit & 1) as u32
    }

    /// The pixels whose neighbour to the west is the last of a run.
    #[inline(always)]
    fn after_ends(&self, west: &Self) -> u64 {
        (self.present << 1 | west.present >> 63) & (self.starts | !self.present)
    }
}

/// Fills in the stretches of a row, and returns how many runs it has.
#[inline(always)]
fn scan_row<S: Simd, W: Word>(
    simd: S,
    row: &[W],
    north: Option<&[W]>,
    background: Option<W>,
    out: &mut [Stretch],
) -> u32 {
    let backgrounds = [background.unwrap_or(W::zeroed()); 64];
    let mut runs = 0;
    for (at, stretch) in (0..).step_by(64).zip(out) {
        let here = sixty_four(&row[at..]);
        let mut present = u64::MAX >> 64usize.saturating_sub(row.len() - at);
        if background.is_some() {
            present &= !W::equal_pairs(simd, &here, &backgrounds);
        }
        let like_west = match at {
            0 => W::equal_pairs(simd, &here, &sixty_four(&row[1..])) << 1,
            _ => W::equal_pairs(simd, &here, &sixty_four(&row[at - 1..])),
        };
        let mut like_north = 0;
        if let Some(north) = north {
            like_north = present & W::equal_pairs(simd, &here, &sixty_four(&north[at..]));
        }
        *stretch = Stretch { present, starts: present & !like_west, like_north, runs_before: runs };
        runs += stretch.starts.count_ones();
    }
    runs
}

/// The first 64 words, with zeros for any that are missing.
#[inline(always)]
fn sixty_four<W: Word>(words: &[W]) -> [W; 64] {
    if let Some(&whole) = words.first_chunk() {
        return whole;
    }
    let mut padded = [W::zeroed(); 64];
    padded[..words.len()].copy_from_slice(words);
    padded
}
