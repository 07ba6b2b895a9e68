//! How the entries of a tree touch, and the connected components that follow from it.
//!
//! `net` visits every `crossing` at which cells meet. `pieces` splits each mask into its connected
//! parts, `joins` unites those that touch at a crossing, and `labelling` numbers the sets that
//! result by their `seeds`. `segments` keeps all that together, and `contacts` finds where its
//! components touch. Apart from these, `leaves` finds the neighbours of a single block.

mod contacts;
mod crossing;
mod joins;
mod labelling;
mod leaves;
mod net;
mod pieces;
mod seeds;
mod segments;
mod union_find;

pub(crate) use contacts::{Contact, Look, scan_time};
pub(crate) use crossing::{Crossing, Pinches, Surround};
pub(crate) use joins::Join;
pub(crate) use labelling::{Labelling, Partition};
pub(crate) use net::Net;
pub(crate) use pieces::{Pieces, Pixel};
pub(crate) use seeds::Seed;
pub(crate) use segments::Segments;
pub(crate) use union_find::{Sets, UnionFind};
