//! Where a command's result goes: a file that appears whole, or standard output.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::HumanCount;
use quadrel::Region;
use quadrel_io::internal::{TableFormat, TableWriter};
use quadrel_io::{Error, ErrorKind, Existing, Georef, Output, Raster, RasterFormat, WriteOptions};

use crate::console::Console;
use crate::context::Context;
use crate::interrupt::unfinished_files;
use crate::options::bad_usage;

#[derive(Args)]
pub(crate) struct Destination {
    /// Write to this file, in the format that its extension names
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Replace the file if it exists
    #[arg(long)]
    pub overwrite: bool,
}

impl Destination {
    /// The format that the file's extension names. A name with no format is bad usage.
    pub(crate) fn format<F, E: Display>(&self, from_path: fn(&Path) -> Result<F, E>) -> Option<F> {
        let format = self.output.as_deref().map(from_path).transpose();
        format.unwrap_or_else(|error| bad_usage(error))
    }

    /// Starts the file, if there is one. Commands call this first, so that a refusal is quick.
    pub(crate) fn create(&self) -> Result<Option<Output>, Error> {
        self.output.as_deref().map(|path| create_output(path, self.overwrite)).transpose()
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

/// A table's columns, and then `area_m2` if the areas of its rows are known.
pub(crate) fn with_area<T>(columns: &[&'static str], areas: &Option<T>) -> Vec<&'static str> {
    columns.iter().copied().chain(areas.as_ref().map(|_| "area_m2")).collect()
}

#[derive(Args)]
pub(crate) struct RasterDestination {
    /// Write to this .tif, .qdr, .png, .pbm, .pgm, .ppm, .asc, .npy or .lqt file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Replace the file if it exists
    #[arg(long)]
    overwrite: bool,
}

impl RasterDestination {
    pub(crate) fn create(&self, context: &Context) -> Result<RasterFile, Error> {
        RasterFile::create(&self.output, self.overwrite, context)
    }
}

/// A raster file that waits for its pixels.
pub(crate) struct RasterFile {
    pub format: RasterFormat,
    pub output: Output,
}

impl RasterFile {
    pub(crate) fn create(path: &Path, overwrite: bool, context: &Context) -> Result<Self, Error> {
        let format = RasterFormat::from_path(path).unwrap_or_else(|error| bad_usage(error));
        context.expect_output(format, path);
        Ok(Self { format, output: create_output(path, overwrite)? })
    }

    /// Writes the raster, passes on what was lost, and returns the file's name.
    pub(crate) fn write(self, raster: &Raster, console: &Console) -> Result<String, Error> {
        let name = self.output.path().display().to_string();
        let written = console
            .stage("writing", |bar| raster.write(self.output, &WriteOptions::with_progress(bar)))?;
        written.notes.iter().for_each(|note| console.warn(format_args!("{name}: {note}")));
        Ok(name)
    }

    /// Writes a region, and sums up how its area compares with the input's.
    pub(crate) fn write_region(
        self,
        region: Region,
        georef: Georef,
        before: u64,
        console: &Console,
    ) -> Result<(), Error> {
        let (area, before) = (HumanCount(region.area()), HumanCount(before));
        let name = self.write(&Raster::from_region(region, georef), console)?;
        console.summary(format_args!(
            "wrote a region of {area} pixels to {name}, from one of {before}"
        ));
        Ok(())
    }
}

fn create_output(path: &Path, overwrite: bool) -> Result<Output, Error> {
    let mut unfinished = unfinished_files();
    let output = Output::create(path, if overwrite { Existing::Replace } else { Existing::Keep })?;
    unfinished.push(output.temporary_path().to_owned());
    Ok(output)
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
