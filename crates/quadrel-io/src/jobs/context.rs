//! What every job runs with.

use std::fmt::{self, Display};
use std::path::Path;

use crate::{MemoryLimit, Progress, Reading, WriteOptions, without_secrets};

/// The limit that a job keeps to, and who hears from it. By default nobody does.
///
/// A job reads with this limit and this progress, not those with which a file was opened.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Context<'a> {
    /// A job that can work in tiles does so to stay within it. Any other refuses work that would
    /// pass it.
    pub memory_limit: MemoryLimit,
    /// Is told how far the current stage has come, and can stop the job.
    pub progress: Option<Progress<'a>>,
    /// Is told of stages, warnings and hints.
    pub listener: Option<&'a (dyn Fn(Event<'_>) + Sync)>,
    /// Whether to look for hints, which can take a second reading of a file.
    pub wants_hints: bool,
    /// Whether to count what only a summary needs, which can take another walk of the trees.
    pub wants_summary: bool,
}

/// What a job tells its listener. A text may name a [`Setting`](crate::Setting).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage of the work begins, such as "reading". Stages do not nest. The one that writes
    /// features to a [stream](super::Destination::Text) is "printing".
    Started(&'static str),
    /// That stage is over.
    Ended,
    /// The result may not be what the user expects.
    Warning(&'a str),
    /// There may be a better way to ask.
    Hint(&'a str),
}

impl<'a> Context<'a> {
    pub(super) fn tell(&self, event: Event<'_>) {
        if let Some(listener) = self.listener {
            listener(event);
        }
    }

    pub(super) fn stage<R>(&self, name: &'static str, work: impl FnOnce() -> R) -> R {
        self.tell(Event::Started(name));
        let outcome = work();
        self.tell(Event::Ended);
        outcome
    }

    pub(super) fn warn(&self, text: impl Display) {
        self.tell(Event::Warning(&text.to_string()));
    }

    pub(super) fn hint(&self, text: impl Display) {
        if self.wants_hints {
            self.tell(Event::Hint(&text.to_string()));
        }
    }

    /// Gives each note as a warning about this file.
    pub(super) fn pass_on(&self, path: Option<&Path>, notes: &[String]) {
        for note in notes {
            self.warn(about(path, note));
        }
    }

    pub(super) fn reading(&self) -> Reading<'a> {
        Reading { memory_limit: self.memory_limit, progress: self.progress, tile_bytes: None }
    }

    pub(super) fn writing(&self) -> WriteOptions<'a> {
        self.progress.map(WriteOptions::with_progress).unwrap_or_default()
    }
}

/// A line about a file, if there is one.
pub(super) fn about(path: Option<&Path>, text: &str) -> String {
    path.map_or(text.to_owned(), |path| format!("{}: {text}", without_secrets(path).display()))
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("memory_limit", &self.memory_limit).finish_non_exhaustive()
    }
}
