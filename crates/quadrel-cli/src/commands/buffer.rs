use clap::{Args, ValueEnum};
use quadrel::{Border, Region, Shape};
use quadrel_io::Error;
use quadrel_io::internal::Work;

use crate::context::Context;
use crate::destination::RasterDestination;
use crate::options::Input;

pub(super) fn examples(name: &str) -> String {
    format!(
        "Examples:
  quadrel {name} samples/island.tif --select 4 --radius 3 -o {name}_a.tif
  quadrel {name} samples/island.tif --radius 9 --shape square -o {name}_b.png"
    )
}

#[derive(Args)]
pub(crate) struct Buffer {
    #[command(flatten)]
    destination: RasterDestination,
    /// The shape's radius, in pixels
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = parse_radius)]
    radius: u32,
    /// The disk is dx² + dy² ≤ R², and the diamond |dx| + |dy| ≤ R
    #[arg(long, value_enum, default_value_t = Kind::Disk)]
    shape: Kind,
    /// What lies beyond the raster: background (white) or more of the region (black)
    #[arg(long, value_enum, default_value_t = Color::White)]
    border: Color,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Disk,
    Square,
    Diamond,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Color {
    White,
    Black,
}

fn parse_radius(text: &str) -> Result<u32, String> {
    let radius = text.parse().ok().filter(|&radius| radius <= Shape::MAX_RADIUS);
    radius.ok_or_else(|| {
        format!("a radius is a whole number of pixels, from 0 to {}", Shape::MAX_RADIUS)
    })
}

type Operation = fn(&Region, Shape, Border) -> Result<Region, quadrel::Error>;

impl Buffer {
    pub(crate) fn has_black_border(&self) -> bool {
        self.border == Color::Black
    }

    /// `is_unbounded` says whether the operation grows the region beyond its frame on the way.
    pub(crate) fn run(
        &self,
        context: &Context,
        operation: Operation,
        is_unbounded: bool,
    ) -> Result<(), Error> {
        let file = self.destination.create(context)?;
        let (region, georef) = context.read_region(&self.input)?;
        let work = if is_unbounded { Work::UnboundedBuffer } else { Work::Buffer };
        context.afford(&self.input, work(self.radius), region.as_labels())?;

        let shape = match self.shape {
            Kind::Disk => Shape::Disk(self.radius),
            Kind::Square => Shape::Square(self.radius),
            Kind::Diamond => Shape::Diamond(self.radius),
        };
        let border = if self.has_black_border() { Border::Black } else { Border::White };
        let result = context.console.stage("working", |_| operation(&region, shape, border))?;
        file.write_region(result, georef, region.area(), &context.console)
    }
}
