//! Netpbm's bitmaps, grey maps and pixel maps, plain and binary.

mod read;
mod write;

pub(crate) use read::{has_header, open};
pub(crate) use write::write;
