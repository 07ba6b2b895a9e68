use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A failure, which prints as one line: the file, the cause and, where there is one, the remedy.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    path: Option<PathBuf>,
    message: String,
}

/// The sort of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system refused.
    Io(io::ErrorKind),
    /// The file is damaged, or is not a raster.
    Malformed,
    /// The input is sound, but uses something that cannot be read or written.
    Unsupported,
    /// An option is malformed, or does not fit the input.
    Options,
    /// The work would pass a fixed limit of size.
    Limit,
    /// The work would pass the [`MemoryLimit`](crate::MemoryLimit).
    Memory,
    /// A [`Progress`](crate::Progress) callback asked for the work to stop.
    Stopped,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, path: None, message: message.into() }
    }

    pub(crate) fn malformed(detail: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Malformed, format!("the file is damaged: {detail}"))
    }

    /// A fault in a text file, which its author can mend.
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    pub(crate) fn truncated() -> Self {
        Self::new(ErrorKind::Malformed, "the file is truncated: it ends before its data does")
    }

    pub(crate) fn too_short_for(width: u32, height: u32) -> Self {
        Self::malformed(format!(
            "it claims {width} x {height} pixels, but has too little data for that"
        ))
    }

    pub(crate) fn of_png(error: png::EncodingError) -> Self {
        match error {
            png::EncodingError::IoError(error) => error.into(),
            error => io::Error::other(error).into(),
        }
    }

    /// For one feature that passes the `limit` of a format.
    #[cfg(any(feature = "flatgeobuf", feature = "geopackage", feature = "geoparquet"))]
    pub(crate) fn feature_too_large(limit: &str) -> Self {
        let message = format!("a feature passes {limit}; cut it into parts with `max_vertices`");
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    /// The refusal of an option that is malformed or does not fit the input.
    pub fn options(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Options, message)
    }

    /// The usual way to need less memory, for [`memory_limit`](Self::memory_limit).
    pub(crate) const READ_LESS: &str = "read less with `window` or `select`";

    /// The refusal of work that needs more than `limit` bytes, with a way to need less.
    pub fn memory_limit(work: &str, limit: u64, remedy: &str) -> Self {
        let limit = match limit {
            ..1_000_000 => format!("{limit} bytes"),
            _ => format!("{} MB", limit / 1_000_000),
        };
        Self::new(
            ErrorKind::Memory,
            format!(
                "{work} would pass the memory limit of {limit}; raise `memory_limit`, or {remedy}"
            ),
        )
    }

    /// Names the file at fault, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| super::url::without_secrets(path).into_owned());
        self
    }

    /// Adds a clause to the message.
    pub(crate) fn followed_by(self, clause: &str) -> Self {
        Self { message: format!("{}; {clause}", self.message), ..self }
    }

    /// The file at fault, if one is known.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// What it prints after the file. A remedy may name a [`Setting`](crate::Setting).
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Its sort.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof {
            return Self::truncated();
        }
        let text = error.to_string();
        let cause = text.split(" (os error").next().unwrap_or(&text);
        Self::new(ErrorKind::Io(error.kind()), cause)
    }
}

impl From<quadrel::Error> for Error {
    fn from(error: quadrel::Error) -> Self {
        use quadrel::Error::{FrameSize, MemoryLimit, TooIntricate};
        match error {
            MemoryLimit { limit } => Self::memory_limit("the tree", limit, Self::READ_LESS),
            FrameSize { .. } | TooIntricate => Self::new(ErrorKind::Limit, error.to_string()),
            _ => Self::options(error.to_string()),
        }
    }
}
