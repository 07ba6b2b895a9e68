//! Windows bitmaps: with a palette of 1, 4 or 8 bits, plain or in runs, or with 24 or 32 bits of colour.

use quadrel::Frame;

use crate::base::bytes::SharedBytes;
use crate::decode::band::Packing;
use crate::decode::header::Header;
use crate::decode::whole::Whole;
use crate::{Colors, DataType, Error, MemoryLimit, Result};

/// The sizes of the header that follows the first 14 bytes, in each version. The first is OS/2's.
const HEADER_SIZES: [u32; 7] = [12, 40, 52, 56, 64, 108, 124];

/// The kinds of compression.
const PLAIN: u32 = 0;
const RUNS_OF_8: u32 = 1;
const RUNS_OF_4: u32 = 2;
const BIT_FIELDS: u32 = 3;

/// Runs may skip pixels, so the format sets no bound. This is that of the runs themselves, and more.
const RATIO_OF_RUNS: u64 = 4096;

pub(crate) fn has_header(head: &[u8]) -> bool {
    head.starts_with(b"BM") && HEADER_SIZES.contains(&number(head, 14, 4))
}

/// The little-endian number of `size` bytes at an offset. Bytes past the end count as 0.
fn number(bytes: &[u8], offset: usize, size: usize) -> u32 {
    let byte = |index: usize| u32::from(bytes.get(offset + index).copied().unwrap_or(0));
    (0..size).map(|index| byte(index) << (8 * index)).sum()
}

#[derive(Clone, Copy)]
struct Bitmap {
    width: usize,
    height: usize,
    is_top_down: bool,
    bits: u32,
    compression: u32,
    start: usize,
    /// For colours, which byte of a pixel has each band.
    order: [usize; 4],
    bands: usize,
}

pub(crate) fn open(bytes: SharedBytes, limit: MemoryLimit) -> Result<Whole> {
    let head = bytes.head(14 + 124 + 4 * 256)?;
    let size = number(&head, 14, 4) as usize;
    if head.len() < 14 + size {
        return Err(Error::truncated());
    }
    let field = |offset| number(&head, offset, 4);
    let is_os2 = size == 12;
    let [width, height] =
        if is_os2 { [18, 20].map(|at| number(&head, at, 2)) } else { [field(18), field(22)] };
    let frame = Frame::new(width, (height as i32).unsigned_abs())?;
    let mut bitmap = Bitmap {
        width: frame.width() as usize,
        height: frame.height() as usize,
        is_top_down: (height as i32) < 0,
        bits: number(&head, if is_os2 { 24 } else { 28 }, 2),
        compression: if is_os2 { PLAIN } else { field(30) },
        start: field(10) as usize,
        order: [2, 1, 0, 3],
        bands: 1,
    };
    let unsupported = || Error::unsupported("this kind of BMP cannot be read; save it as PNG");
    match (bitmap.bits, bitmap.compression) {
        (1 | 4 | 8, PLAIN) | (8, RUNS_OF_8) | (4, RUNS_OF_4) => {}
        (24 | 32, PLAIN) => bitmap.bands = 3,
        (32, BIT_FIELDS) => {
            bitmap.bands = if size >= 56 && field(66) != 0 { 4 } else { 3 };
            for band in 0..bitmap.bands {
                let byte = (0..4).find(|byte| field(54 + 4 * band) == 0xff << (8 * byte));
                bitmap.order[band] = byte.ok_or_else(unsupported)?;
            }
        }
        _ => return Err(unsupported()),
    }
    let mut header = Header::new(frame, DataType::UInt8, 8, bitmap.bands);
    header.is_color = bitmap.bands > 1;
    header.opacity = (bitmap.bands == 4).then_some(3);
    if !header.is_color {
        let stored = head[14 + size..bitmap.start.clamp(14 + size, head.len())]
            .chunks_exact(if is_os2 { 3 } else { 4 });
        let palette =
            stored.take(1 << bitmap.bits).map(|color| [color[2], color[1], color[0], 255]);
        header.colors =
            Some(Vec::from_iter(palette)).filter(|it| !it.is_empty()).map(Colors::Palette);
    }
    let has_runs = matches!(bitmap.compression, RUNS_OF_8 | RUNS_OF_4);
    let decode = move |file: &[u8]| {
        let data = file.get(bitmap.start..).ok_or_else(Error::truncated)?;
        let mut samples = vec![0; bitmap.width * bitmap.height * bitmap.bands];
        let outcome = if has_runs {
            bitmap.unpack_runs(data, &mut samples)
        } else {
            bitmap.unpack(data, &mut samples)
        };
        outcome.map(|()| samples).ok_or_else(Error::truncated)
    };
    Whole::new(header, bytes, if has_runs { RATIO_OF_RUNS } else { 8 }, limit, Box::new(decode))
}

impl Bitmap {
    /// The samples of the row that is stored at an index. Most files start at the bottom.
    fn row<'a>(&self, index: usize, samples: &'a mut [u8]) -> &'a mut [u8] {
        let y = if self.is_top_down { index } else { self.height - 1 - index };
        let length = self.width * self.bands;
        &mut samples[y * length..][..length]
    }

    /// `None` if the data ends too soon. Each row is padded to 4 bytes.
    fn unpack(&self, data: &[u8], samples: &mut [u8]) -> Option<()> {
        let packing = Packing { bits: self.bits, samples_per_pixel: 1, big_endian: true };
        let length = packing.row_bytes(self.width as u32) as usize;
        for index in 0..self.height {
            let stored = data.get(index * length.next_multiple_of(4)..)?.get(..length)?;
            let out = self.row(index, samples);
            if self.bands == 1 {
                packing.unpack(stored, 0, out);
                continue;
            }
            for (out, pixel) in
                out.chunks_mut(self.bands).zip(stored.chunks(self.bits as usize / 8))
            {
                for (sample, byte) in out.iter_mut().zip(self.order) {
                    *sample = pixel[byte];
                }
            }
        }
        Some(())
    }

    /// Pairs of a count and a byte to repeat. After a count of 0, that byte is a command: end the
    /// row, end the image, move, or copy so many pixels.
    fn unpack_runs(&self, mut data: &[u8], samples: &mut [u8]) -> Option<()> {
        let per_byte = 8 / self.bits as usize;
        let mut x = 0;
        let mut index = 0;
        while index < self.height {
            let pair = data.split_off(..2)?;
            let (count, bytes) = match (usize::from(pair[0]), usize::from(pair[1])) {
                (0, 0) => {
                    x = 0;
                    index += 1;
                    continue;
                }
                (0, 1) => break,
                (0, 2) => {
                    let step = data.split_off(..2)?;
                    x += usize::from(step[0]);
                    index += usize::from(step[1]);
                    continue;
                }
                (0, count) => {
                    (count, data.split_off(..count.div_ceil(per_byte).next_multiple_of(2))?)
                }
                (count, _) => (count, &pair[1..]),
            };
            // What passes the end of the row is dropped.
            for (pixel, sample) in
                self.row(index, samples).iter_mut().skip(x).take(count).enumerate()
            {
                let byte = bytes[pixel / per_byte % bytes.len()];
                *sample = if per_byte == 1 { byte } else { byte >> (4 - 4 * (pixel % 2)) & 15 };
            }
            x += count;
        }
        Some(())
    }
}
