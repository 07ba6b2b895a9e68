//! The `quadrel` command.

mod commands;
mod console;
mod context;
mod destination;
mod ground;
mod interrupt;
mod options;
mod queries;

use std::io::ErrorKind::BrokenPipe;
use std::process::ExitCode;

use clap::Parser;
use quadrel_io::ErrorKind;

use crate::commands::Command;
use crate::context::Context;
use crate::options::Global;

/// Exact polygons and measurements of very large masks and label rasters.
#[derive(Parser)]
#[command(
    name = "quadrel",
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

fn main() -> ExitCode {
    let Cli { command, global } = Cli::parse();
    match Context::new(&global).and_then(|context| context.install(|| command.run(&context))) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader that has seen enough, such as `head`, is no failure.
        Err(error) if error.kind() == ErrorKind::Io(BrokenPipe) => ExitCode::SUCCESS,
        Err(error) => {
            console::print_line(format_args!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}
