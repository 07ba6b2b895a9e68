use std::path::PathBuf;

use clap::Args;
use quadrel::Frame;
use quadrel_io::Error;
use quadrel_io::jobs::{self, Template};

use crate::console::count;
use crate::context::Context;
use crate::destination::RasterDestination;
use crate::options::whole_numbers;

/// Paint the polygons of a GeoJSON file, or the chains of a CSV file, into a raster
///
/// A pixel belongs to the last polygon that holds its centre, as in GDAL. The others are absent.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel polygonize samples/island.tif -o cover.geojson
  quadrel rasterize cover.geojson --like samples/island.tif -o again.tif
  quadrel chain samples/figure1.lqt -o chains.csv
  quadrel rasterize chains.csv --size 16,16 -o figure.png")]
pub(crate) struct Rasterize {
    /// A GeoJSON file, or a CSV file that the chain command wrote
    vector: PathBuf,

    #[command(flatten)]
    destination: RasterDestination,

    /// Take the size and the place of this raster, and its type, nodata and palette if they fit
    ///
    /// A photograph gives only its size and place, and may be compressed as JPEG.
    #[arg(long, value_name = "RASTER", required_unless_present = "size")]
    like: Option<PathBuf>,

    /// The width and height, for coordinates that are in pixels
    #[arg(long, value_name = "W,H", conflicts_with = "like", value_parser = parse_size)]
    size: Option<Frame>,

    /// The attribute that holds the values [default: value, or else 1 for all]
    #[arg(long, value_name = "NAME")]
    field: Option<String>,
}

fn parse_size(text: &str) -> Result<Frame, &'static str> {
    let frame = whole_numbers(text).and_then(|[width, height]| Frame::new(width, height).ok());
    frame.ok_or("expected a width and a height from 1 to 2^31, such as 640,480")
}

impl Rasterize {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let file = self.destination.create(context)?;
        let like = match (&self.like, self.size) {
            (Some(path), _) => {
                let like = Template::open(path, context.job.memory_limit)?;
                for note in like.notes() {
                    context.console.warn(format_args!(
                        "{}: {note}",
                        quadrel_io::without_secrets(path).display()
                    ));
                }
                like
            }
            (None, Some(size)) => Template::of_size(size)?,
            (None, None) => return Err(Error::options("give --like or --size")),
        };
        context.check_output_size(like.frame())?;
        let mut job = jobs::Rasterize::default();
        job.field = self.field.clone();
        let raster = job.run(&self.vector, &like, &context.job)?;
        let name = file.write(&raster, context)?;
        let pixels = count(raster.labels.area() as usize, "pixel");
        let values = count(raster.labels.values().len(), "value");
        context.console.summary(format_args!("painted {pixels} of {values}, and wrote {name}"));
        Ok(())
    }
}
