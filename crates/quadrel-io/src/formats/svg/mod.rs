//! SVG, for pictures and for polygons.

mod draw;
pub(crate) mod layer;

pub(crate) use draw::draw;
