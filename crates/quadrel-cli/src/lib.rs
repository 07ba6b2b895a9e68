//! The `quadrel` command, as a function, so that the Python package can offer it too.
//! This crate has no stable library API.

mod commands;
mod console;
mod context;
mod destination;
mod ending;
mod options;
mod queries;

use std::ffi::OsString;
use std::io::ErrorKind::BrokenPipe;

use clap::Parser;
use quadrel_io::ErrorKind;

use crate::commands::Command;
use crate::context::Context;
use crate::options::Global;

/// Exact polygons and measurements of very large masks and label rasters.
#[derive(Parser)]
#[command(
    name = "quadrel",
    bin_name = "quadrel",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  quadrel info samples/world.tif
  quadrel polygonize samples/world.tif -o world.gpkg
  quadrel measure samples/island.tif"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

/// Runs the command line, whose first word is the program, and returns the exit status. Bad usage,
/// a call for help and an interrupt end the process instead.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let Cli { command, global } = Cli::parse_from(arguments);
    match Context::new(&global).and_then(|context| context.install(|| command.run(&context))) {
        Ok(()) => 0,
        // A reader that has seen enough, such as `head`, is no failure.
        Err(error) if error.kind() == ErrorKind::Io(BrokenPipe) => 0,
        Err(error) => {
            console::print_line(format_args!("error: {error}"));
            1
        }
    }
}
