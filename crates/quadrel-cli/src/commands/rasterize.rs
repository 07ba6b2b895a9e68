use std::path::PathBuf;

use clap::Args;
use quadrel::Frame;
use quadrel_io::{Error, Georef, PolygonFile, ReadOptions};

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
        let like = self.like.as_ref().map(|path| ReadOptions::default().open(path)).transpose()?;
        let like = like.as_ref().map(|like| like.describe());
        like.iter().zip(&self.like).for_each(|(like, path)| context.pass_on(path, &like.notes));
        let frame = like.map(|like| like.labels.frame()).or(self.size);
        let frame = frame.ok_or_else(|| Error::options("give --like or --size"))?;
        context.check_output_size(frame)?;
        let georef = like.map_or(Georef::default(), |like| like.georef.clone());
        let painted = context.console.stage("painting", |_| {
            PolygonFile::read(&self.vector, self.field.as_deref(), context.memory_limit)?
                .rasterize(frame, &georef)
        });
        let mut raster = painted.map_err(|error| error.in_file(&self.vector))?;
        context.pass_on(&self.vector, &raster.notes);
        if let Some(like) = like {
            raster = like.with_labels(raster.labels);
        }
        let name = file.write(&raster, &context.console)?;
        let (pixels, values) = (
            count(raster.labels.area() as usize, "pixel"),
            count(raster.labels.values().len(), "value"),
        );
        context.console.summary(format_args!("painted {pixels} of {values}, and wrote {name}"));
        Ok(())
    }
}
