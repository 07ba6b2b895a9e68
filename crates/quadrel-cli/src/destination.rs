//! Where a command's result goes: a file that appears whole, or standard output.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use quadrel_io::{Error, ErrorKind, Existing, Output, TableFormat, TableWriter};

use crate::interrupt::unfinished_files;
use crate::options::bad_usage;

#[derive(Args)]
pub(crate) struct Destination {
    /// Write to this file, in the format that its extension names [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    overwrite: bool,
}

impl Destination {
    /// The format that the file's extension names. A name with no format is bad usage.
    pub(crate) fn format<F, E: Display>(&self, from_path: fn(&Path) -> Result<F, E>) -> Option<F> {
        let format = self.output.as_deref().map(from_path).transpose();
        format.unwrap_or_else(|error| bad_usage(error))
    }

    /// Starts the file, if there is one. Commands call this first, so that a refusal is quick.
    pub(crate) fn create(&self) -> Result<Option<Output>, Error> {
        let Some(path) = &self.output else { return Ok(None) };
        let mut unfinished = unfinished_files();
        let output =
            Output::create(path, if self.overwrite { Existing::Replace } else { Existing::Keep })?;
        unfinished.push(output.temporary_path().to_owned());
        Ok(Some(output))
    }

    pub(crate) fn has_extension(&self, extension: &str) -> bool {
        self.output
            .as_deref()
            .and_then(Path::extension)
            .is_some_and(|own| own.eq_ignore_ascii_case(extension))
    }

    /// The end of a summary: " to FILE", or nothing.
    pub(crate) fn phrase(&self) -> String {
        self.output.as_ref().map(|path| format!(" to {}", path.display())).unwrap_or_default()
    }
}

#[derive(Args)]
pub(crate) struct TableDestination {
    #[command(flatten)]
    pub destination: Destination,
    /// Print JSON instead of CSV
    #[arg(long)]
    pub json: bool,
}

impl TableDestination {
    pub(crate) fn create(&self) -> Result<Table, Error> {
        let format = match self.destination.format(TableFormat::from_path) {
            Some(TableFormat::Csv) if self.json => bad_usage("--json does not fit a .csv file"),
            Some(format) => format,
            None if self.json => TableFormat::Json,
            None => TableFormat::Csv,
        };
        Ok(Table { format, output: self.destination.create()? })
    }
}

/// A table that waits for its rows.
pub(crate) struct Table {
    format: TableFormat,
    output: Option<Output>,
}

impl Table {
    pub(crate) fn write(
        self,
        columns: &[impl AsRef<str>],
        rows: impl FnOnce(&mut TableWriter<&mut (dyn Write + Send)>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        write_text(self.output, |out| {
            let mut table = TableWriter::new(out, self.format, columns)?;
            rows(&mut table)?;
            table.finish()
        })
    }
}

/// Lets `write` fill the file and commits it, or gives it standard output.
pub(crate) fn write_text(
    output: Option<Output>,
    write: impl FnOnce(&mut (dyn Write + Send)) -> Result<(), Error>,
) -> Result<(), Error> {
    let Some(mut output) = output else { return write(&mut io::stdout()).map_err(in_stdout) };
    write(&mut output).map_err(|error| error.in_file(output.path()))?;
    output.commit()
}

/// Says that a failure to write was one of standard output.
pub(crate) fn in_stdout(error: Error) -> Error {
    if matches!(error.kind(), ErrorKind::Io(_)) {
        error.in_file("standard output".as_ref())
    } else {
        error
    }
}
