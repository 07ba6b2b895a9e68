//! Netpbm's bitmaps, grey maps and pixel maps, plain and binary.

use std::fs;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use quadrel::Frame;

use super::raw::Raw;
use super::source::{Header, Source};
use super::words::{Plain, Words};
use crate::{DataType, Error, Result};

pub(super) fn has_header(text: &str) -> bool {
    matches!(text.as_bytes(), [b'P', b'1'..=b'6', 9..=13 | b' ' | b'#', ..])
}

pub(super) fn open(path: &Path) -> Result<Box<dyn Source>> {
    let mut words = Words::open(path)?;
    let kind = words.next(2)?.last().map_or(0, |digit| digit.wrapping_sub(b'1'));
    let mut number = |most: u32| {
        words.next(usize::MAX)?;
        let number = words.number()?.whole().and_then(|number| u32::try_from(number).ok());
        number
            .filter(|number| (1..=most).contains(number))
            .ok_or_else(|| words.fault(&format!("is not from 1 to {most}")))
    };
    let frame = Frame::new(number(Frame::MAX_SIDE)?, number(Frame::MAX_SIDE)?)?;
    let (is_bitmap, bands) = (kind % 3 == 0, if kind % 3 == 2 { 3 } else { 1 });
    let bits = if is_bitmap { 1 } else { DataType::unsigned(number(65_535)?.ilog2() + 1).bits() };
    let header = Header {
        is_color: bands == 3 && bits == 8,
        ..Header::new(frame, DataType::unsigned(bits), bits, bands)
    };
    if kind < 3 {
        if fs::metadata(path)?.len() < frame.area() {
            return Err(Error::too_short_for(frame.width(), frame.height()));
        }
        return Ok(Box::new(Plain {
            path: path.to_owned(),
            header,
            header_words: 4 - usize::from(is_bitmap),
        }));
    }
    // One space ends the header. Some writers give a carriage return too, as the length shows.
    let samples = (u64::from(frame.width()) * bands as u64 * u64::from(bits)).div_ceil(8);
    let spare =
        fs::metadata(path)?.len().saturating_sub(samples.saturating_mul(frame.height().into()));
    let mut gap = [0; 2];
    let mut file = fs::File::open(path)?;
    file.seek(SeekFrom::Start(words.position))?;
    file.read_exact(&mut gap)?;
    if gap[0] == b'#' {
        return Err(Error::malformed("a comment follows the last number of its header"));
    }
    let start = words.position + 1 + u64::from(gap == *b"\r\n" && spare > words.position + 1);
    Ok(Box::new(Raw::new(path, header, true, start, false)?))
}
