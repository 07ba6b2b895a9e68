//! Measurements of components and of values, and clean-up by them.

mod cleanup;
mod components;
mod measure;
mod sieve;
mod sieve_gdal;
mod sieve_thorough;
mod structure;
mod tally;

pub use components::{Component, Survey};
pub use measure::Class;
pub use sieve::{SieveRule, Sieved};
pub use structure::Moments;
