//! Reads one row of bricks from a tile.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::kernel::{Word, end_of_run, equal_pixels};
use super::runs::Run;
use crate::linear::Entry;
use crate::{Block, Rect, brick};

/// How many columns of a masked strip are compared at a time. The mask may end a run long before
/// the samples do, and following those to their end each time would take quadratic time.
const MASKED_STRETCH: usize = 512;

/// The part of a tile that lies in one row of bricks.
///
/// ```text
/// ┌────────┬────────┬────────┐    Its columns count from its west edge, so the sample
/// │    ####│########│#####   │    at `row` and `column` is at row × stride + column.
/// │    ####│########│#####   │    Only a brick that it covers in full can join a run.
/// └────────┴────────┴────────┘
///      0    4        12
/// ```
pub(super) struct Strip<'a, W> {
    /// At most 8 rows high.
    pub rect: Rect,
    pub words: &'a [W],
    pub mask: Option<&'a [u8]>,
    pub stride: usize,
}

/// The eight rows of a strip's bricks, each as wide as the strip.
type Rows<'a, T> = [&'a [T]; 8];

/// Where a scan puts what it finds.
pub(super) struct Findings<'a> {
    /// The label of the sample at an index into the strip's words, or `None` if it is absent.
    pub label_at: &'a mut dyn FnMut(usize) -> Option<u32>,
    pub entries: &'a mut Vec<Entry>,
    pub runs: &'a mut Vec<Run>,
}

impl<W: Word> Strip<'_, W> {
    /// Appends each stretch of uniform bricks as a run, and every other brick as entries.
    pub(super) fn scan(&self, level: Level, findings: &mut Findings<'_>) {
        dispatch!(level, simd => self.scan_with(simd, findings));
    }

    #[inline(always)]
    fn scan_with<S: Simd>(&self, simd: S, findings: &mut Findings<'_>) {
        let width = self.rect.width as usize;
        let rows = self.rows(self.words);
        let mask_rows = self.mask.map(|mask| self.rows(mask));
        let top = self.rect.y % 8;
        let mut at = 0;
        while at < width {
            // The brick that holds column `at`: its pixels, and which of them the strip gives.
            let x = self.rect.x + at as u32;
            let columns = x % 8..(x % 8 + (width - at).min(8) as u32).min(8);
            let mut given = brick::rectangle(columns.clone(), top..top + self.rect.height);
            let pixels = gather(&rows, at, columns.clone());
            if let Some(mask_rows) = &mask_rows {
                given &= !equal_pixels(simd, &gather(mask_rows, at, columns.clone()), 0);
            }

            if given == brick::FULL && equal_pixels(simd, &pixels, pixels[0]) == brick::FULL {
                let bricks = run_length(simd, &rows, mask_rows.as_ref(), at, pixels[0]);
                if let Some(label) = (findings.label_at)(at) {
                    Run { start: x / 8, end: x / 8 + bricks, label }.append_to(findings.runs);
                }
                at += 8 * bricks as usize;
            } else {
                self.add_mixed_brick(simd, at, &pixels, given, findings);
                at += columns.len();
            }
        }
    }

    /// Appends entries for the `given` pixels of the brick that the strip enters at column `at`.
    #[inline(always)]
    fn add_mixed_brick<S: Simd>(
        &self,
        simd: S,
        at: usize,
        pixels: &[W; 64],
        given: u64,
        findings: &mut Findings<'_>,
    ) {
        let x = self.rect.x + at as u32;
        let block = Block::at(x, self.rect.y, brick::LEVEL);
        let first_entry = findings.entries.len();
        let mut rest = given;
        // Each round takes the first pixel that is left, with all those equal to it.
        while rest != 0 {
            let bit = rest.trailing_zeros();
            let mask = rest & equal_pixels(simd, pixels, pixels[bit as usize % 64]);
            rest ^= mask;
            let row = (bit / 8 - self.rect.y % 8) as usize;
            let column = at + (bit % 8 - x % 8) as usize;
            let Some(label) = (findings.label_at)(row * self.stride + column) else { continue };
            // Different samples may have one label, as in a threshold. Only a few entries are
            // tried, since condensation joins any that this misses.
            let mut earlier = findings.entries[first_entry..].iter_mut().take(4);
            match earlier.find(|entry| entry.label == label) {
                Some(entry) => entry.mask |= mask,
                None => findings.entries.push(Entry { block, mask, label }),
            }
        }
    }

    /// The eight rows of the bricks. Those beyond the strip repeat its nearest row.
    #[inline(always)]
    fn rows<'a, T>(&self, samples: &'a [T]) -> Rows<'a, T> {
        std::array::from_fn(|row| {
            let row = (row as u32).saturating_sub(self.rect.y % 8).min(self.rect.height - 1);
            &samples[row as usize * self.stride..][..self.rect.width as usize]
        })
    }
}

/// How many bricks in a row are full of `word`, from one at column `at` that is known to be. With
/// a mask it may count too few, and the next run then continues this one.
#[inline(always)]
fn run_length<S: Simd, W: Word>(
    simd: S,
    rows: &Rows<'_, W>,
    mask_rows: Option<&Rows<'_, u8>>,
    at: usize,
    word: W,
) -> u32 {
    let width = rows[0].len();
    let stop = if mask_rows.is_some() { width.min(at + MASKED_STRETCH) } else { width };
    let mut end = end_of_run(simd, &rows.map(|row| &row[..stop]), at + 8, word);
    if let Some(mask_rows) = mask_rows {
        // The first pixel is present, and so is each with the same byte in the mask.
        let present = mask_rows[0][at];
        end = end_of_run(simd, &mask_rows.map(|row| &row[..end]), at + 8, present);
    }
    (end - at) as u32 / 8
}

/// Copies the samples from column `at` on into these columns of a brick.
#[inline(always)]
fn gather<W: Word>(rows: &Rows<'_, W>, at: usize, columns: Range<u32>) -> [W; 64] {
    let mut pixels = [W::zeroed(); 64];
    for (to, from) in pixels.chunks_exact_mut(8).zip(rows) {
        // A length known at compile time turns the usual case into plain loads.
        if columns.len() == 8 {
            to.copy_from_slice(&from[at..at + 8]);
        } else {
            to[columns.start as usize..columns.end as usize]
                .copy_from_slice(&from[at..at + columns.len()]);
        }
    }
    pixels
}
