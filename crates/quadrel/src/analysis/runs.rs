//! The *runs* of equal samples in the rows of an array, and which of them touch.
//!
//! Runs are numbered in row-major order, which makes the order of their sets that of the components.
//!
//! ```text
//! samples   a a a . b b a a
//! present   1 1 1 0 1 1 1 1
//! starts    1 0 0 0 1 0 1 0       a pixel's run is the number of starts up to it
//! ```

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use crate::build::Word;
use crate::{Connectivity, brick};

/// About how many pixels are worth a thread.
pub(super) const SHARE: usize = 1 << 16;

/// A bit for each of 64 pixels of a row.
#[derive(Clone, Copy, Default)]
pub(super) struct Stretch {
    pub present: u64,
    pub starts: u64,
    /// The present pixels that equal the one to their north.
    like_north: u64,
    /// How many runs start before it in its row.
    runs_before: u32,
}

/// An edge of a run.
#[derive(Clone, Copy)]
pub(super) enum Edge {
    /// Its first column.
    Start,
    /// The column after its last.
    End,
}

pub(super) struct Runs<'a, W> {
    words: &'a [W],
    width: usize,
    /// Row after row.
    stretches: Vec<Stretch>,
    /// The first run of each row, and then the number of runs.
    firsts: Vec<u32>,
}

impl<'a, W: Word> Runs<'a, W> {
    pub(super) fn find(words: &'a [W], width: usize, background: Option<W>) -> Self {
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

    /// How many there are.
    pub(super) fn len(&self) -> usize {
        self.firsts[self.firsts.len() - 1] as usize
    }

    /// The numbers of those in a row.
    #[inline(always)]
    pub(super) fn in_row(&self, y: usize) -> Range<usize> {
        self.firsts[y] as usize..self.firsts[y + 1] as usize
    }

    /// Shows `visit` both edges of each run in a row: the run's number, which edge, and its column.
    #[inline(always)]
    pub(super) fn for_each_edge(&self, y: usize, mut visit: impl FnMut(usize, Edge, u32)) {
        let mut started = self.in_row(y).start;
        let mut ended = started;
        let mut west = Stretch::default();
        // A last run may end beyond the last stretch, so an empty one follows.
        let stretches = self.row(y).iter().copied().chain([Stretch::default()]);
        for (x, stretch) in (0..).step_by(64).zip(stretches) {
            for bit in brick::bits(stretch.starts) {
                visit(started, Edge::Start, x + bit);
                started += 1;
            }
            for bit in brick::bits(stretch.after_ends(&west)) {
                visit(ended, Edge::End, x + bit);
                ended += 1;
            }
            west = stretch;
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, y: usize) -> &[Stretch] {
        let across = self.width.div_ceil(64);
        &self.stretches[y * across..][..across]
    }

    /// Shows `visit` each run of a row with each equal one that it touches in the row before.
    #[inline(always)]
    pub(super) fn for_each_pair(
        &self,
        y: usize,
        connectivity: Connectivity,
        mut visit: impl FnMut(u32, u32),
    ) {
        // Of the runs that have started in a row, this is the last.
        let last = |y: usize, started: u32| self.firsts[y] + started - 1;
        let mut west = Stretch::default();
        let mut north_west = Stretch::default();
        for (index, (here, north)) in self.row(y).iter().zip(self.row(y - 1)).enumerate() {
            // Two runs first share a column where one of them starts.
            for bit in brick::bits(here.like_north & (here.starts | north.starts)) {
                visit(last(y, here.started_by(bit)), last(y - 1, north.started_by(bit)));
            }
            if connectivity == Connectivity::Eight {
                // Runs touch by a corner alone where one starts just after the other has ended.
                let at = |bit: u32| y * self.width + 64 * index + bit as usize;
                for bit in brick::bits(here.starts & north.after_ends(&north_west)) {
                    if self.words[at(bit)] == self.words[at(bit) - self.width - 1] {
                        visit(
                            last(y, here.started_by(bit)),
                            last(y - 1, north.started_before(bit)),
                        );
                    }
                }
                for bit in brick::bits(north.starts & here.after_ends(&west)) {
                    if self.words[at(bit) - 1] == self.words[at(bit) - self.width] {
                        visit(
                            last(y, here.started_before(bit)),
                            last(y - 1, north.started_by(bit)),
                        );
                    }
                }
            }
            west = *here;
            north_west = *north;
        }
    }
}

impl Stretch {
    /// How many runs of its row start at a pixel or before it.
    #[inline(always)]
    pub(super) fn started_by(&self, bit: u32) -> u32 {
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
