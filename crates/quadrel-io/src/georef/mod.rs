//! Where a raster lies on the Earth.

mod crs;
mod transform;

pub use crs::Crs;
pub use transform::Transform;

/// A raster's place on the map. The default is none: plain pixel coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Georef {
    /// From pixel corners to map coordinates.
    pub transform: Option<Transform>,
    /// The system of those map coordinates.
    pub crs: Option<Crs>,
}
