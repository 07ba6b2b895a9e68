//! How the entries of a tree touch, and the connected components that follow from it.

mod contacts;
mod crossing;
mod joins;
mod labelling;
mod leaves;
mod net;
mod pieces;
mod segments;
mod union_find;

pub(crate) use crossing::{Crossing, Surround};
pub(crate) use joins::Join;
pub(crate) use labelling::{Labelling, Partition, Seed};
pub(crate) use net::Net;
pub(crate) use pieces::Pieces;
pub(crate) use segments::Segments;
pub(crate) use union_find::UnionFind;
