use std::ops::Range;

use super::Fragment;
use crate::neighbors::UnionFind;
use crate::{Connectivity, Error, Frame, Rect};

/// Pixels of one fragment along a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
    pub fragment: u32,
}

impl Run {
    /// Sorts the runs of a side, and joins those that continue each other.
    pub(super) fn tidy(runs: &mut Vec<Self>) {
        runs.sort();
        runs.dedup_by(|next, kept| {
            let continues = (next.start, next.fragment) == (kept.end, kept.fragment);
            kept.end = if continues { next.end } else { kept.end };
            continues
        });
    }
}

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
/// let ((mut west, inside), (east, _)) = (tile(Rect::new(0, 0, 3, 1))?, tile(Rect::new(3, 0, 1, 1))?);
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
    /// West and east, and then north and south.
    pub(super) sides: [[Vec<Run>; 2]; 2],
    pub(super) fragments: Vec<Fragment>,
}

/// The columns and the rows of a rectangle in a frame.
fn spans(rect: Rect) -> [Range<u32>; 2] {
    [rect.x..rect.x + rect.width, rect.y..rect.y + rect.height]
}

impl Frontier {
    /// Each cut that a part of the rectangle lies on: its place in `sides`, and the stretch of it.
    pub(super) fn cuts_touched_by(
        &self,
        part: Rect,
    ) -> impl Iterator<Item = (usize, usize, Range<u32>)> {
        let [part, own, frame] = [part, self.rect, self.frame.rect()].map(spans);
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter_map(move |(axis, end)| {
            let [at, side, edge] =
                [&part, &own, &frame].map(|spans| [spans[axis].start, spans[axis].end][end]);
            (at == side && side != edge).then(|| (axis, end, part[1 - axis].clone()))
        })
    }

    /// The components that it carries.
    pub fn fragments_mut(&mut self) -> &mut [Fragment] {
        &mut self.fragments
    }

    /// Takes in the rectangle that shares all of its east or its south side. Returns the components
    /// that no longer touch a cut, for [`Finished::new`](super::Finished::new). Time follows the
    /// runs along the sides.
    pub fn join(&mut self, mut other: Self) -> Result<Vec<Fragment>, Error> {
        let (own, others) = (spans(self.rect), spans(other.rect));
        let is_alike = (self.frame, self.connectivity) == (other.frame, other.connectivity);
        let meets = |&axis: &usize| {
            own[axis].end == others[axis].start && own[1 - axis] == others[1 - axis]
        };
        let axis = (0..2).find(meets).filter(|_| is_alike).ok_or(Error::TileMismatch)?;

        let offset = self.fragments.len() as u32;
        other.sides.as_flattened_mut().iter_mut().flatten().for_each(|run| run.fragment += offset);
        self.fragments.append(&mut other.fragments);
        let seam =
            [std::mem::take(&mut self.sides[axis][1]), std::mem::take(&mut other.sides[axis][0])];
        let sets = self.sew(axis, own[axis].end, seam);

        self.sides[axis][1] = std::mem::take(&mut other.sides[axis][1]);
        self.sides[1 - axis]
            .iter_mut()
            .zip(&other.sides[1 - axis])
            .for_each(|(own, more)| own.extend(more));
        self.rect.width = others[0].end - own[0].start;
        self.rect.height = others[1].end - own[1].start;
        Ok(self.regroup(sets))
    }

    /// Joins the fragments of one value that touch across a seam, and shows the others each other.
    fn sew(&mut self, axis: usize, seam: u32, [before, after]: [Vec<Run>; 2]) -> UnionFind {
        let sets = UnionFind::new(self.fragments.len());
        let slack = u32::from(self.connectivity == Connectivity::Eight);
        for a in before {
            let near = &after[after.partition_point(|b| b.end + slack <= a.start)..];
            for b in near.iter().take_while(|b| b.start < a.end + slack) {
                let [first, second] =
                    [a.fragment, b.fragment].map(|own| self.fragments[own as usize].value);
                let shared = a.start.max(b.start)..a.end.min(b.end);
                if first == second {
                    sets.join(a.fragment, b.fragment);
                } else if !shared.is_empty() {
                    self.fragments[a.fragment as usize].add_line(
                        1 - axis,
                        shared.clone(),
                        seam,
                        second,
                    );
                    self.fragments[b.fragment as usize].add_line(1 - axis, shared, seam - 1, first);
                }
            }
        }
        sets
    }

    /// Makes one fragment of each set, and takes out those that no side has a run of.
    fn regroup(&mut self, sets: UnionFind) -> Vec<Fragment> {
        let (set_of, count) = sets.into_sets();
        let mut merged: Vec<Option<Fragment>> = vec![None; count];
        for (fragment, &set) in self.fragments.drain(..).zip(&set_of) {
            match &mut merged[set as usize] {
                Some(whole) => whole.absorb(fragment),
                empty => *empty = Some(fragment),
            }
        }
        let mut numbers = vec![0; count];
        for side in self.sides.as_flattened_mut() {
            for run in side.iter_mut() {
                let set = set_of[run.fragment as usize] as usize;
                if let Some(fragment) = merged[set].take() {
                    numbers[set] = self.fragments.len() as u32;
                    self.fragments.push(fragment);
                }
                run.fragment = numbers[set];
            }
            Run::tidy(side);
        }
        merged.into_iter().flatten().collect()
    }
}
