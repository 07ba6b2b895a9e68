//! Where different components touch.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Crossing, Segments};
use crate::{Connectivity, brick};

/// Some of the pixels at which two components touch.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub components: [u32; 2],
    /// The unit edges that they share there. A corner has none.
    pub length: u32,
    /// When a row-major scan first meets it, if each pixel looks N, NW, NE and then W.
    pub first: u64,
}

/// The points of a crossing that have one piece on a given side.
#[derive(Clone, Copy)]
struct Plane {
    points: u64,
    component: u32,
    /// How many pixels a point stands for along the side of a large block.
    scale: u32,
}

impl Segments<'_> {
    /// Folds the contacts of each batch of crossings, in parallel. Contacts of which neither
    /// component is `wanted` are skipped.
    pub(crate) fn fold_contacts<R: Default + Send>(
        &self,
        wanted: impl Fn(u32) -> bool + Sync,
        add: impl Fn(&mut R, Contact) + Sync,
    ) -> Vec<R> {
        self.net.map(|crossings| {
            let (mut result, mut planes) = (R::default(), Default::default());
            for crossing in crossings {
                if self.gather(crossing, &wanted, &mut planes) {
                    self.visit(crossing, &planes, |contact| {
                        if wanted(contact.components[0]) || wanted(contact.components[1]) {
                            add(&mut result, contact);
                        }
                    });
                }
            }
            result
        })
    }

    /// Lists, for each quadrant round the points, the pieces there. Says whether any is wanted.
    #[inline]
    fn gather(
        &self,
        crossing: &Crossing,
        wanted: impl Fn(u32) -> bool,
        planes: &mut [Vec<Plane>; 4],
    ) -> bool {
        planes.iter_mut().for_each(Vec::clear);
        let mut any_wanted = false;
        for (quadrant, &cell) in
            crossing.cells.iter().enumerate().filter(|&(_, &cell)| cell != Crossing::WHITE)
        {
            let (entries, scale) =
                (self.tree().cell(cell as usize), self.tree().blocks()[cell as usize].side() / 8);
            for piece in
                self.pieces.of_entry(entries.start).start..self.pieces.of_entry(entries.end - 1).end
            {
                let masks =
                    [0, 1, 2, 3].map(|q| if q == quadrant { self.pieces.mask(piece) } else { 0 });
                let component = self.labelling.component_of_piece[piece];
                any_wanted |= wanted(component);
                for (list, points) in planes.iter_mut().zip(brick::around_points(masks)) {
                    // Pushed and taken back, since a branch here would be mispredicted.
                    list.push(Plane { points, component, scale });
                    list.truncate(list.len() - usize::from(points == 0));
                }
            }
        }
        any_wanted
    }

    #[inline]
    fn visit(
        &self,
        crossing: &Crossing,
        [nw, ne, sw, se]: &[Vec<Plane>; 4],
        mut visit: impl FnMut(Contact),
    ) {
        let corners = self.connectivity == Connectivity::Eight;
        // The pixel that looks NE is the one to the SW of its point.
        for (own, others, look, is_side) in
            [(se, ne, 0, true), (se, nw, 1, false), (sw, ne, 2, false), (se, sw, 3, true)]
        {
            for own in own.iter().filter(|_| is_side || corners) {
                // A quadrant has at most one piece at each of the 64 points.
                let touches = |other: &Plane| {
                    (own.points & other.points != 0) & (own.component != other.component)
                };
                let touching =
                    others.iter().rfold(0, |found, other| found << 1 | u64::from(touches(other)));
                for other in brick::bits(touching).map(|index| &others[index as usize]) {
                    let points = own.points & other.points;
                    let [x, y] = brick::position(points.trailing_zeros());
                    let (x, y) = (crossing.x + x - u32::from(look == 2), crossing.y + y);
                    visit(Contact {
                        components: [own.component, other.component],
                        length: u32::from(is_side)
                            * points.count_ones()
                            * own.scale.min(other.scale),
                        first: u64::from(y) << 33 | u64::from(x) << 2 | look,
                    });
                }
            }
        }
    }

    /// The total length of the border of each touching pair of groups, as `group` sorts the
    /// components into them. Pairs have the lower group first, and come in ascending order.
    pub(crate) fn borders(
        &self,
        wanted: impl Fn(u32) -> bool + Sync,
        group: impl Fn(u32) -> u32 + Sync,
    ) -> Vec<([u32; 2], u64)> {
        let batches =
            self.fold_contacts(wanted, |lengths: &mut FxHashMap<[u32; 2], u64>, contact| {
                let [a, b] = contact.components.map(&group);
                if a != b {
                    *lengths.entry([a.min(b), a.max(b)]).or_default() += u64::from(contact.length);
                }
            });
        let mut borders: Vec<_> = batches.into_iter().flatten().collect();
        borders.par_sort_unstable();
        borders.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        borders
    }
}
