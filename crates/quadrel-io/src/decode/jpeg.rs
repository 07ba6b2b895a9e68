//! JPEG streams, as files and as the chunks of a TIFF.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::{Error, Result};

/// A block of 64 samples takes at least a bit, and the colours of four may share one.
pub(crate) const GREATEST_RATIO: u64 = 2048;

/// What each pixel is decoded to.
#[derive(Clone, Copy)]
pub(crate) enum Samples {
    Rgb,
    /// Its so many components, with no conversion.
    AsStored(usize),
}

/// The samples of an image that has this width, and at most this height.
pub(crate) fn decode(
    stream: &[u8],
    [width, height]: [u32; 2],
    samples: Samples,
) -> Result<Vec<u8>> {
    let damaged = || Error::malformed("its JPEG data does not decode");
    let options = DecoderOptions::default().set_strict_mode(true);
    let options = options.set_max_width(width as usize).set_max_height(height as usize);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(stream), options);
    decoder.decode_headers().map_err(|_| damaged())?;
    let stored = decoder.input_colorspace().ok_or_else(damaged)?;
    let wanted = match samples {
        Samples::Rgb => ColorSpace::RGB,
        Samples::AsStored(count) if stored.num_components() == count => stored,
        Samples::AsStored(_) => return Err(damaged()),
    };
    if decoder.info().is_none_or(|info| u32::from(info.width) != width) {
        return Err(damaged());
    }
    let options = options.jpeg_set_out_colorspace(wanted);
    JpegDecoder::new_with_options(ZCursor::new(stream), options).decode().map_err(|_| damaged())
}
