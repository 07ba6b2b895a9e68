use std::io::{self, IsTerminal};

use clap::{Args, value_parser};
use quadrel_io::{Error, Picture, PictureFormat, jobs};

use crate::context::Context;
use crate::destination::{Destination, write_or_print};
use crate::options::{Input, bad_usage, parse_pixel};

/// Draw a raster of any size, to PNG or SVG
///
/// Values have the file's own colours if it has any, and else a colour each. Floats that are not
/// whole numbers run from dark to light. With no -o, SVG goes to standard output.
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
        let format = self.destination.format(PictureFormat::from_path, context);
        if format.is_none() && io::stdout().is_terminal() {
            bad_usage("name a file for the picture, as in -o picture.png");
        }
        let output = self.destination.create(context)?;
        let mut job = jobs::Render::default();
        job.picture.size = self.size;
        job.picture.leaf_at = self.at;
        job.picture.grid = self.grid;
        job.picture.boundaries = self.boundaries;
        let path = quadrel_io::without_secrets(&context.paths_of(&self.input)[0]);
        let name = path.file_name().map(|name| name.to_string_lossy().into_owned());
        job.picture.title = self.title.clone().or(name);
        let input = context.open_for(&self.input, output.as_ref().map(|output| output.path()))?;
        let drawn = write_or_print(output, |to| job.run(&input, to, &context.job))?;

        let frame = input.describe().labels.frame();
        let [width, height] = drawn.size;
        let place = self.destination.phrase(context);
        let colors = drawn.range.map_or(String::new(), |[dark, light]| {
            format!(", from dark at {dark} to light at {light}")
        });
        context
            .console
            .summary(format_args!("drew {frame} pixels as {width} x {height}{place}{colors}"));
        Ok(())
    }
}
