use super::info::read_or_look;
use super::load::{frame_of, in_source};
use super::{Context, Destination};
use crate::files::Shades;
use crate::{DataType, Error, Number, Picture, PictureFormat, Raster, RasterFile, Result};

const DEFAULT_SIZE: u32 = 1024;
const REMEDY: &str = "give a smaller `size`";

/// Draws a raster of any size.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Render {
    /// What to draw.
    pub picture: Picture,
}

/// What was drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rendered {
    /// The picture's width and height.
    pub size: [u32; 2],
    /// For floats, the values of the darkest and the lightest shade.
    pub range: Option<[Number; 2]>,
}

impl Render {
    /// Draws a file. Floats that are not whole run from dark to light.
    pub fn run(
        &self,
        file: &RasterFile<'_>,
        destination: Destination<'_>,
        context: &Context<'_>,
    ) -> Result<Rendered> {
        let (raster, shades) = read_or_look(file, || self.shade(file, context), context)?;
        let range = shades.as_ref().and_then(|shades| shades.range);
        let range = range.map(|range| range.map(|end| Number::shortest(end, DataType::Float32)));
        let raster = shades.map_or(raster, |shades| shades.raster);
        Ok(Rendered { range, ..self.run_on_raster(&raster, destination, context)? })
    }

    /// Draws a raster that is in memory.
    pub fn run_on_raster(
        &self,
        raster: &Raster,
        destination: Destination<'_>,
        context: &Context<'_>,
    ) -> Result<Rendered> {
        let format = match &destination {
            Destination::File(output) => PictureFormat::from_path(output.path())?,
            Destination::Text(_) => PictureFormat::Svg,
        };
        context.memory_limit.require("the picture", self.bytes_for(raster, format), REMEDY)?;
        let size = context.stage("drawing", || match destination {
            Destination::File(output) => self.picture.write(raster, output),
            Destination::Text(out) => self.picture.draw(raster, format, out),
        })?;
        Ok(Rendered { size, range: None })
    }

    /// A pixel of the canvas takes 16 bytes, and shapes may have a vertex at each.
    fn bytes_for(&self, raster: &Raster, format: PictureFormat) -> u64 {
        let labels = &raster.labels;
        let shorter = labels.frame().width().min(labels.frame().height());
        let longer = labels.frame().width().max(labels.frame().height());
        let size = u64::from(self.picture.size.unwrap_or(DEFAULT_SIZE).min(Picture::MAX_SIZE));
        let pixels = size * (size * u64::from(shorter)).div_ceil(longer.into());
        let has_shapes = self.picture.boundaries || format != PictureFormat::Png;
        let for_shapes = if has_shapes { labels.working_bytes().min(200 * pixels) } else { 0 };
        labels.memory_bytes() + 16 * pixels + for_shapes
    }

    fn shade(&self, file: &RasterFile<'_>, context: &Context<'_>) -> Result<Shades> {
        // A pixel of the picture has a sum, a count, a mean, and its place in a tree of shades.
        const PIXEL_BYTES: u64 = 40;
        let picture = &self.picture;
        if picture.grid || picture.boundaries || picture.leaf_at.is_some() {
            let message = "its floats make no tree, so it has no blocks or boundaries to draw; \
                           choose a region, as in `select='>0.5'` `merge`";
            return Err(in_source(Error::options(message), file));
        }
        let size = picture.size.unwrap_or(DEFAULT_SIZE).min(Picture::MAX_SIZE);
        let pixels = frame_of(file).area().min(u64::from(size).pow(2));
        context.memory_limit.require("the picture", PIXEL_BYTES * pixels, REMEDY)?;
        file.shade_floats(size, context.reading())
    }
}
