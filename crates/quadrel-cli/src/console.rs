//! What a command says on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

/// Prints one line, whatever characters a file's name has brought into it.
pub(crate) fn print_line(text: impl Display) {
    let mut line = String::new();
    for character in text.to_string().chars() {
        if character.is_control() {
            line.extend(character.escape_default())
        } else {
            line.push(character)
        }
    }
    // There is nowhere left to report a failure to print.
    let _ = writeln!(io::stderr(), "{line}");
}

/// A count with its noun, such as "1 value" or "25,941 polygons".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('f')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{} {stem}ves", HumanCount(number as u64)),
        _ => format!("{} {noun}s", HumanCount(number as u64)),
    }
}

pub(crate) struct Console {
    quiet: bool,
    start: Instant,
}

impl Console {
    pub(crate) fn new(quiet: bool) -> Self {
        Self { quiet, start: Instant::now() }
    }

    /// Says that the result may not be what the user expects. It shows even when quiet.
    pub(crate) fn warn(&self, text: impl Display) {
        print_line(format_args!("warning: {text}"));
    }

    pub(crate) fn hint(&self, text: impl Display) {
        if !self.quiet {
            print_line(format_args!("hint: {text}"));
        }
    }

    /// The command's last line, to which the time taken is added.
    pub(crate) fn summary(&self, text: impl Display) {
        if !self.quiet {
            print_line(format_args!("{text} ({:.2} s)", self.start.elapsed().as_secs_f64()));
        }
    }

    /// Runs one stage of the work under a bar, which shows only on a terminal.
    pub(crate) fn stage<R>(
        &self,
        name: &'static str,
        work: impl FnOnce(quadrel_io::Progress<'_>) -> R,
    ) -> R {
        let target =
            if self.quiet { ProgressDrawTarget::hidden() } else { ProgressDrawTarget::stderr() };
        let style = |template| {
            ProgressStyle::with_template(template).expect("a valid template").progress_chars("=> ")
        };
        let bar = ProgressBar::with_draw_target(None, target)
            .with_style(style("{msg:8} {spinner} {elapsed}"))
            .with_message(name)
            .with_finish(ProgressFinish::AndClear);
        if bar.is_hidden() {
            return work(&|_, _| ControlFlow::Continue(()));
        }
        bar.enable_steady_tick(Duration::from_millis(100));
        work(&|done, total| {
            if bar.length().is_none() {
                bar.set_style(style("{msg:8} [{bar:40}] {percent:>3}% {elapsed}"));
                bar.set_length(total);
            }
            bar.set_position(done);
            ControlFlow::Continue(())
        })
    }
}
