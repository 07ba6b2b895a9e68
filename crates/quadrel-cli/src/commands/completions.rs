use clap::{Args, CommandFactory};
use clap_complete::Shell;
use quadrel_io::Error;

use crate::Cli;
use crate::destination::write_text;

/// Print a script that completes commands and options in a shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel completions bash
  quadrel completions zsh")]
pub(crate) struct Completions {
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(&self) -> Result<(), Error> {
        // The generator panics if it cannot write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "quadrel", &mut script);
        write_text(None, |out| Ok(out.write_all(&script)?))
    }
}
