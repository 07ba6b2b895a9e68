//! Components that are carried as their pixels, for callers who want each as a tree.
//!
//! A `fragment` also has the pixels round it, which decide where its outline has vertices. Once it
//! is closed it becomes a tree again, so that the same algorithms measure and trace it.

mod finished;
mod fragment;
mod record;
mod split;

pub use finished::Finished;
pub use fragment::Pixels;
