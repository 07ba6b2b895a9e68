//! Samet's distance transform for quadtrees, and his quadtree medial axis transform.

use rayon::prelude::*;

use super::growth::{Keep, grow};
use super::plane_rect::PlaneRect;
use super::sites::Sites;
use super::stamp::{self, Stamp};
use crate::{Block, Border, Error, Frame, LabelMap, Metric, Region, Shape};

/// A block with no more leaves than this is not divided: each leaf is compared with all that is
/// left of the list.
const FEW_LEAVES: usize = 8;

/// The quarters of a block with more sites than this are measured in parallel.
const PARALLEL_SITES: usize = 1024;

/// The largest square of black pixels that is centred on a black leaf.
///
/// ```text
/// # # # #
/// # L L # .      A leaf of side 2. The white pixel leaves it
/// # L L #        a margin of 1, and so a radius of 2.
/// # # # #
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MedialSquare {
    /// The leaf.
    pub leaf: Block,
    /// How many pixels the square reaches beyond the leaf on each side.
    pub margin: u32,
}

impl MedialSquare {
    /// The chessboard distance from the leaf's centre to the edge of the nearest white pixel.
    pub fn radius(self) -> f64 {
        f64::from(self.leaf.side()) / 2.0 + f64::from(self.margin)
    }

    fn rect(self) -> PlaneRect {
        let leaf = PlaneRect::from(self.leaf.rect());
        let margin = i64::from(self.margin);
        PlaneRect { min: leaf.min.map(|at| at - margin), max: leaf.max.map(|at| at + margin) }
    }
}

impl Region {
    /// The [`MedialSquare`] of each black leaf, in Z order: Samet's chessboard distance transform.
    ///
    /// With a black border a square may reach beyond the frame. If there is then no white pixel at
    /// all, each margin is `u32::MAX`.
    pub fn leaf_distances(&self, border: Border) -> Vec<MedialSquare> {
        let rects = stamp::to_rects(&stamp::white(self, border));
        let sites = Sites { rects, metric: Metric::Chessboard, max_distance: f64::INFINITY };
        let mut squares: Vec<MedialSquare> =
            self.leaves().map(|leaf| MedialSquare { leaf, margin: 0 }).collect();
        measure(&sites, self.frame().root(), &sites.all(), &mut squares);
        squares
    }

    /// Those [`leaf_distances`](Self::leaf_distances) whose square lies within no other: the
    /// quadtree medial axis transform. [`from_squares`](Self::from_squares) gives the region back.
    ///
    /// ```
    /// # use quadrel::{Border, Frame, Region};
    /// let region = Region::from_pixels(Frame::new(4, 4)?, (0..9).map(|k| [k % 3, k / 3]))?;
    /// let axis = region.medial_axis(Border::Black);
    /// assert_eq!((region.leaves().count(), axis.len(), axis[0].radius()), (6, 1, 2.0));
    /// assert_eq!(Region::from_squares(region.frame(), &axis)?, region);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn medial_axis(&self, border: Border) -> Vec<MedialSquare> {
        let squares = self.leaf_distances(border);
        let mut axis = Vec::new();
        keep_maximal(self.frame().root(), &squares, &squares, &mut axis);
        axis
    }

    /// The pixels of a frame that lie in any of the squares.
    ///
    /// Fails only with [`Error::TooIntricate`].
    pub fn from_squares(frame: Frame, squares: &[MedialSquare]) -> Result<Self, Error> {
        let stamps: Vec<Stamp> = squares.iter().map(|square| square.rect().into()).collect();
        grow(&stamps, Shape::Square(0), frame, Keep::Reached, u64::MAX)
    }
}

impl LabelMap {
    /// A generous count of the bytes that [`Region::leaf_distances`] needs for these pixels.
    #[doc(hidden)]
    pub fn distance_bytes(&self) -> u64 {
        // A rectangle is a site, and an index in the lists of a few levels.
        let rectangles: usize = self.tree().entries().map(|entry| entry.rects().count()).sum();
        56 * rectangles as u64 + 40 * self.tree().len() as u64
    }
}

/// Sets the margins of the leaves in a block. `indices` are of the white sites that matter in its
/// parent.
fn measure(sites: &Sites, block: Block, indices: &[u32], squares: &mut [MedialSquare]) {
    if squares.is_empty() {
        return;
    }
    let indices = sites.narrow(indices, &block.rect().into());
    let Some(children) = block.children().filter(|_| squares.len() > FEW_LEAVES) else {
        for square in squares {
            // A square stops one pixel short of the nearest white one.
            let leaf = PlaneRect::from(square.leaf.rect());
            let gaps = indices.iter().map(|&index| sites.get(index).least_gap(&leaf));
            square.margin = gaps.map(|[x, y]| (x.max(y) - 1) as u32).fold(u32::MAX, u32::min);
        }
        return;
    };
    // The leaves are in Z order, so each child's come next.
    let mut rest = squares;
    let quarters = children.map(|child| {
        let count = rest.partition_point(|square| child.contains(square.leaf));
        let (inside, after) = std::mem::take(&mut rest).split_at_mut(count);
        rest = after;
        (child, inside)
    });
    if indices.len() > PARALLEL_SITES {
        quarters
            .into_par_iter()
            .for_each(|(child, inside)| measure(sites, child, &indices, inside));
    } else {
        for (child, inside) in quarters {
            measure(sites, child, &indices, inside);
        }
    }
}

/// Appends those `squares`, of the leaves in a block, that lie within none of the `others`.
///
/// Checking only the squares of touching leaves would be quicker, but lets some through.
fn keep_maximal(
    block: Block,
    squares: &[MedialSquare],
    others: &[MedialSquare],
    axis: &mut Vec<MedialSquare>,
) {
    if squares.is_empty() {
        return;
    }
    // To hold a leaf that is not its own, a square must have a margin and reach into the block.
    let area = PlaneRect::from(block.rect());
    let may_hold =
        |other: &MedialSquare| other.margin > 0 && other.rect().least_gap(&area) == [0, 0];
    let others: Vec<MedialSquare> = others.iter().copied().filter(may_hold).collect();
    let Some(children) = block.children().filter(|_| squares.len() > FEW_LEAVES) else {
        for square in squares {
            let holds_it = |other: &MedialSquare| {
                other != square && other.rect().greatest_gap(&square.rect()) == [0, 0]
            };
            if !others.iter().any(holds_it) {
                axis.push(*square);
            }
        }
        return;
    };
    let mut rest = squares;
    for child in children {
        let count = rest.partition_point(|square| child.contains(square.leaf));
        keep_maximal(child, &rest[..count], &others, axis);
        rest = &rest[count..];
    }
}
