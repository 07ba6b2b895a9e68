//! The size of a JPEG image, whose pixels are never read.

use quadrel::Frame;

use crate::base::bytes::ByteSource;
use crate::decode::header::Header;
use crate::{Error, Result};

/// Far more segments and padding bytes than any real file has before its frame header.
const MAX_STEPS: usize = 1 << 16;

/// A file is a row of segments. Each is 0xFF, a byte for its kind, and a length that counts itself.
pub(crate) fn read_grid(bytes: &dyn ByteSource) -> Result<Header> {
    let mut offset = 2;
    for _ in 0..MAX_STEPS {
        let mut start = [0; 9];
        bytes.read_at(offset, &mut start)?;
        let number = |at: usize| u16::from_be_bytes([start[at], start[at + 1]]);
        match start {
            // Kinds 0xC0 to 0xCF are frame headers, but for three that hold tables or are reserved.
            [0xff, kind @ 0xc0..=0xcf, ..] if !matches!(kind, 0xc4 | 0xc8 | 0xcc) => {
                return Ok(Header::of_grid(Frame::new(number(7).into(), number(5).into())?));
            }
            // The pixels start, or the image ends.
            [0xff, 0xda | 0xd9, ..] => break,
            [0xff, 0xc4..=0xfe, ..] => offset += 2 + u64::from(number(2)),
            _ => offset += 1,
        }
    }
    Err(Error::malformed("its JPEG header gives no size"))
}
