//! Esri's ASCII grids.

mod read;
mod write;

pub(crate) use read::{has_header, open};
pub(crate) use write::write;
