//! COCO's annotations of images, which are in pixels.

mod counts;
mod read;
mod write;

pub(crate) use counts::{pack, unpack};
pub(crate) use read::{is_coco, read};
pub(crate) use write::write;
