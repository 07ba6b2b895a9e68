//! The nine theorems of Samet (1982), reproduced by counting the links that the procedures follow.
//!
//! His model takes every pair of adjacent blocks in a 2^n × 2^n image as equally likely. Each
//! pair is built here as a real tree. The expected fractions are his defining sums, evaluated.

use std::cell::Cell;

use super::{Links, Node, PointerTree};
use crate::{Block, Direction, Frame, Quadrant, Side};

thread_local! {
    /// Father and son links. Steps along a rope or the net are not counted, as in the paper.
    pub(super) static LINKS_FOLLOWED: Cell<u64> = const { Cell::new(0) };
}

#[derive(Clone, Copy)]
enum Size {
    Equal,
    AtLeast,
    Any,
}

/// Which pairs of blocks a theorem is about, and what links their tree has.
#[derive(Clone, Copy)]
struct Model {
    direction: Direction,
    size: Size,
    links: Links,
}

/// The mean links that `search` follows from a block to its neighbour in `direction`, over all
/// pairs, in lowest terms. `search` gets both nodes, and must return the second.
fn mean_links(
    n: u8,
    Model { direction, size, links }: Model,
    search: impl for<'a> Fn(Node<'a>, Node<'a>) -> Option<Node<'a>>,
) -> (u64, u64) {
    let frame = Frame::new(1 << n, 1 << n).unwrap();
    let mut total = 0;
    let mut pairs = 0;
    for level in 0..n {
        for index in 0..1 << (2 * (n - level)) {
            let block = Block::from_morton(index << (2 * level), level);
            let Some([x, y]) = block.first_pixel_beyond(direction) else { continue };
            let levels = match size {
                Size::Equal => level..level + 1,
                Size::AtLeast => level..n,
                Size::Any => 0..n,
            };
            for other in levels.map(|level| Block::at(x, y, level)) {
                if !frame.contains(x, y) || other.contains(block) {
                    continue;
                }
                let mut tree = PointerTree::new(frame).unwrap();
                tree.fill_block(block, Some(1)).unwrap();
                tree.fill_block(other, Some(2)).unwrap();
                tree.set_links(links);
                let from = tree.node(block).unwrap();
                let to = tree.node(other).unwrap();
                LINKS_FOLLOWED.set(0);
                let found = search(from, to);
                total += LINKS_FOLLOWED.get();
                pairs += 1;
                assert_eq!(found, Some(to));
            }
        }
    }
    let divisor = (1..=pairs).rfind(|d| total % d == 0 && pairs % d == 0).unwrap();
    (total / divisor, pairs / divisor)
}

/// Checks the mean for n = 3 and n = 4 across every side.
fn across_sides(size: Size, links: Links, expected: [(u64, u64); 2]) {
    for side in Side::ALL {
        let found = [3, 4].map(|n| {
            mean_links(n, Model { direction: side.into(), size, links }, |from, _| match size {
                Size::Equal => from.equal_neighbor(side),
                Size::AtLeast => from.at_least_neighbor(side),
                Size::Any => from.side_neighbor(side, side.quadrants()[0]),
            })
        });
        assert_eq!(found, expected, "{side:?}");
    }
}

/// Checks the mean for n = 3 and n = 4 across every corner.
fn across_corners(size: Size, expected: [(u64, u64); 2]) {
    for corner in Quadrant::ALL {
        let found = [3, 4].map(|n| {
            let model = Model { direction: corner.into(), size, links: Links::Plain };
            mean_links(n, model, |from, _| match size {
                Size::Equal => from.equal_neighbor(corner),
                Size::AtLeast => from.at_least_neighbor(corner),
                Size::Any => from.corner_neighbor(corner),
            })
        });
        assert_eq!(found, expected, "{corner:?}");
    }
}

#[test]
fn theorems_1_to_3_hold_across_sides() {
    across_sides(Size::Equal, Links::Plain, [(106, 35), (522, 155)]);
    across_sides(Size::AtLeast, Links::Plain, [(172, 53), (108, 29)]);
    across_sides(Size::Any, Links::Plain, [(201, 61), (575, 152)]);
}

#[test]
fn theorems_4_to_6_hold_across_corners() {
    across_corners(Size::Equal, [(220, 59), (303, 71)]);
    across_corners(Size::AtLeast, [(206, 55), (439, 101)]);
    across_corners(Size::Any, [(456, 121), (742, 169)]);
}

#[test]
fn theorem_7_bounds_aligned() {
    for (n, bound) in [(3, (31, 61)), (4, (101, 152))] {
        for end in [Side::North, Side::South] {
            let model = Model { direction: Direction::East, size: Size::Any, links: Links::Plain };
            let (links, pairs) = mean_links(n, model, |from, to| {
                from.is_aligned(to, end);
                Some(to)
            });
            assert!(links > 0 && links * bound.1 <= bound.0 * pairs, "{links}/{pairs}");
        }
    }
}

#[test]
fn theorems_8_and_9_hold_with_ropes() {
    across_sides(Size::AtLeast, Links::Ropes, [(22, 53), (50, 87)]);
    across_sides(Size::Any, Links::Ropes, [(31, 61), (101, 152)]);
}

#[test]
fn a_net_needs_no_other_link() {
    across_sides(Size::AtLeast, Links::Net, [(0, 1), (0, 1)]);
}

#[test]
fn repairing_links_after_an_edit_is_local() {
    for links in [Links::Ropes, Links::Net] {
        let mut tree = PointerTree::new(Frame::new(256, 256).unwrap()).unwrap();
        for index in 0..20_000 {
            tree.set(index * 7 % 256, index * index % 251, Some(1)).unwrap();
        }
        tree.fill_block(Block::at(128, 128, 3), None).unwrap();
        tree.set_links(links);
        LINKS_FOLLOWED.set(0);
        tree.set(130, 130, Some(1)).unwrap();
        tree.set(130, 130, None).unwrap();
        let followed = LINKS_FOLLOWED.get();
        assert!(followed < 1000 && tree.nodes().count() > 20_000, "{followed}");
    }
}
