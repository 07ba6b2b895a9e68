//! Failures as ordinary Python exceptions, with the command's messages.

use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyValueError};
use quadrel_io::ErrorKind;

pub(crate) struct Failure(PyErr);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// A `ValueError`.
pub(crate) fn invalid(message: impl Into<String>) -> Failure {
    Failure(PyValueError::new_err(message.into()))
}

impl From<quadrel_io::Error> for Failure {
    fn from(error: quadrel_io::Error) -> Self {
        match error.kind() {
            ErrorKind::Io(kind) => Self(std::io::Error::new(kind, error.to_string()).into()),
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
