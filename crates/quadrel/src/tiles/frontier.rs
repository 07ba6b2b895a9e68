//! Joins what is left of two rectangles that lie side by side.
//!
//! ```text
//!          seam
//! ┌─────────┬─────────┐
//! │         │         │     a and b have one value, and become one fragment. That no longer
//! │     a a │ b       │     touches a cut, so it is closed.
//! │         │         │
//! │       c │ d d d d │     c and d have different values, so each gets the other's pixel as a
//! │         │         │     neighbour. c is closed, and d stays if the east side is a cut.
//! └─────────┴─────────┘
//! ```

use std::mem::take;

use super::Fragment;
use super::sides::{Axis, Run, Sides};
use crate::neighbors::{Sets, UnionFind};
use crate::{Connectivity, Error, Frame, Rect};

/// What is left to do of a rectangle of a raster: its components that touch a *cut*, which is a
/// side that is not the frame's.
///
/// Start one for each tile, and join them in pairs until one has the whole frame. Each component
/// comes out once on the way, just as it is in the whole raster. Joins may happen in any order and
/// on any machine.
///
/// ```
/// # use quadrel::internal::Frontier;
/// # use quadrel::{Builder, Connectivity, Finished, Frame, Rect};
/// let frame = Frame::new(4, 1)?;
/// let tile = |rect| {
///     let builder = Builder::new(frame);
///     builder.part(|part| part.fill(rect, 7))?;
///     Frontier::of_tile(builder.finish()?, rect, Connectivity::Four)
/// };
/// let (mut west, inside) = tile(Rect::new(0, 0, 3, 1))?;
/// let (east, _) = tile(Rect::new(3, 0, 1, 1))?;
/// assert!(inside.ids().is_empty());
/// let across = Finished::new(frame, Connectivity::Four, west.join(east)?)?;
/// assert_eq!(across.polygons().get(0).unwrap().area(), 4);
/// # Ok::<(), quadrel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frontier {
    pub(super) frame: Frame,
    pub(super) rect: Rect,
    pub(super) connectivity: Connectivity,
    pub(super) sides: Sides,
    pub(super) fragments: Vec<Fragment>,
}

/// The line between two rectangles that are being joined.
struct Seam {
    /// The axis along which one rectangle follows the other. The seam lies across it.
    axis: Axis,
    /// The first column or row of the second rectangle.
    position: u32,
    /// The first rectangle's runs along it.
    before: Vec<Run>,
    /// The second's.
    after: Vec<Run>,
}

impl Frontier {
    /// The components that it carries.
    pub fn fragments_mut(&mut self) -> &mut [Fragment] {
        &mut self.fragments
    }

    /// Takes in the rectangle that shares all of its east or its south side. Returns the components
    /// that no longer touch a cut, for [`Finished::new`](super::Finished::new). Time follows the
    /// runs along the sides, the length of the seam, and the smaller of each two fragments that
    /// become one.
    ///
    /// # Errors
    ///
    /// [`Error::TileMismatch`] if `other` lies anywhere else, or has another frame or connectivity.
    /// This one is then as it was.
    pub fn join(&mut self, mut other: Self) -> Result<Vec<Fragment>, Error> {
        let axis = self.axis_towards(&other).ok_or(Error::TileMismatch)?;
        self.take_fragments(&mut other);
        let seam = Seam {
            axis,
            position: axis.span(self.rect).end,
            before: take(&mut self.sides[axis.far_side()]),
            after: take(&mut other.sides[axis.near_side()]),
        };
        let sets = self.match_across(seam);
        self.extend_over(&mut other, axis);
        Ok(self.regroup(sets))
    }

    /// The axis along which `other` directly follows it, if the two can be joined.
    fn axis_towards(&self, other: &Self) -> Option<Axis> {
        if self.frame != other.frame || self.connectivity != other.connectivity {
            return None;
        }
        Axis::ALL.into_iter().find(|axis| {
            let follows = axis.span(self.rect).end == axis.span(other.rect).start;
            let is_aligned = axis.other().span(self.rect) == axis.other().span(other.rect);
            follows && is_aligned
        })
    }

    /// Moves the other's fragments to the end of this one's, and renumbers its runs to match.
    fn take_fragments(&mut self, other: &mut Self) {
        let offset = self.fragments.len() as u32;
        for side in Sides::ORDER {
            for run in &mut other.sides[side] {
                run.fragment += offset;
            }
        }
        self.fragments.append(&mut other.fragments);
    }

    /// Finds the runs that touch across a seam. Fragments of one value go into one set. Those of
    /// different values each get the other's pixels there, which neither tile could see. Those
    /// decide where their outlines have vertices.
    fn match_across(&mut self, Seam { axis, position, before, after }: Seam) -> Sets {
        let sets = UnionFind::new(self.fragments.len());
        // With 8-connectivity, runs touch even if one ends just where the other starts. A corner
        // at an end of the seam is met in a later join, whose seam runs on past it.
        let slack = u32::from(self.connectivity == Connectivity::Eight);
        for run in before {
            // A side's runs are sorted and disjoint, so those that touch this one are consecutive.
            let first = after.partition_point(|other| other.end + slack <= run.start);
            for other in after[first..].iter().take_while(|other| other.start < run.end + slack) {
                let value = self.fragments[run.fragment as usize].value;
                let other_value = self.fragments[other.fragment as usize].value;
                let shared = run.start.max(other.start)..run.end.min(other.end);
                if value == other_value {
                    sets.join(run.fragment, other.fragment);
                } else if !shared.is_empty() {
                    let fragment = &mut self.fragments[run.fragment as usize];
                    fragment.add_line(axis.other(), shared.clone(), position, other_value);
                    let other_fragment = &mut self.fragments[other.fragment as usize];
                    other_fragment.add_line(axis.other(), shared, position - 1, value);
                }
            }
        }
        sets.into_sets()
    }

    /// Grows the rectangle over the one that follows it along `axis`. The far side is now the
    /// other's, and the two sides that run along the axis are longer.
    fn extend_over(&mut self, other: &mut Self, axis: Axis) {
        self.sides[axis.far_side()] = take(&mut other.sides[axis.far_side()]);
        for side in [axis.other().near_side(), axis.other().far_side()] {
            self.sides[side].extend(&other.sides[side]);
        }
        match axis {
            Axis::X => self.rect.width += other.rect.width,
            Axis::Y => self.rect.height += other.rect.height,
        }
    }

    /// Makes one fragment of each set. It keeps those that have a run on some side, and returns
    /// the rest, which are closed.
    fn regroup(&mut self, Sets { set_of, count }: Sets) -> Vec<Fragment> {
        let mut merged: Vec<Option<Fragment>> = vec![None; count];
        for (fragment, &set) in self.fragments.drain(..).zip(&set_of) {
            match &mut merged[set as usize] {
                Some(whole) => whole.absorb(fragment),
                empty => *empty = Some(fragment),
            }
        }

        // The first run of each set moves its fragment back into the frontier, at a new index.
        let mut index_of_set = vec![0; count];
        for side in Sides::ORDER {
            for run in &mut self.sides[side] {
                let set = set_of[run.fragment as usize] as usize;
                if let Some(fragment) = merged[set].take() {
                    index_of_set[set] = self.fragments.len() as u32;
                    self.fragments.push(fragment);
                }
                run.fragment = index_of_set[set];
            }
            // Where the two rectangles met, runs that are now of one fragment may be end to end.
            Run::tidy(&mut self.sides[side]);
        }
        merged.into_iter().flatten().collect()
    }
}
