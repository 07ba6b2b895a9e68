use std::fmt;

use clap::{Args, ValueEnum};
use quadrel::ChainKind;
use quadrel_io::Error;
use quadrel_io::internal::{Cell, Work};

use crate::console::count;
use crate::context::Context;
use crate::destination::TableDestination;
use crate::options::{Input, Touching};

/// List the chain code of each component and hole, as CSV or JSON
///
/// The region is the selected pixels, or else those that are present and not 0. It lies on the
/// right, so outer chains run clockwise and holes counter-clockwise. A chain starts at the pixel
/// corner x,y.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel chain samples/figure1.lqt
  quadrel chain samples/island.tif --select 5 -8 --form runs")]
pub(crate) struct Chain {
    #[command(flatten)]
    table: TableDestination,
    /// How to write a chain
    #[arg(long, value_enum, default_value_t = Form::Digits)]
    form: Form,
    #[command(flatten)]
    touching: Touching,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Form {
    /// A digit for each pixel edge: 0 east, 1 north, 2 west, 3 south
    Digits,
    /// Those digits with their repeats, as in 0^2 3^5
    Runs,
    /// Freeman's 8 directions, 0 east to 7 south-east, between the centres of pixels from pixel x,y
    Freeman,
}

impl Form {
    fn write(self, chain: &quadrel::Chain, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Digits => write!(f, "{chain}"),
            Self::Runs => chain.runs().enumerate().try_for_each(|(index, (digit, length))| {
                write!(f, "{}{digit}^{length}", if index == 0 { "" } else { " " })
            }),
            Self::Freeman => chain.freeman().1.try_for_each(|digit| write!(f, "{digit}")),
        }
    }
}

impl Chain {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let table = self.table.create()?;
        let (region, _) = context.read_region(&self.input)?;
        context.afford(&self.input, Work::Components, region.as_labels())?;
        let found =
            context.console.stage("tracing", |_| region.chains(self.touching.connectivity()));

        let (mut components, mut holes) = (0, 0);
        table.write(&["component", "kind", "x", "y", "chain"], |table| {
            for chains in found {
                (components, holes) = (components + 1, holes + chains.len() - 1);
                for chain in &chains {
                    let kind = Cell::Text(
                        if chain.kind() == ChainKind::Outer { "outer" } else { "hole" }.into(),
                    );
                    let [x, y] =
                        if self.form == Form::Freeman { chain.freeman().0 } else { chain.start() };
                    let text = fmt::from_fn(|f| self.form.write(chain, f));
                    table.row([
                        (components as u64).into(),
                        kind,
                        x.into(),
                        y.into(),
                        Cell::Plain(&text),
                    ])?;
                }
            }
            Ok(())
        })?;
        let (components, holes) = (count(components, "component"), count(holes, "hole"));
        let place = self.table.destination.phrase();
        context
            .console
            .summary(format_args!("wrote the chains of {components} and {holes}{place}"));
        Ok(())
    }
}
