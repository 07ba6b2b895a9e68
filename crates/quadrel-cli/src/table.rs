//! Where a command's table goes: a file, standard output, or the one table of many files.

use std::io::Write;

use clap::Args;
use quadrel_io::jobs::{Cell, Column, TableFormat, TableSink, TableWriter};
use quadrel_io::{Error, Output, Staged};

use crate::context::Context;
use crate::destination::{Destination, write_text_beside};
use crate::each::{Spool, Task};
use crate::options::bad_usage;

#[derive(Args)]
pub(crate) struct TableDestination {
    #[command(flatten)]
    pub destination: Destination,
    /// Print JSON instead of CSV
    #[arg(long)]
    pub json: bool,
}

impl TableDestination {
    pub(crate) fn create<'a>(&self, context: &'a Context) -> Result<Table<'a>, Error> {
        if let Some(table) = Table::of_many(context) {
            return Ok(table);
        }
        let format = match self.destination.format(TableFormat::from_path, context) {
            Some(TableFormat::Csv) if self.json => bad_usage("--json does not fit a .csv file"),
            Some(format) => format,
            None if self.json => TableFormat::Json,
            None => TableFormat::Csv,
        };
        Ok(Table::Whole(format, self.destination.create(context)?))
    }
}

/// A table that waits for its rows.
pub(crate) enum Table<'a> {
    Whole(TableFormat, Option<Output>),
    Part(&'a Task),
}

impl<'a> Table<'a> {
    /// This file's part of the table of many, if there is one.
    pub(crate) fn of_many(context: &'a Context) -> Option<Self> {
        context.task.as_ref().filter(|task| task.output.is_none()).map(Self::Part)
    }

    /// Lets a job fill the table.
    pub(crate) fn write<R>(
        self,
        job: impl FnOnce(&mut Rows<'_, '_>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.write_beside(|rows, _| job(rows))
    }

    /// The same, with other files that appear only if the table does.
    pub(crate) fn write_beside<R>(
        self,
        job: impl FnOnce(&mut Rows<'_, '_>, &mut Staged) -> Result<R, Error>,
    ) -> Result<R, Error> {
        match self {
            Self::Whole(format, output) => write_text_beside(output, |out, staged| {
                let mut writer = TableWriter::new(out, format);
                let outcome = job(&mut Rows::Text(&mut writer), staged)?;
                writer.finish().map(|()| outcome)
            }),
            Self::Part(task) => {
                let mut spool = Spool::default();
                let mut staged = Staged::default();
                let outcome = job(&mut Rows::Spooled(&mut spool), &mut staged)?;
                staged.commit()?;
                task.keep(spool).map(|()| outcome)
            }
        }
    }
}

pub(crate) enum Rows<'a, 'b> {
    Text(&'a mut TableWriter<&'b mut (dyn Write + Send)>),
    Spooled(&'a mut Spool),
}

impl TableSink for Rows<'_, '_> {
    fn start(&mut self, columns: &[Column]) -> Result<(), Error> {
        match self {
            Self::Text(writer) => writer.start(columns),
            Self::Spooled(spool) => spool.start(columns),
        }
    }

    fn row<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) -> Result<(), Error> {
        match self {
            Self::Text(writer) => writer.row(cells),
            Self::Spooled(spool) => spool.row(cells),
        }
    }

    fn rows<'a, R: IntoIterator<Item = Cell<'a>>>(
        &mut self,
        count: usize,
        row: impl Fn(usize) -> R + Sync,
    ) -> Result<(), Error> {
        match self {
            Self::Text(writer) => writer.rows(count, row),
            Self::Spooled(spool) => spool.rows(count, row),
        }
    }
}
