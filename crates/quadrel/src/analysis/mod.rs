//! Measurements of components and of values, and clean-up by them.

mod array_labels;
mod cleanup;
mod components;
mod measure;
mod run_survey;
mod runs;
pub(crate) mod sieve;
mod structure;
mod tally;

pub use array_labels::label_array;
pub use components::{Component, Survey};
pub use measure::Class;
pub use run_survey::RunSurvey;
pub use sieve::{SieveRule, Sieved};
pub use structure::Moments;
pub(crate) use tally::Tally;
