//! Where the fragments of a rectangle reach its cuts, and what a join makes of them.
//!
//! ```text
//!          seam
//! ┌─────────┬─────────┐
//! │         │         │     a and b have one value, and become one fragment. That no longer
//! │     a a │ b       │     touches a cut, so it is closed.
//! │         │         │
//! │       c │ d d d d │     c and d have different values. c is closed, and d stays open if
//! │         │         │     the east side is a cut.
//! └─────────┴─────────┘
//! ```

use std::mem::take;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Site;
use super::seam::Seam;
use super::sides::{Axis, Run, Sides};
use crate::linear::Entry;
use crate::neighbors::{Sets, UnionFind};
use crate::{Connectivity, Error, Value};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Rim {
    pub site: Site,
    joins_corners: bool,
    sides: Sides,
    /// By fragment.
    values: Vec<Value>,
}

/// What becomes of the fragments of two rims: those of the first, and then those of the second.
pub(super) struct Regrouping {
    /// The new number of each. Those that are still open come first.
    pub numbers: Vec<u32>,
    pub open: usize,
    /// How many there are now, open and closed.
    pub count: usize,
}

impl Rim {
    /// The rim of a tile. The labels of its `pieces` name *parts*, and no run is of two parts.
    /// `describe` gives a number for the component that a part is of, and its value.
    ///
    /// It also returns, by fragment, that number.
    pub(super) fn of_tile(
        site: Site,
        connectivity: Connectivity,
        pieces: impl Iterator<Item = Entry>,
        describe: impl Fn(usize) -> (u64, Value),
    ) -> (Self, Vec<u64>) {
        let mut sides = Sides::default();
        let cuts = site.cuts();
        for piece in pieces.filter(|&piece| cuts.is_near(piece)) {
            for part in piece.rects() {
                for side in Sides::ORDER.into_iter().filter(|&side| site.reaches_cut(part, side)) {
                    let axis = Axis::along(side);
                    let span = axis.span(part);
                    let origin = site.origin[axis as usize];
                    let [start, end] = [span.start, span.end].map(|at| at + origin);
                    sides[side].push(Run { start, end, fragment: piece.label });
                }
            }
        }

        let mut fragment_of = FxHashMap::default();
        let mut components = Vec::new();
        let mut values = Vec::new();
        for side in Sides::ORDER {
            Run::tidy(&mut sides[side]);
            for run in &mut sides[side] {
                let (component, value) = describe(run.fragment as usize);
                run.fragment = *fragment_of.entry(component).or_insert_with(|| {
                    components.push(component);
                    values.push(value);
                    values.len() as u32 - 1
                });
            }
        }
        let joins_corners = connectivity == Connectivity::Eight;
        (Self { site, joins_corners, sides, values }, components)
    }

    /// The number of its fragments.
    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    /// Takes in the rectangle that shares all of its east or its south side. The seam has the
    /// fragments' old numbers. It fails, and is as it was, if `other` lies anywhere else.
    pub(super) fn join(&mut self, mut other: Self) -> Result<(Seam, Regrouping), Error> {
        let axis = self.site.axis_towards(other.site);
        let axis = axis.filter(|_| self.joins_corners == other.joins_corners);
        let axis = axis.ok_or(Error::TileMismatch)?;
        for side in Sides::ORDER {
            for run in &mut other.sides[side] {
                run.fragment += self.values.len() as u32;
            }
        }
        self.values.append(&mut other.values);

        let runs =
            [take(&mut self.sides[axis.far_side()]), take(&mut other.sides[axis.near_side()])];
        let seam = Seam::new(self.site, axis, self.joins_corners, runs, &self.values);
        let sets = UnionFind::new(self.values.len());
        for contact in seam.contacts().filter(|contact| contact.is_of_one_value()) {
            sets.join(contact.sides[0].fragment, contact.sides[1].fragment);
        }

        // The far side is now the other's, and the two sides that run along the axis are longer.
        self.sides[axis.far_side()] = take(&mut other.sides[axis.far_side()]);
        for side in [axis.other().near_side(), axis.other().far_side()] {
            self.sides[side].extend(&other.sides[side]);
        }
        self.site.end = other.site.end;
        Ok((seam, self.regroup(sets.into_sets())))
    }

    /// Makes one fragment of each set, and keeps those that have a run on some side.
    fn regroup(&mut self, Sets { set_of, count }: Sets) -> Regrouping {
        let mut number_of_set = vec![None; count];
        let mut values = Vec::new();
        for side in Sides::ORDER {
            for run in &mut self.sides[side] {
                let old = run.fragment as usize;
                run.fragment = *number_of_set[set_of[old] as usize].get_or_insert_with(|| {
                    values.push(self.values[old]);
                    values.len() as u32 - 1
                });
            }
        }
        self.values = values;
        let mut closed = self.len() as u32..;
        let number_of_set: Vec<u32> =
            number_of_set.into_iter().filter_map(|own| own.or_else(|| closed.next())).collect();
        let numbers = set_of.into_iter().map(|set| number_of_set[set as usize]).collect();
        Regrouping { numbers, open: self.len(), count }
    }
}

/// Makes one item of those that have each new number, from 0 to `count`.
pub(super) fn merge_by_number<T>(
    items: impl Iterator<Item = (u32, T)>,
    count: usize,
    absorb: impl Fn(&mut T, T),
) -> Vec<T> {
    let mut merged: Vec<Option<T>> = std::iter::repeat_with(|| None).take(count).collect();
    for (number, item) in items {
        match &mut merged[number as usize] {
            Some(whole) => absorb(whole, item),
            empty => *empty = Some(item),
        }
    }
    merged.into_iter().flatten().collect()
}

/// Moves the items of `other` to `own`, in no set order. Only the shorter list is copied.
pub(super) fn pool<T>(own: &mut Vec<T>, mut other: Vec<T>) {
    if other.len() > own.len() {
        std::mem::swap(own, &mut other);
    }
    own.append(&mut other);
}
