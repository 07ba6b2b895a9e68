//! CSV: points and chain codes in, and tables out.

pub(crate) mod chains;
pub(crate) mod classes;
pub(crate) mod points;
pub(crate) mod write;
