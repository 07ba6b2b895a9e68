//! One module for each command. Each parses, calls the libraries and prints.

mod components;
mod info;
mod measure;
mod polygonize;

use clap::Subcommand;
use quadrel_io::Error;

use crate::context::Context;

#[derive(Subcommand)]
pub(crate) enum Command {
    Info(info::Info),
    Polygonize(polygonize::Polygonize),
    Components(components::Components),
    Measure(measure::Measure),
}

impl Command {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        match self {
            Self::Info(command) => command.run(context),
            Self::Polygonize(command) => command.run(context),
            Self::Components(command) => command.run(context),
            Self::Measure(command) => command.run(context),
        }
    }
}
