//! Hands a picture to the writer of its format.

use std::io::Write;

use super::sidecar::{self, Placed};
use crate::base::output::Staged;
use crate::formats::{png, svg};
use crate::picture::scene::Scene;
use crate::{Output, Picture, PictureFormat, Raster, Result};

impl Picture {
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
        // GDAL keeps statistics and overviews beside a PNG too.
        let mut staged = Staged::default();
        sidecar::stage_raster(output, Placed::default(), None, &mut staged)?;
        staged.commit().map(|()| size)
    }
}
