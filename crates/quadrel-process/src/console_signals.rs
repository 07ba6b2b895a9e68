//! Ctrl-C, where there are no Unix signals.

use std::io;

/// Lets `clean_up` run before Ctrl-C ends the process with status 130.
pub fn on_fatal_signal(clean_up: fn()) -> io::Result<()> {
    let stop = move || {
        clean_up();
        std::process::exit(crate::INTERRUPTED);
    };
    ctrlc::set_handler(stop).map_err(io::Error::other)
}
