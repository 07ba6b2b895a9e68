//! Reads one row of bricks from a tile.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::kernel::{Word, end_of_run, equal_pixels};
use super::runs::Run;
use crate::linear::Entry;
use crate::{Block, Rect, brick};

/// The part of a tile that lies in one row of bricks.
pub(super) struct Strip<'a, W> {
    /// At most 8 rows high.
    pub rect: Rect,
    pub words: &'a [W],
    pub mask: Option<&'a [u8]>,
    pub stride: usize,
}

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
        let mut at = 0;
        while at < width {
            let x = self.rect.x + at as u32;
            let columns = x % 8..(x % 8 + (width - at).min(8) as u32).min(8);
            let (top, bottom) = (self.rect.y % 8, self.rect.y % 8 + self.rect.height);
            let mut rest = brick::rectangle(columns.clone(), top..bottom);
            let pixels = gather(&rows, at, columns.clone());
            let mut mask_byte = 1;
            if let Some(mask_rows) = &mask_rows {
                rest &= !equal_pixels(simd, &gather(mask_rows, at, columns.clone()), 0);
                mask_byte = mask_rows[0][at];
            }

            if rest == brick::FULL && equal_pixels(simd, &pixels, pixels[0]) == brick::FULL {
                // The mask may end the run first, so the two are followed a stretch at a time.
                let stop = if mask_rows.is_some() { width.min(at + 512) } else { width };
                let mut end = end_of_run(simd, &rows.map(|row| &row[..stop]), at + 8, pixels[0]);
                if let Some(mask_rows) = &mask_rows {
                    end = end_of_run(simd, &mask_rows.map(|row| &row[..end]), at + 8, mask_byte);
                }
                let bricks = (end - at) as u32 / 8;
                if let Some(label) = (findings.label_at)(at) {
                    Run { start: x / 8, end: x / 8 + bricks, label }.append_to(findings.runs);
                }
                at += 8 * bricks as usize;
                continue;
            }

            let block = Block::at(x, self.rect.y, brick::LEVEL);
            let first = findings.entries.len();
            while rest != 0 {
                let bit = rest.trailing_zeros();
                let mask = rest & equal_pixels(simd, &pixels, pixels[bit as usize % 64]);
                rest ^= mask;
                let index =
                    (bit / 8 - top) as usize * self.stride + at + (bit % 8 - x % 8) as usize;
                if let Some(label) = (findings.label_at)(index) {
                    // Different samples may have one label, as in a threshold.
                    match findings.entries[first..].iter_mut().take(4).find(|e| e.label == label) {
                        Some(entry) => entry.mask |= mask,
                        None => findings.entries.push(Entry { block, mask, label }),
                    }
                }
            }
            at += columns.len();
        }
    }

    /// The eight rows of the bricks. Those beyond the strip repeat its nearest row.
    #[inline(always)]
    fn rows<'a, T>(&self, samples: &'a [T]) -> [&'a [T]; 8] {
        std::array::from_fn(|row| {
            let row = (row as u32).saturating_sub(self.rect.y % 8).min(self.rect.height - 1);
            &samples[row as usize * self.stride..][..self.rect.width as usize]
        })
    }
}

/// Copies the samples from column `at` on into these columns of a brick.
#[inline(always)]
fn gather<W: Word>(rows: &[&[W]; 8], at: usize, columns: Range<u32>) -> [W; 64] {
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
