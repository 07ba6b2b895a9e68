//! The SIMD kernels that read pixels. They are inlined into a function that `fearless_simd`
//! compiles once for each instruction set and chooses at run time.

use fearless_simd::{Simd, prelude::*, u8x64, u16x32, u32x16, u64x8};

/// An unsigned integer that the kernels can compare.
pub trait Word: bytemuck::Pod + Eq + Sync {
    /// Bit k tells whether `words[k]` is `word`, for the 64 bytes at the start of `words`.
    fn equal_lanes<S: Simd>(simd: S, words: &[Self], word: Self) -> u64;

    /// The same for eight rows at once: bit k tells whether all have `word` at `at + k`.
    fn equal_columns<S: Simd>(simd: S, rows: &[&[Self]; 8], at: usize, word: Self) -> u64;

    /// Bit k tells whether `a[k]` is `b[k]`.
    fn equal_pairs<S: Simd>(simd: S, a: &[Self; 64], b: &[Self; 64]) -> u64;
}

macro_rules! words {
    ($($word:ty: $vector:ident, $lanes:literal;)+) => {$(
        impl Word for $word {
            #[inline(always)]
            fn equal_lanes<S: Simd>(simd: S, words: &[Self], word: Self) -> u64 {
                $vector::from_slice(simd, &words[..$lanes]).simd_eq(word).to_bitmask()
            }

            #[inline(always)]
            fn equal_columns<S: Simd>(simd: S, rows: &[&[Self]; 8], at: usize, word: Self) -> u64 {
                // A lane stays 0 only if every row has `word` in it, so one comparison serves all.
                let mut differences = $vector::splat(simd, 0);
                for row in rows {
                    differences |= $vector::from_slice(simd, &row[at..at + $lanes]) ^ word;
                }
                differences.simd_eq(0).to_bitmask()
            }

            #[inline(always)]
            fn equal_pairs<S: Simd>(simd: S, a: &[Self; 64], b: &[Self; 64]) -> u64 {
                let mut mask = 0;
                for at in (0..64).step_by($lanes) {
                    let first = $vector::from_slice(simd, &a[at..at + $lanes]);
                    let second = $vector::from_slice(simd, &b[at..at + $lanes]);
                    mask |= first.simd_eq(second).to_bitmask() << at;
                }
                mask
            }
        }
    )+};
}

words! {
    u8: u8x64, 64;
    u16: u16x32, 32;
    u32: u32x16, 16;
    u64: u64x8, 8;
}

/// The mask of the pixels of a brick that equal `word`.
#[inline(always)]
pub(super) fn equal_pixels<S: Simd, W: Word>(simd: S, brick: &[W; 64], word: W) -> u64 {
    let lanes = 64 / size_of::<W>();
    // A vector has 64 bytes, so the 64 pixels fill one for each byte of a word.
    let mut mask = 0;
    for vector in 0..size_of::<W>() {
        mask |= W::equal_lanes(simd, &brick[vector * lanes..], word) << (vector * lanes);
    }
    mask
}

/// The first column from `at` on in which one of eight rows of equal length is not `word`, or
/// else their length.
#[inline(always)]
pub(super) fn end_of_run<S: Simd, W: Word>(
    simd: S,
    rows: &[&[W]; 8],
    mut at: usize,
    word: W,
) -> usize {
    let lanes = 64 / size_of::<W>();
    let width = rows[0].len();
    if width < lanes {
        return (at..width).find(|&x| rows.iter().any(|row| row[x] != word)).unwrap_or(width);
    }
    while at + lanes <= width {
        let equal = W::equal_columns(simd, rows, at, word).trailing_ones() as usize;
        if equal < lanes {
            return at + equal;
        }
        at += lanes;
    }
    if at == width {
        return width;
    }
    // The last vector overlaps columns already seen, which are shifted out.
    let equal = W::equal_columns(simd, rows, width - lanes, word) >> (at + lanes - width);
    at + equal.trailing_ones() as usize
}

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;

    use super::*;

    /// `other` differs from the usual word in one bit, so that no byte of a word goes unread.
    fn check<W: Word>(narrow: fn(u64) -> W) {
        let mut rng = fastrand::Rng::with_seed(size_of::<W>() as u64);
        for round in 0..3000 {
            let usual = rng.u64(..);
            let other = narrow(usual ^ 1 << rng.usize(..8 * size_of::<W>()));
            let word = narrow(usual);
            let mut draw = |odds| if rng.u32(..odds) == 0 { other } else { word };

            let brick: [W; 64] = std::array::from_fn(|_| draw(2));
            let mask = (0..64).map(|k| u64::from(brick[k] == word) << k).sum();

            let width = round % 200 + 1;
            let samples: Vec<W> = (0..8 * width).map(|_| draw(600)).collect();
            let rows: [&[W]; 8] = std::array::from_fn(|y| &samples[y * width..][..width]);
            let at = rng.usize(..=width);
            let end = (at..width).find(|&x| (0..8).any(|y| rows[y][x] != word)).unwrap_or(width);

            for level in crate::simd_levels() {
                assert_eq!(dispatch!(level, s => equal_pixels(s, &brick, word)), mask, "{level:?}");
                assert_eq!(dispatch!(level, s => W::equal_pairs(s, &brick, &[word; 64])), mask);
                assert_eq!(dispatch!(level, s => end_of_run(s, &rows, at, word)), end, "{level:?}");
            }
        }
    }

    #[test]
    fn kernels_equal_their_scalar_twins_at_every_level() {
        check(|bits| bits as u8);
        check(|bits| bits as u16);
        check(|bits| bits as u32);
        check(|bits| bits);
    }
}
