//! Refusing work before the kernel has to.

use quadrel::LabelMap;
use sysinfo::System;

use crate::{Error, Result};

/// Work this small is let through without asking the system what is free.
const ALWAYS_FREE: u64 = 32 << 20;

/// The most memory that work may take. The default is four fifths of what the machine, or the
/// container, has free.
///
/// ```
/// # use quadrel_io::{ErrorKind, MemoryLimit, ReadOptions};
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/island.tif");
/// let mut options = ReadOptions::default();
/// options.memory_limit = MemoryLimit::new(100);
/// assert_eq!(options.read(path).unwrap_err().kind(), ErrorKind::Memory);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MemoryLimit(Option<u64>);

/// An operation on a tree, for [`MemoryLimit::check`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// Finding components, which measuring, sieving and tracing all do.
    Components,
    /// That and writing their polygons, with room for a spatial index.
    Polygons,
    /// Simplifying those polygons.
    Simplification,
    /// Reading a second tree like it, to compare the two.
    Pair,
    /// The complement of a region.
    Complement,
    /// Filling holes.
    Holes,
    /// Dilating or eroding by this radius, within the frame.
    Buffer(u32),
    /// The same on an unbounded plane: closing, or opening with a black border.
    UnboundedBuffer(u32),
    /// A distance field, or an index for nearest pixels.
    Distances,
    /// Cropping, moving or turning, after which straight edges may no longer lie on large blocks.
    Shift,
    /// Making a pointer tree.
    PointerTree,
}

impl MemoryLimit {
    /// A limit of this many bytes.
    pub const fn new(bytes: u64) -> Self {
        Self(Some(bytes))
    }

    /// Whether it was set, and is not the default.
    #[doc(hidden)]
    pub const fn is_given(self) -> bool {
        self.0.is_some()
    }

    /// The limit in bytes, as of now.
    pub fn bytes(self) -> u64 {
        self.0.unwrap_or_else(share_of_free_memory)
    }

    /// The limit for a tree from a file of this length. Unless one was given, a small file gets a
    /// small one, so that a bomb ends soon.
    pub(crate) fn for_file(self, length: u64) -> u64 {
        self.0.unwrap_or_else(|| self.bytes().min(length.saturating_mul(2000).max(400_000_000)))
    }

    /// Refuses `work` that needs more bytes than the limit. `mend` says how to need less.
    #[doc(hidden)]
    pub fn require(self, work: &str, bytes: u64, mend: &str) -> Result<()> {
        let limit = if self.0.is_none() && bytes <= ALWAYS_FREE { bytes } else { self.bytes() };
        if bytes > limit { Err(Error::memory_limit(work, limit, mend)) } else { Ok(()) }
    }

    /// Refuses work whose estimate, with the tree that it is done on, passes the limit.
    #[doc(hidden)]
    pub fn check(self, work: Work, labels: &LabelMap) -> Result<()> {
        // About what a shape's rim takes for each pixel of its radius, and what a leaf takes.
        const RIM_BYTES: u64 = 1000;
        const LEAF_BYTES: u64 = 40;
        let (tree, frame) = (labels.memory_bytes(), labels.frame());
        let (width, height) = (frame.width(), frame.height());
        // The frame's edges are part of a complement, in blocks as small as their position asks.
        let edges = |smallest: u32| {
            let lining =
                |length, across: u32| u64::from(length) >> across.trailing_zeros().max(smallest);
            lining(width, height) + lining(height, width)
        };
        let complement = 4 * tree + 128 * edges(3);
        let (name, bytes) = match work {
            Work::Components => ("finding its components", labels.working_bytes()),
            Work::Polygons => ("its polygons", labels.working_bytes() / 2 * 3),
            Work::Simplification => ("simplifying its polygons", 2 * labels.working_bytes()),
            Work::Pair => ("the two trees", 4 * tree),
            Work::Complement => ("the result", complement),
            Work::Holes => ("finding its holes", complement + labels.working_bytes()),
            Work::Buffer(radius) => {
                return self.check(Work::UnboundedBuffer(radius.min(width).min(height)), labels);
            }
            Work::UnboundedBuffer(radius) => {
                let bytes = 6 * complement + RIM_BYTES * u64::from(radius);
                return self.require("the buffer", bytes, "give a smaller --radius or a --window");
            }
            Work::Shift => {
                let sides =
                    labels.patterns(frame.root()).map(|(block, ..)| u64::from(block.side() / 8));
                ("the result", 128 * sides.sum::<u64>())
            }
            Work::Distances => ("its distances", 16 * tree),
            Work::PointerTree => {
                let most = (self.bytes() / LEAF_BYTES).saturating_sub(edges(0)) + 1;
                let leaves = labels.all_leaves().take(most as usize).count() as u64;
                ("its pointer tree", LEAF_BYTES * (leaves + edges(0)))
            }
        };
        self.require(name, tree + bytes, Error::READ_LESS)
    }
}

fn share_of_free_memory() -> u64 {
    let Ok(mut system) = System::new() else { return u64::MAX };
    system.refresh_memory();
    let container =
        system.cgroup_limits().map(|limits| limits.total_memory.saturating_sub(limits.rss));
    let free = [Some(system.available_memory()), container].into_iter().flatten();
    free.filter(|&bytes| bytes > 0).min().map_or(u64::MAX, |bytes| bytes / 5 * 4)
}
