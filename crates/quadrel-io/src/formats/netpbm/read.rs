//! A file starts with `P` and a digit, its width and height, and but for a bitmap its greatest
//! sample.
//!
//! | | Bitmap | Grey | Colour |
//! |---|---|---|---|
//! | Samples as text | `P1` | `P2` | `P3` |
//! | Samples as bytes | `P4` | `P5` | `P6` |

use quadrel::Frame;

use crate::base::bytes::{ByteSource, SharedBytes};
use crate::decode::Decoder;
use crate::decode::header::Header;
use crate::decode::raw::{Layout, Raw};
use crate::decode::words::{Plain, Words};
use crate::{DataType, Error, Result};

pub(crate) fn has_header(text: &str) -> bool {
    matches!(text.as_bytes(), [b'P', b'1'..=b'6', 9..=13 | b' ' | b'#', ..])
}

/// For a file that [has the header](has_header).
pub(crate) fn open(bytes: SharedBytes) -> Result<Box<dyn Decoder>> {
    let mut words = Words::open(&*bytes)?;
    let digit = words.next(2)?.last().copied();
    let is_text = matches!(digit, Some(b'1'..=b'3'));
    let is_bitmap = matches!(digit, Some(b'1' | b'4'));
    let bands = if matches!(digit, Some(b'3' | b'6')) { 3 } else { 1 };

    let width = next_number(&mut words, Frame::MAX_SIDE)?;
    let height = next_number(&mut words, Frame::MAX_SIDE)?;
    let frame = Frame::new(width, height)?;
    let bits = if is_bitmap {
        1
    } else {
        let greatest_sample = next_number(&mut words, 65_535)?;
        DataType::unsigned(greatest_sample.ilog2() + 1).bits()
    };
    let header_end = words.position;
    let header = Header {
        is_color: bands == 3 && bits == 8,
        ..Header::new(frame, DataType::unsigned(bits), bits, bands)
    };

    if is_text {
        // Each pixel takes at least a digit.
        if bytes.length() < frame.area() {
            return Err(Error::too_short_for(width, height));
        }
        let header_words = if is_bitmap { 3 } else { 4 };
        return Ok(Box::new(Plain { bytes, header, header_words }));
    }
    let start = first_sample(&*bytes, &header, header_end)?;
    let layout = Layout::rows(start, true);
    Ok(Box::new(Raw::new(bytes, header, layout)?))
}

/// The next number of the header, which must be from 1 to `most`.
fn next_number(words: &mut Words<'_>, most: u32) -> Result<u32> {
    words.next(usize::MAX)?;
    match words.number()?.whole().map(u32::try_from) {
        Some(Ok(number)) if (1..=most).contains(&number) => Ok(number),
        _ => Err(words.fault(&format!("is not from 1 to {most}"))),
    }
}

/// Where a binary file's samples start, if the last number of its header ends at `header_end`.
///
/// One space ends the header, but some writers give a carriage return and a line feed. A first
/// sample can look like a line feed too, so the file's length decides.
fn first_sample(bytes: &dyn ByteSource, header: &Header, header_end: u64) -> Result<u64> {
    let mut gap = [0; 2];
    bytes.read_at(header_end, &mut gap)?;
    if gap[0] == b'#' {
        return Err(Error::malformed("a comment follows the last number of its header"));
    }
    let row_bits = u64::from(header.frame.width()) * header.bands as u64 * u64::from(header.bits);
    let sample_bytes = row_bits.div_ceil(8).saturating_mul(header.frame.height().into());
    if gap == *b"\r\n" && bytes.holds(header_end + 2, sample_bytes) {
        Ok(header_end + 2)
    } else {
        Ok(header_end + 1)
    }
}
