//! Pictures of a raster and its tree.
//!
//! `scene` lays out what is drawn, and `png` and `svg` each draw a scene.

pub(crate) mod colors;
mod png;
mod scene;
pub(crate) mod svg;

use std::io::Write;
use std::path::Path;

use self::scene::Scene;
use crate::{Error, Output, Raster, Result};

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
        match crate::output::extension(path).as_str() {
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

    /// Draws to any stream, and returns the picture's width and height.
    pub fn draw(
        &self,
        raster: &Raster,
        format: PictureFormat,
        mut out: impl Write,
    ) -> Result<[u32; 2]> {
        let scene = Scene::new(self, raster)?;
        match format {
            PictureFormat::Png => png::draw(&scene, &mut out)?,
            PictureFormat::Svg => svg::draw(&scene, self.title.as_deref(), &mut out)?,
        }
        out.flush()?;
        Ok(scene.size)
    }

    /// Draws and commits a file, in the format that its extension names.
    pub fn write(&self, raster: &Raster, mut output: Output) -> Result<[u32; 2]> {
        let drawn = self.draw(raster, PictureFormat::from_path(output.path())?, &mut output);
        let size = drawn.map_err(|error| error.in_file(output.path()))?;
        output.commit().map(|()| size)
    }
}
