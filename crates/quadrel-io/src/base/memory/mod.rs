//! Refusing work before the kernel has to.

mod system;

use quadrel::{Frame, LabelMap};

use crate::{Error, Result};

/// Work this small is let through without asking the system what is free, unless `ulimit` applies.
const ALWAYS_FREE: u64 = 32 << 20;

/// The most memory that work may take. The default is four fifths of what is free: on the
/// machine, in the process's control group, and under `ulimit -v` and `-d`.
///
/// ```
/// # use quadrel_io::{ErrorKind, MemoryLimit, ReadOptions};
/// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples/island.tif");
/// let mut options = ReadOptions::default();
/// options.memory_limit = MemoryLimit::new(100);
/// assert_eq!(options.read(path).unwrap_err().kind(), ErrorKind::Memory);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MemoryLimit {
    given: Option<u64>,
    /// A lower limit, under which a job tries whether it need work in tiles.
    cap: Option<u64>,
}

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
    /// A distance field.
    Distances,
    /// The largest square round each leaf.
    Squares,
    /// An index for nearest pixels.
    NearestIndex,
    /// A table or a text with a row for each black leaf.
    Leaves,
    /// Cropping, moving or turning, after which straight edges may no longer lie on large blocks.
    Shift,
    /// Making a pointer tree.
    PointerTree,
    /// Cutting large polygons into parts.
    Subdivision,
}

impl MemoryLimit {
    /// What work may take however low the limit is, for the buffers of its readers and writers.
    pub const LEAST_BYTES: u64 = 56_000_000;

    /// A limit of this many bytes.
    pub const fn new(bytes: u64) -> Self {
        Self { given: Some(bytes), cap: None }
    }

    /// The same, but no more than these bytes.
    pub(crate) fn at_most(self, bytes: u64) -> Self {
        Self { cap: Some(bytes.min(self.cap.unwrap_or(u64::MAX))), ..self }
    }

    /// The same for what tiles cannot make smaller, and so may take [`LEAST_BYTES`](Self::LEAST_BYTES).
    pub(crate) fn with_floor(self) -> Self {
        let raised = |bytes: u64| bytes.max(Self::LEAST_BYTES);
        Self { given: self.given.map(raised), cap: self.cap.map(raised) }
    }

    /// The share of each of so many jobs that run at once.
    #[must_use]
    pub fn shared_by(self, jobs: usize) -> Self {
        self.at_most(self.bytes() / jobs.max(1) as u64)
    }

    /// Whether it was set, and is not the default.
    pub const fn is_given(self) -> bool {
        self.given.is_some()
    }

    /// The limit in bytes, as of now.
    pub fn bytes(self) -> u64 {
        self.given.unwrap_or_else(share_of_free_memory).min(self.cap.unwrap_or(u64::MAX))
    }

    /// The limit for a tree from a file of this length.
    pub(crate) fn for_file(self, length: u64) -> u64 {
        self.bytes().min(self.growth_of(length))
    }

    /// Refuses files of this length whose tiles so far have trees that hold `tree_bytes`, if they
    /// would be refused as one tree.
    pub(crate) fn check_growth(self, length: u64, tree_bytes: u64) -> Result<()> {
        // Building a tree takes about three times what it holds.
        let most = self.growth_of(length);
        if tree_bytes <= most / 3 {
            return Ok(());
        }
        Err(Error::memory_limit("the tree", most, Error::READ_LESS))
    }

    /// How much tree a file of this length may grow into. Unless a limit was given, a small file
    /// gets little, so that a bomb ends soon.
    fn growth_of(self, length: u64) -> u64 {
        if self.is_given() { u64::MAX } else { length.saturating_mul(2000).max(400_000_000) }
    }

    /// The limit, for work that cannot need more than `most` bytes. It spares small work the time
    /// that asking the system takes.
    pub fn bytes_for(self, most: u64) -> u64 {
        let is_small = most <= ALWAYS_FREE && system::free_under_ulimit().is_none();
        if !self.is_given() && is_small { u64::MAX } else { self.bytes() }
    }

    /// Refuses `work` that needs more bytes than the limit. `remedy` says how to need less.
    pub fn require(self, work: &str, bytes: u64, remedy: &str) -> Result<()> {
        let limit = self.bytes_for(bytes);
        if bytes > limit { Err(Error::memory_limit(work, limit, remedy)) } else { Ok(()) }
    }

    /// Refuses work whose estimate, with the tree that it is done on, passes the limit.
    pub fn check(self, work: Work, labels: &LabelMap) -> Result<()> {
        // What a leaf takes as a node, and as a row of a table with its code.
        const LEAF_BYTES: u64 = 40;
        const ROW_BYTES: u64 = 250;
        const HOLE_START_BYTES: u64 = 36;
        let tree = labels.memory_bytes();
        let frame = labels.frame();
        let complement = complement_bytes(labels);
        let (name, bytes) = match work {
            Work::Components => ("finding its components", labels.working_bytes()),
            Work::Polygons => {
                let hole_starts = HOLE_START_BYTES * labels.hole_estimate();
                ("its polygons", hole_starts.max(labels.working_bytes() / 2 * 3))
            }
            Work::Simplification => ("simplifying its polygons", 2 * labels.working_bytes()),
            Work::Subdivision => ("cutting its polygons", 2 * labels.outline_bytes()),
            Work::Pair => ("the two trees", 4 * tree),
            Work::Complement => ("the result", complement),
            Work::Holes => ("finding its holes", complement + labels.working_bytes()),
            Work::Shift => {
                let sides =
                    labels.patterns(frame.root()).map(|(block, ..)| u64::from(block.side() / 8));
                ("the result", 128 * sides.sum::<u64>())
            }
            Work::Distances => ("its distances", tree),
            Work::Squares => {
                let squares = ROW_BYTES * labels.leaf_count();
                ("its squares", 4 * complement + labels.distance_bytes() + squares)
            }
            Work::NearestIndex => ("the search", 16 * tree),
            Work::Leaves => ("its leaves", ROW_BYTES * labels.leaf_count()),
            Work::PointerTree => {
                let most = (self.bytes() / LEAF_BYTES).saturating_sub(edge_blocks(frame, 0)) + 1;
                let leaves = labels.all_leaves().take(most as usize).count() as u64;
                ("its pointer tree", LEAF_BYTES * (leaves + edge_blocks(frame, 0)))
            }
        };
        self.require(name, tree + bytes, Error::READ_LESS)
    }
}

/// How many blocks line the frame's right and lower edges, if none is below the level `smallest`.
fn edge_blocks(frame: Frame, smallest: u32) -> u64 {
    let lining =
        |length: u32, across: u32| u64::from(length) >> across.trailing_zeros().max(smallest);
    lining(frame.width(), frame.height()) + lining(frame.height(), frame.width())
}

/// The frame's edges are part of a complement, in blocks as small as their position asks.
pub(crate) fn complement_bytes(labels: &LabelMap) -> u64 {
    4 * labels.memory_bytes() + 128 * edge_blocks(labels.frame(), 3)
}

fn share_of_free_memory() -> u64 {
    system::free_bytes().map_or(u64::MAX, |bytes| bytes / 5 * 4)
}
