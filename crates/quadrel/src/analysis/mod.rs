//! Measurements of components and of values.

mod components;
mod measure;
mod tally;

pub use components::Component;
pub use measure::Class;
