//! The pointer quadtree of Samet (1982): the form that can be edited.
//!
//! `arena` holds the nodes and their father and son links, and `links` the optional ropes and
//! net. `search` has the neighbour procedures, `node` is their public face, and `tree`, `edit`
//! and `convert` have the methods of the tree itself.

mod arena;
mod convert;
mod edit;
mod links;
mod node;
mod search;
#[cfg(test)]
mod theorems;
mod tree;

pub use links::Links;
pub use node::Node;
pub use tree::PointerTree;
