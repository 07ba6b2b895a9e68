//! Samet's distance transform for quadtrees, and his quadtree medial axis transform.

use rayon::prelude::*;

use super::buffer::buffer;
use super::distance::Sites;
use super::patch::{self, Patch};
use crate::{Block, Border, Error, Frame, Metric, Region, Shape};

/// The largest square of black pixels that is centred on a black leaf.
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

    fn patch(self) -> Patch {
        let (leaf, margin) = (Patch::from(self.leaf.rect()), i64::from(self.margin));
        Patch { min: leaf.min.map(|at| at - margin), max: leaf.max.map(|at| at + margin) }
    }
}

impl Region {
    /// The [`MedialSquare`] of each black leaf, in Z order: Samet's chessboard distance transform.
    ///
    /// With a black border a square may reach beyond the frame. If there is then no white pixel at
    /// all, each margin is `u32::MAX`.
    pub fn leaf_distances(&self, border: Border) -> Vec<MedialSquare> {
        let patches = self.with_border(patch::white(self), border == Border::White);
        let sites = Sites { patches, metric: Metric::Chessboard, max_distance: f64::INFINITY };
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
    pub fn from_squares(frame: Frame, squares: &[MedialSquare]) -> Result<Self, Error> {
        buffer(
            &Vec::from_iter(squares.iter().map(|square| square.patch())),
            frame,
            Shape::Square(0),
            true,
        )
    }
}

/// Sets the margins of the leaves in a block.
fn measure(sites: &Sites, block: Block, indices: &[u32], squares: &mut [MedialSquare]) {
    if squares.is_empty() {
        return;
    }
    let indices = sites.narrow(indices, &block.rect().into());
    let Some(children) = block.children().filter(|_| squares.len() > 8) else {
        for square in squares {
            let gaps = indices
                .iter()
                .map(|&index| sites.patches[index as usize].least_gap(&square.leaf.rect().into()));
            square.margin = gaps.map(|[x, y]| (x.max(y) - 1) as u32).fold(u32::MAX, u32::min);
        }
        return;
    };
    let mut rest = squares;
    let parts = children.map(|child| {
        let own;
        let count = rest.partition_point(|square| child.contains(square.leaf));
        (own, rest) = std::mem::take(&mut rest).split_at_mut(count);
        (child, own)
    });
    if indices.len() > 1024 {
        parts.into_par_iter().for_each(|(child, own)| measure(sites, child, &indices, own));
    } else {
        parts.into_iter().for_each(|(child, own)| measure(sites, child, &indices, own));
    }
}

/// Appends those of a block's own squares that lie within none of the `others`.
///
/// Checking only the squares of touching leaves would be quicker, but lets some through.
fn keep_maximal(
    block: Block,
    mut own: &[MedialSquare],
    others: &[MedialSquare],
    axis: &mut Vec<MedialSquare>,
) {
    let area = Patch::from(block.rect());
    let overlaps = |other: &MedialSquare| {
        !own.is_empty() && other.margin > 0 && other.patch().least_gap(&area) == [0, 0]
    };
    let others: Vec<MedialSquare> = others.iter().copied().filter(overlaps).collect();
    let Some(children) = block.children().filter(|_| own.len() > 8) else {
        let holds = |other: &MedialSquare, square: &MedialSquare| {
            other != square && other.patch().greatest_gap(&square.patch()) == [0, 0]
        };
        return axis
            .extend(own.iter().filter(|square| !others.iter().any(|other| holds(other, square))));
    };
    for child in children {
        let inside;
        (inside, own) = own.split_at(own.partition_point(|square| child.contains(square.leaf)));
        keep_maximal(child, inside, &others, axis);
    }
}
