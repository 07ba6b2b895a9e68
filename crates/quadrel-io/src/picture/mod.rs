//! Pictures of a raster and its tree.
//!
//! `scene` lays out what is drawn, and a format draws the scene.

pub(crate) mod scene;

use std::path::Path;

use crate::{Error, Result};

/// A file format for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// Each pixel has the mean colour of the area that it covers.
    Png,
    /// Vector shapes, exact down to the size of the picture's pixels.
    Svg,
}

impl PictureFormat {
    /// The format that a path's extension names.
    pub fn from_path(path: &Path) -> Result<Self> {
        match crate::base::output::extension(path).as_str() {
            "png" => Ok(Self::Png),
            "svg" => Ok(Self::Svg),
            _ => Err(Error::options("a picture's name must end in .png or .svg").in_file(path)),
        }
    }
}

/// How to draw a raster. Cost follows the sizes of the tree and the picture, not of the raster.
///
/// Values have the file's own colours if it has any, and else a colour each. Absent pixels are
/// white.
///
/// ```
/// # use quadrel_io::{Picture, PictureFormat};
/// # let raster = quadrel_io::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/island.tif"))?;
/// let mut picture = Picture::default();
/// picture.grid = true;
/// let mut svg = Vec::new();
/// picture.draw(&raster, PictureFormat::Svg, &mut svg)?;
/// assert!(svg.starts_with(b"<svg"));
/// # Ok::<(), quadrel_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Picture {
    /// The longer side in pixels, up to [`MAX_SIZE`](Self::MAX_SIZE). The default is 1024, or
    /// the most below that which enlarges a small raster a whole number of times.
    pub size: Option<u32>,
    /// Draw the lines between leaves, down to those a few pixels of the picture across.
    pub grid: bool,
    /// Draw the boundaries between values.
    pub boundaries: bool,
    /// Mark the leaf that holds this `[x, y]` pixel, and the leaves that touch it.
    pub leaf_at: Option<[u32; 2]>,
    /// The title that an SVG carries.
    pub title: Option<String>,
}

impl Picture {
    /// The longest side that a picture may have.
    pub const MAX_SIZE: u32 = 8192;
}
