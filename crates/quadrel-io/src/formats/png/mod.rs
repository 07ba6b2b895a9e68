//! PNG, for rasters and for pictures.

mod draw;
mod read;
mod write;

pub(crate) use draw::draw;
pub(crate) use read::Png;
pub(crate) use write::write;
