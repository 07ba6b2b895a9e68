//! PNG, written a band of rows at a time.

use std::io::{BufWriter, Write};

use png::{BitDepth, ColorType};
use quadrel::Rect;

use super::samples::Samples;
use crate::{Colors, DataType, Error, Progress, Raster, Result};

pub(super) fn write(
    raster: &Raster,
    out: impl Write,
    progress: Option<Progress<'_>>,
) -> Result<()> {
    let (frame, values) = (raster.labels.frame(), raster.labels.values());
    // A palette matters more than a type, and PNG has none for 16 bits.
    let keeps_type = raster.dtype == DataType::UInt16 && raster.colors.is_none();
    let is_wide = keeps_type || values.last().is_some_and(|&last| last > 255);
    let is_rgb = raster.colors == Some(Colors::Rgb);
    let dtype = if is_rgb {
        DataType::UInt32
    } else if is_wide {
        DataType::UInt16
    } else {
        DataType::UInt8
    };
    let mut samples = Samples::new(raster, dtype)?;

    let mut encoder = png::Encoder::new(BufWriter::new(out), frame.width(), frame.height());
    encoder.set_depth(if dtype == DataType::UInt16 { BitDepth::Sixteen } else { BitDepth::Eight });
    encoder.set_filter(png::Filter::Up);
    let palette = match &raster.colors {
        Some(Colors::Palette(palette)) if !is_wide => Some(palette),
        _ => None,
    };
    // A palette image has no alpha band, so an unused index stands for absent pixels.
    if let Some(unused) =
        (0..256).find(|index| samples.needs_mask && palette.is_some() && !values.contains(index))
    {
        (samples.nodata, samples.needs_mask) = (Some(crate::Number::Integer(unused)), false);
    }
    let nodata = samples.nodata.map(|nodata| samples.word(nodata) as usize);
    match palette.filter(|_| !samples.needs_mask) {
        Some(palette) => {
            let count = values.last().map_or(0, |&last| last as usize).max(nodata.unwrap_or(0)) + 1;
            let colors = (0..count.max(palette.len()).min(256))
                .map(|index| palette.get(index).copied().unwrap_or([0, 0, 0, 255]));
            // Only absent pixels may be fully transparent, or others would be read back as absent.
            let alphas = colors
                .clone()
                .enumerate()
                .map(|(index, color)| if Some(index) == nodata { 0 } else { color[3].max(1) });
            encoder.set_color(ColorType::Indexed);
            encoder.set_palette(Vec::from_iter(colors.flat_map(|[r, g, b, _]| [r, g, b])));
            if alphas.clone().any(|alpha| alpha < 255) {
                encoder.set_trns(Vec::from_iter(alphas));
            }
        }
        None => {
            let kinds = if is_rgb {
                [ColorType::Rgb, ColorType::Rgba]
            } else {
                [ColorType::Grayscale, ColorType::GrayscaleAlpha]
            };
            encoder.set_color(kinds[usize::from(samples.needs_mask)]);
            if let Some(nodata) = nodata {
                encoder.set_trns((nodata as u16).to_be_bytes().to_vec());
            }
        }
    }

    let mut writer = encoder.write_header().map_err(Error::of_png)?;
    let mut stream = writer.stream_writer_with_size(1 << 16).map_err(Error::of_png)?;
    samples.for_each_band(progress, |rect| Ok(stream.write_all(&band(&samples, rect)?)?))?;
    stream.finish().map_err(Error::of_png)?;
    writer.finish().map_err(Error::of_png)
}

/// The bytes of some rows: big-endian, with any alpha after each pixel.
fn band(samples: &Samples<'_>, rect: Rect) -> Result<Vec<u8>> {
    let (mut bytes, size) = (samples.paint(rect)?, samples.pixel_bytes());
    if size == 2 {
        bytes.chunks_exact_mut(2).for_each(<[u8]>::reverse);
    }
    if !samples.needs_mask {
        return Ok(bytes);
    }
    let pixels = bytes.chunks_exact(size).zip(samples.paint_mask(rect)?);
    Ok(pixels
        .flat_map(|(pixel, alpha)| {
            pixel.iter().copied().chain(std::iter::repeat_n(alpha, 2 - size % 2))
        })
        .collect())
}
