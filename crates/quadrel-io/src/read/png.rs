//! PNG, read a row at a time.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};

use png::{ColorType, DecodingError, Info};
use quadrel::{Frame, Rect};

use super::band::{Band, Packing, word_size};
use super::sink::Sink;
use super::source::{DEFLATE_RATIO, Header, Source};
use crate::{Colors, DataType, Error, Number, Result};

type Reader = png::Reader<BufReader<File>>;

/// The pixels that one pass over the image holds: the first column and row, and their steps.
#[derive(Clone, Copy)]
struct Pass {
    x: u32,
    y: u32,
    step_x: u32,
    step_y: u32,
}

const fn pass(x: u32, y: u32, step_x: u32, step_y: u32) -> Pass {
    Pass { x, y, step_x, step_y }
}

const WHOLE: [Pass; 1] = [pass(0, 0, 1, 1)];
const ADAM7: [Pass; 7] = [
    pass(0, 0, 8, 8),
    pass(4, 0, 8, 8),
    pass(0, 4, 4, 8),
    pass(2, 0, 4, 4),
    pass(0, 2, 2, 4),
    pass(1, 0, 2, 2),
    pass(0, 1, 1, 2),
];

pub(super) struct Png {
    path: PathBuf,
    header: Header,
    packing: Packing,
    passes: &'static [Pass],
}

impl Png {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let reader = start(path)?;
        let info = reader.info();
        let (bits, bands) = (info.bit_depth as u32, info.color_type.samples());
        let packing = Packing { bits, samples_per_pixel: bands, big_endian: true };
        let (nodata, transparent) = match transparency(info) {
            indices if info.color_type == ColorType::Indexed && indices.len() > 1 => {
                (vec![], indices)
            }
            values => (values, vec![]),
        };
        let has_alpha = matches!(info.color_type, ColorType::GrayscaleAlpha | ColorType::Rgba);
        let frames = info.animation_control.map_or(1, |animation| animation.num_frames);
        let header = Header {
            is_color: bands >= 3 && bits == 8,
            opacity: has_alpha.then_some(bands - 1),
            nodata,
            transparent,
            colors: palette(info).map(Colors::Palette),
            notes: Vec::from_iter((frames > 1).then(|| format!("read frame 1 of {frames}"))),
            ..Header::new(
                Frame::new(info.width, info.height)?,
                DataType::unsigned(bits),
                bits,
                bands,
            )
        };
        let passes: &[Pass] = if info.interlaced { &ADAM7 } else { &WHOLE };
        Ok(Self { path: path.to_owned(), header, packing, passes })
    }

    /// A decoder for each pass, moved on to where that pass starts.
    ///
    /// An interlaced file stores its passes one after another. Reading them side by side decodes
    /// the file twice over, but never holds the whole image.
    fn pass_readers(&self) -> Result<Vec<(Pass, usize, Reader)>> {
        let frame = self.header.frame;
        let (mut readers, mut rows_before) = (Vec::new(), 0);
        for &pass in self.passes.iter().filter(|p| p.x < frame.width() && p.y < frame.height()) {
            let mut reader = start(&self.path)?;
            for _ in 0..rows_before {
                reader.next_row().map_err(damage)?;
            }
            readers.push((pass, (frame.width() - pass.x).div_ceil(pass.step_x) as usize, reader));
            rows_before += (frame.height() - pass.y).div_ceil(pass.step_y);
        }
        Ok(readers)
    }
}

impl Source for Png {
    fn header(&self) -> &Header {
        &self.header
    }

    fn scan(&self, sink: &Sink<'_>) -> Result<()> {
        let (width, bits) = (self.header.frame.width(), self.header.bits);
        let size = word_size(bits);
        let row_bytes = u64::from(width) * (size * self.header.bands) as u64;
        let rows = sink.buffer_rows(row_bytes, self.passes.len())?;
        let new_band = |rows: u32| Band::new(bits, width as usize, rows as usize);
        let mut bands: Vec<Band> = sink.bands().iter().map(|_| new_band(rows)).collect();
        let mut spare = new_band(1);
        let mut readers = self.pass_readers()?;

        let last = sink.window().end_y() as u32;
        sink.feed(|feeder| {
            let mut top = 0;
            while top < last {
                let bottom = sink.buffer_end(top, rows).min(last);
                for (pass, pixels, reader) in &mut readers {
                    for y in (top..bottom).filter(|y| y % pass.step_y == pass.y) {
                        let row =
                            reader.next_row().map_err(damage)?.ok_or_else(Error::truncated)?;
                        for (band, &sample) in bands.iter_mut().zip(sink.bands()) {
                            let out = band.rows_mut((y - top) as usize..(y - top + 1) as usize);
                            if pass.step_x == 1 {
                                self.packing.unpack(row.data(), sample, out);
                                continue;
                            }
                            let words = &mut spare.rows_mut(0..1)[..*pixels * size];
                            self.packing.unpack(row.data(), sample, words);
                            let places = out.chunks_mut(size).skip(pass.x as usize);
                            for (to, from) in
                                places.step_by(pass.step_x as usize).zip(words.chunks(size))
                            {
                                to.copy_from_slice(from);
                            }
                        }
                    }
                }
                feeder.add(Rect::new(0, top, width, bottom - top), &bands)?;
                top = bottom;
            }
            Ok(())
        })?;
        // The checksum of the last rows comes after them.
        match readers.last_mut() {
            Some((_, _, reader)) => reader.finish().map_err(damage),
            None => Ok(()),
        }
    }
}

/// Reads up to the pixels, once the file is seen to be long enough to hold them.
fn start(path: &Path) -> Result<Reader> {
    let length = fs::metadata(path)?.len();
    let file = BufReader::with_capacity(1 << 16, File::open(path)?);
    let mut decoder = png::Decoder::new(file);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let info = decoder.read_header_info().map_err(damage)?;
    let (width, height, row_bytes) = (info.width, info.height, info.raw_row_length());
    if (row_bytes as u64).saturating_mul(height.into()) / DEFLATE_RATIO > length {
        return Err(Error::too_short_for(width, height));
    }
    decoder.set_limits(png::Limits { bytes: row_bytes.saturating_add(64 << 20) });
    decoder.read_info().map_err(damage)
}

fn palette(info: &Info<'_>) -> Option<Vec<[u8; 4]>> {
    let colors = info.palette.as_deref().filter(|_| info.color_type == ColorType::Indexed)?;
    let alphas =
        info.trns.as_deref().unwrap_or_default().iter().copied().chain(std::iter::repeat(255));
    Some(colors.as_chunks().0.iter().zip(alphas).map(|(&[r, g, b], a)| [r, g, b, a]).collect())
}

/// The transparent sample of each band, or the transparent indices of a palette.
fn transparency(info: &Info<'_>) -> Vec<Number> {
    let bytes = info.trns.as_deref().unwrap_or_default();
    if info.color_type == ColorType::Indexed {
        let indices = (0..).zip(bytes).filter(|&(_, &alpha)| alpha == 0);
        return indices.map(|(index, _)| Number::Integer(index)).collect();
    }
    let samples = bytes.chunks_exact(word_size(info.bit_depth as u32));
    samples
        .map(|bytes| Number::Integer(bytes.iter().fold(0, |n, &b| n << 8 | i128::from(b))))
        .collect()
}

fn damage(error: DecodingError) -> Error {
    match error {
        DecodingError::IoError(error) => error.into(),
        error => Error::malformed(error),
    }
}
