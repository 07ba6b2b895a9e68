use std::io::Write;

use clap::Args;
use quadrel::{Block, Content, Frame, LabelMap};
use quadrel_io::Error;
use quadrel_io::internal::{Cell, TableWriter};

use crate::console::count;
use crate::context::Context;
use crate::destination::{TableDestination, write_text};
use crate::options::{Input, bad_usage};

/// List the leaves of the quadtree in Z order, as CSV, JSON or .lqt
///
/// The region is the selected pixels, or else those that are present and not 0. Its black leaves
/// have the value 1 and its white ones 0. Codes are Gargantini's: a digit for each quadrant taken
/// (0 NW, 1 NE, 2 SW, 3 SE) and an X for each level that the leaf spans.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel blocks samples/figure1.lqt --all
  quadrel blocks samples/island.tif --values -o leaves.csv
  quadrel blocks samples/island.tif --select 4 -o forest.lqt")]
pub(crate) struct Blocks {
    #[command(flatten)]
    table: TableDestination,
    /// List the white leaves instead of the black ones
    #[arg(long, conflicts_with = "all")]
    white: bool,
    /// List the black leaves and the white ones
    #[arg(long)]
    all: bool,
    /// List the leaves of the label map instead of the region. Absent pixels are white
    #[arg(long)]
    values: bool,
    #[command(flatten)]
    input: Input,
}

pub(super) const COLUMNS: [&str; 5] = ["code", "x", "y", "size", "value"];

impl Blocks {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let written = if self.table.destination.has_extension("lqt") {
            self.write_lqt(context)?
        } else {
            self.write_table(context)?
        };
        let place = self.table.destination.phrase();
        context.console.summary(format_args!("wrote {}{place}", count(written, "leaf")));
        Ok(())
    }

    fn write_lqt(&self, context: &Context) -> Result<usize, Error> {
        if self.white || self.all || self.values || self.table.json {
            bad_usage("an .lqt file holds only a region's black leaves; write .csv or .json");
        }
        let output = self.table.destination.create()?;
        let (region, _) = context.read_region(&self.input)?;
        write_text(output, |out| quadrel_io::write_lqt(&region, out))?;
        Ok(region.as_labels().leaf_count() as usize)
    }

    fn write_table(&self, context: &Context) -> Result<usize, Error> {
        let table = self.table.create()?;
        let labels: LabelMap = match self.values {
            true => context.read_values(&self.input)?.labels,
            false => context.read_region(&self.input)?.0.into(),
        };
        let white_value = if self.values { Cell::Empty } else { Cell::Integer(0) };
        let mut written = 0;
        table.write(&COLUMNS, |table| {
            let mut write = |(block, value): (Block, Option<_>)| {
                written += 1;
                write_block(table, None, labels.frame(), (block, value.into()), white_value.clone())
            };
            if self.white || self.all {
                labels
                    .all_leaves()
                    .filter(|(_, value)| self.all || value.is_none())
                    .try_for_each(write)
            } else {
                labels.leaves().try_for_each(|(block, value)| write((block, Some(value))))
            }
        })?;
        Ok(written)
    }
}

/// Writes a row that has the [`COLUMNS`] of a block after `first`. A gray block has no value.
pub(super) fn write_block(
    table: &mut TableWriter<impl Write>,
    first: Option<Cell<'_>>,
    frame: Frame,
    (block, content): (Block, Content),
    white_value: Cell<'_>,
) -> Result<(), Error> {
    let code = frame.code(block);
    let code = code.as_ref().map_or(Cell::Empty, |code| Cell::Plain(code));
    let value = if content == Content::White { white_value } else { content.value().into() };
    table.row(first.into_iter().chain([
        code,
        block.x().into(),
        block.y().into(),
        block.side().into(),
        value,
    ]))
}
