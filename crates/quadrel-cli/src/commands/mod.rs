//! One module for each command. Each parses, calls the libraries and prints.

mod blocks;
mod chain;
mod components;
mod info;
mod measure;
mod nearest;
mod neighbors;
mod polygonize;
mod render;
mod sample;

use clap::Subcommand;
use quadrel_io::Error;

use crate::context::Context;

#[derive(Subcommand)]
pub(crate) enum Command {
    Info(info::Info),
    Polygonize(polygonize::Polygonize),
    Components(components::Components),
    Measure(measure::Measure),
    Sample(sample::Sample),
    Nearest(nearest::Nearest),
    Render(render::Render),
    Blocks(blocks::Blocks),
    Neighbors(neighbors::Neighbors),
    Chain(chain::Chain),
}

impl Command {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        match self {
            Self::Info(command) => command.run(context),
            Self::Polygonize(command) => command.run(context),
            Self::Components(command) => command.run(context),
            Self::Measure(command) => command.run(context),
            Self::Sample(command) => command.run(context),
            Self::Nearest(command) => command.run(context),
            Self::Render(command) => command.run(context),
            Self::Blocks(command) => command.run(context),
            Self::Neighbors(command) => command.run(context),
            Self::Chain(command) => command.run(context),
        }
    }
}
