//! NumPy's `.npy` files.

pub(crate) mod advice;
mod read;
mod write;

pub(crate) use read::open;
pub(crate) use write::write;
