use clap::{Args, ValueEnum};
use quadrel::{Direction, Links};
use quadrel_io::Error;
use quadrel_io::jobs::{self, NeighborKind};

use crate::console::count;
use crate::context::Context;
use crate::options::{Input, parse_pixel};
use crate::table::TableDestination;

/// List the neighbours of the leaf that holds a pixel
///
/// The region is the selected pixels, or else those that are present and not 0. A neighbour's
/// value is 1 if it is black, 0 if it is white, and empty if it is gray, which means divided.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel neighbors samples/figure1.lqt --at 6,6
  quadrel neighbors samples/figure1.lqt --at 6,6 --direction N --kind equal")]
pub(crate) struct Neighbors {
    #[command(flatten)]
    table: TableDestination,
    /// The pixel's column and row
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = parse_pixel)]
    at: [u32; 2],
    /// Look only this way: N, NE, E, SE, S, SW, W or NW [default: all eight]
    #[arg(long, value_name = "D", value_parser = parse_direction)]
    direction: Option<Direction>,
    /// Which neighbours to list
    #[arg(long, value_enum, default_value_t = Kind::All)]
    kind: Kind,
    /// How to find them; the answer is the same
    #[arg(long, value_enum, default_value_t = Method::Linear)]
    method: Method,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Every leaf that touches it
    All,
    /// The leaf of equal or larger size, or else the gray block of equal size
    AtLeast,
    /// The leaf or gray block of equal size, unless a larger leaf lies there
    Equal,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// By arithmetic on its code, and a search of the linear quadtree
    Linear,
    /// By father and son links in a pointer quadtree
    Pointer,
    /// By ropes between nodes of equal size
    Roped,
    /// By a net of links between all neighbours
    Netted,
}

fn parse_direction(text: &str) -> Result<Direction, &'static str> {
    Direction::from_name(text).ok_or("expected N, NE, E, SE, S, SW, W or NW")
}

impl Neighbors {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Neighbors::default();
        job.at = self.at;
        job.direction = self.direction;
        job.kind = match self.kind {
            Kind::All => NeighborKind::All,
            Kind::AtLeast => NeighborKind::AtLeast,
            Kind::Equal => NeighborKind::Equal,
        };
        job.links = match self.method {
            Method::Linear => None,
            Method::Pointer => Some(Links::Plain),
            Method::Roped => Some(Links::Ropes),
            Method::Netted => Some(Links::Net),
        };
        let table = self.table.create(context)?;
        let input = context.open(&self.input)?;
        let found = table.write(|rows| job.run(&input, rows, &context.job))?;
        let code = input.describe().labels.frame().code(found.leaf);
        context.console.summary(format_args!(
            "wrote {} of the {} leaf {} ({}){}",
            count(found.neighbors, "neighbour"),
            if found.is_black { "black" } else { "white" },
            code.map(|code| code.to_string()).unwrap_or_default(),
            found.leaf.rect(),
            self.table.destination.phrase(context)
        ));
        Ok(())
    }
}
