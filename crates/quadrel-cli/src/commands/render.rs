use std::io::{self, IsTerminal};

use clap::{Args, value_parser};
use quadrel_io::{Error, Picture, PictureFormat};

use crate::context::Context;
use crate::destination::{Destination, in_stdout};
use crate::options::{Input, bad_usage, parse_pixel};

/// Draw a raster of any size, to PNG or SVG
///
/// Values have the file's own colours if it has any, and else a colour each. With no -o, SVG goes
/// to standard output.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel render samples/world.tif -o world.png
  quadrel render samples/island.tif --boundaries -o island.svg
  quadrel render samples/island.tif --grid --at 52,136 -o leaf.png")]
pub(crate) struct Render {
    #[command(flatten)]
    destination: Destination,
    /// The picture's longer side, in pixels [default: up to 1024]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=i64::from(Picture::MAX_SIZE)))]
    size: Option<u32>,
    /// Draw the blocks of the quadtree
    #[arg(long)]
    grid: bool,
    /// Draw the boundaries between values
    #[arg(long)]
    boundaries: bool,
    /// Mark the leaf that holds this pixel, and the leaves that touch it
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = parse_pixel)]
    at: Option<[u32; 2]>,
    /// The title of an SVG [default: the input's name]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    #[command(flatten)]
    input: Input,
}

impl Render {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let format = self.destination.format(PictureFormat::from_path);
        if format.is_none() && io::stdout().is_terminal() {
            bad_usage("name a file for the picture, as in -o picture.png");
        }
        let output = self.destination.create()?;
        let raster = context.read(&self.input)?;
        // A pixel of the canvas takes 16 bytes, and shapes may have a vertex at each.
        let has_shapes = self.boundaries || format != Some(PictureFormat::Png);
        let (frame, size) = (raster.labels.frame(), u64::from(self.size.unwrap_or(1024)));
        let (shorter, longer) =
            (frame.width().min(frame.height()), frame.width().max(frame.height()));
        let pixels = size * (size * u64::from(shorter)).div_ceil(longer.into());
        let for_shapes =
            if has_shapes { raster.labels.working_bytes().min(200 * pixels) } else { 0 };
        let needed = raster.labels.memory_bytes() + 16 * pixels + for_shapes;
        context.memory_limit.require("the picture", needed, "give a smaller --size")?;

        let mut picture = Picture::default();
        (picture.size, picture.leaf_at) = (self.size, self.at);
        (picture.grid, picture.boundaries) = (self.grid, self.boundaries);
        let name = self.input.path.file_name().map(|name| name.to_string_lossy().into_owned());
        picture.title = self.title.clone().or(name);
        let [width, height] = context.console.stage("drawing", |_| match output {
            Some(output) => picture.write(&raster, output),
            None => picture.draw(&raster, PictureFormat::Svg, io::stdout()).map_err(in_stdout),
        })?;
        let place = self.destination.phrase();
        context.console.summary(format_args!("drew {frame} pixels as {width} x {height}{place}"));
        Ok(())
    }
}
