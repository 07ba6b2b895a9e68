//! Rows of one band's samples, and how they are unpacked from a file's bytes.

use std::ops::Range;

use crate::base::word::{Word, with_word};

/// A buffer for some rows of one band, with a whole word for each sample.
pub(crate) struct Band {
    /// `u64`, so that it is aligned for any word.
    storage: Vec<u64>,
    word_size: usize,
    width: usize,
}

impl Band {
    pub(crate) fn new(bits: u32, width: usize, rows: usize) -> Self {
        let word_size = word_size(bits);
        Self { storage: vec![0; (width * rows * word_size).div_ceil(8)], word_size, width }
    }

    pub(crate) fn word_size(&self) -> usize {
        self.word_size
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// All its samples. `W` must have the band's word size.
    pub(crate) fn words<W: Word>(&self) -> &[W] {
        bytemuck::cast_slice(&self.storage)
    }

    pub(crate) fn words_mut<W: Word>(&mut self) -> &mut [W] {
        bytemuck::cast_slice_mut(&mut self.storage)
    }

    /// The bytes of some rows.
    pub(crate) fn rows_mut(&mut self, rows: Range<usize>) -> &mut [u8] {
        let row = self.width * self.word_size;
        &mut bytemuck::cast_slice_mut(&mut self.storage)[rows.start * row..rows.end * row]
    }
}

/// The bytes in the smallest word that holds this many bits.
pub(crate) fn word_size(bits: u32) -> usize {
    bits.div_ceil(8).next_power_of_two() as usize
}

/// How samples lie in a row of a file. Each row starts on a byte.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    pub bits: u32,
    pub samples_per_pixel: usize,
    pub big_endian: bool,
}

impl Packing {
    /// The bytes in a row of this many pixels.
    pub(crate) fn row_bytes(self, width: u32) -> u64 {
        (u64::from(width) * self.samples_per_pixel as u64 * u64::from(self.bits)).div_ceil(8)
    }

    /// Whether a row's bytes are already those of a [`Band`].
    pub(crate) fn is_plain(self) -> bool {
        let native = self.bits == 8 || self.big_endian == cfg!(target_endian = "big");
        self.samples_per_pixel == 1 && self.bits as usize == 8 * word_size(self.bits) && native
    }

    /// Copies one sample of each pixel of `row` into a row of a [`Band`].
    pub(crate) fn unpack(self, row: &[u8], sample: usize, out: &mut [u8]) {
        match (self.bits, self.samples_per_pixel) {
            _ if self.is_plain() => out.copy_from_slice(&row[..out.len()]),
            (1, 1) => unpack_bits(row, out),
            (8 | 16 | 32 | 64, _) => with_word!(word_size(self.bits), W => {
                let pixels = row.chunks_exact(self.samples_per_pixel * size_of::<W>());
                for (word, pixel) in bytemuck::cast_slice_mut::<u8, W>(out).iter_mut().zip(pixels) {
                    let stored = bytemuck::pod_read_unaligned(&pixel[sample * size_of::<W>()..][..size_of::<W>()]);
                    *word = if self.big_endian { W::from_be(stored) } else { W::from_le(stored) };
                }
            }),
            _ => with_word!(word_size(self.bits), W => {
                for (x, word) in bytemuck::cast_slice_mut::<u8, W>(out).iter_mut().enumerate() {
                    *word = W::narrow(self.odd_sample(row, x * self.samples_per_pixel + sample));
                }
            }),
        }
    }

    /// A sample of any size, from a stream of bits with the most significant first.
    #[inline]
    fn odd_sample(self, row: &[u8], index: usize) -> u64 {
        let start = index * self.bits as usize;
        let end = start + self.bits as usize;
        let bytes = row[start / 8..end.div_ceil(8)].iter();
        let push = |window: u128, &byte: &u8| window << 8 | u128::from(byte);
        // GDAL stores the three bytes of a 24-bit sample against the file's byte order.
        let window = if self.bits == 24 && self.big_endian {
            bytes.rfold(0, push)
        } else {
            bytes.fold(0, push)
        };
        // The window has whole bytes, so bits of the samples on either side are dropped.
        let bits_after = end.next_multiple_of(8) - end;
        (window >> bits_after) as u64 & (u64::MAX >> (64 - self.bits))
    }
}

/// Spreads each bit to a byte, eight at a time.
fn unpack_bits(row: &[u8], out: &mut [u8]) {
    // The product holds a copy of the byte every 9 bits, which puts bit 7 − k on top of byte k.
    let spread = |byte: u8| {
        (u64::from(byte).wrapping_mul(0x8040_2010_0804_0201) >> 7 & 0x0101_0101_0101_0101)
            .to_le_bytes()
    };
    let (whole, rest) = out.as_chunks_mut::<8>();
    for (pixels, &byte) in whole.iter_mut().zip(row) {
        *pixels = spread(byte);
    }
    if !rest.is_empty() {
        rest.copy_from_slice(&spread(row[whole.len()])[..rest.len()]);
    }
}
