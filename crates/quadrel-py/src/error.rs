//! Failures as ordinary Python exceptions, with the command's messages.

use std::io::ErrorKind::{AlreadyExists, IsADirectory, NotFound, PermissionDenied};

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use quadrel_io::ErrorKind;

pub(crate) struct Failure(PyErr);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// A `ValueError`.
pub(crate) fn invalid(message: impl Into<String>) -> Failure {
    Failure(PyValueError::new_err(message.into()))
}

/// The numbers that Python has on every platform, and by which it picks a subclass of `OSError`.
fn errno(kind: std::io::ErrorKind) -> Option<i32> {
    match kind {
        NotFound => Some(2),
        PermissionDenied => Some(13),
        AlreadyExists => Some(17),
        IsADirectory => Some(21),
        _ => None,
    }
}

impl From<quadrel_io::Error> for Failure {
    fn from(error: quadrel_io::Error) -> Self {
        match error.kind() {
            ErrorKind::Io(kind) => Self(match errno(kind).zip(error.path()) {
                Some((errno, path)) => PyOSError::new_err((
                    errno,
                    error.message().to_owned(),
                    path.as_os_str().to_owned(),
                )),
                None => std::io::Error::new(kind, error.to_string()).into(),
            }),
            ErrorKind::Memory => Self(PyMemoryError::new_err(error.to_string())),
            _ => invalid(error.to_string()),
        }
    }
}

impl From<quadrel::Error> for Failure {
    fn from(error: quadrel::Error) -> Self {
        quadrel_io::Error::from(error).into()
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}
