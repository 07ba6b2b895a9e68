//! What a command says on standard error.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};
use quadrel_io::Setting;
use quadrel_io::jobs::{ComponentCounts, Event};

/// A message of the libraries, with each option in it as a flag.
pub(crate) fn with_flags(message: &str) -> String {
    Setting::spell_in(message, |setting| {
        let dashes = if setting.name.len() == 1 { "-" } else { "--" };
        let flag = format!("{dashes}{}", setting.name.replace('_', "-"));
        setting.value.map_or(flag.clone(), |value| format!("{flag} {value}"))
    })
}

/// Prints one line, whatever characters a file's name has brought into it.
pub(crate) fn print_line(text: impl Display) {
    let mut line = String::new();
    for character in with_flags(&text.to_string()).chars() {
        if character.is_control() {
            line.extend(character.escape_default())
        } else {
            line.push(character)
        }
    }
    // There is nowhere left to report a failure to print.
    let _ = io::stderr().write_all((line + "\n").as_bytes());
}

/// A count with its noun, such as "1 value" or "25,941 polygons".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('f')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{} {stem}ves", HumanCount(number as u64)),
        _ if noun.ends_with("ch") => format!("{} {noun}es", HumanCount(number as u64)),
        _ => format!("{} {noun}s", HumanCount(number as u64)),
    }
}

/// What a job has found, such as "25,941 polygons of 2 values".
pub(crate) fn counted(counts: ComponentCounts, noun: &str) -> String {
    let values = counts.values.map(|values| format!(" of {}", count(values, "value")));
    count(counts.found, noun) + &values.unwrap_or_default()
}

pub(crate) struct Console {
    pub quiet: bool,
    /// The file that its warnings are about, if it is one of many.
    file: Option<String>,
    start: Instant,
    /// That of the stage that is running, which shows only on a terminal.
    bar: Mutex<Option<ProgressBar>>,
    hints_given: Mutex<HashSet<String>>,
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("a valid template").progress_chars("=> ")
}

impl Console {
    pub(crate) fn new(quiet: bool) -> Self {
        let start = Instant::now();
        Self { quiet, file: None, start, bar: Mutex::default(), hints_given: Mutex::default() }
    }

    /// One that gives only warnings, and names this file in them.
    pub(crate) fn about(file: String) -> Self {
        Self { file: Some(file), ..Self::new(true) }
    }

    pub(crate) fn has_bars(&self) -> bool {
        !self.quiet && io::stderr().is_terminal()
    }

    /// Shows what a job has to say.
    pub(crate) fn hear(&self, event: Event<'_>) {
        match event {
            // A bar would be drawn through the text.
            Event::Started("printing") if io::stdout().is_terminal() => {}
            Event::Started(name) if self.has_bars() => {
                let bar = ProgressBar::no_length()
                    .with_style(style("{msg:8} {spinner} {elapsed}"))
                    .with_message(name)
                    .with_finish(ProgressFinish::AndClear);
                bar.enable_steady_tick(Duration::from_millis(100));
                *lock(&self.bar) = Some(bar);
            }
            Event::Ended => *lock(&self.bar) = None,
            Event::Warning(text) => self.warn(text),
            // Two inputs may give the same one.
            Event::Hint(text) if !self.quiet && lock(&self.hints_given).insert(text.to_owned()) => {
                print_line(format_args!("hint: {text}"));
            }
            _ => {}
        }
    }

    /// Moves the bar. A spinner becomes a bar when the size of the work is first known.
    pub(crate) fn advance(&self, done: u64, total: u64) -> ControlFlow<()> {
        if let Some(bar) = &*lock(&self.bar) {
            if bar.length().is_none() {
                bar.set_style(style("{msg:8} [{bar:40}] {percent:>3}% {elapsed}"));
            }
            bar.set_length(total);
            bar.set_position(done);
        }
        ControlFlow::Continue(())
    }

    /// Says that the result may not be what the user expects. It shows even when quiet.
    pub(crate) fn warn(&self, text: impl Display) {
        self.report("warning", text);
    }

    /// Prints a warning or an error.
    pub(crate) fn report(&self, kind: &str, text: impl Display) {
        let text = text.to_string();
        match self.file.as_deref().filter(|file| !text.starts_with(file)) {
            Some(file) => print_line(format_args!("{kind}: {file}: {text}")),
            None => print_line(format_args!("{kind}: {text}")),
        }
    }

    /// The command's last line, to which the time taken is added.
    pub(crate) fn summary(&self, text: impl Display) {
        if !self.quiet {
            print_line(format_args!("{text} ({:.2} s)", self.start.elapsed().as_secs_f64()));
        }
    }
}
