//! Where different components touch.

use fearless_simd::{Level, dispatch};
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
#[derive(Clone, Copy, Default)]
struct Plane {
    points: u64,
    component: u32,
    /// How many pixels a point stands for along the side of a large block.
    scale: u32,
}

/// The planes on one side of the points. They are disjoint, so there are 64 at most.
struct Planes {
    items: [Plane; 65],
    len: usize,
}

impl Planes {
    /// Keeps a plane unless it is empty, with no branch to mispredict.
    #[inline(always)]
    fn push(&mut self, plane: Plane) {
        self.items[self.len] = plane;
        self.len += usize::from(plane.points != 0);
    }
}

impl Segments<'_> {
    /// Folds the contacts of each batch of crossings, in parallel. Those far from any `wanted`
    /// component are skipped.
    pub(crate) fn fold_contacts<R: Default + Send>(
        &self,
        wanted: impl Fn(u32) -> bool + Sync,
        add: impl Fn(&mut R, Contact) + Sync,
    ) -> Vec<R> {
        self.net.map(|crossings| {
            let mut result = R::default();
            let mut planes = [(); 4].map(|()| Planes { items: [Plane::default(); 65], len: 0 });
            // The levels above the baseline bring the bit-counting instructions.
            dispatch!(Level::new(), _ => for crossing in crossings {
                if self.gather(crossing, &wanted, &mut planes) {
                    self.visit(crossing, &planes, |contact| add(&mut result, contact));
                }
            });
            result
        })
    }

    /// Lists, for each quadrant round the points, the pieces there. Says whether any is wanted.
    #[inline(always)]
    fn gather(
        &self,
        crossing: &Crossing,
        wanted: impl Fn(u32) -> bool,
        planes: &mut [Planes; 4],
    ) -> bool {
        planes.iter_mut().for_each(|list| list.len = 0);
        // Two pixels that share a side never need the brick to the north-west.
        let corners = self.connectivity == Connectivity::Eight;
        self.gather_cell::<3>(crossing, &wanted, planes)
            | self.gather_cell::<2>(crossing, &wanted, planes)
            | self.gather_cell::<1>(crossing, &wanted, planes)
            | (corners && self.gather_cell::<0>(crossing, &wanted, planes))
    }

    #[inline(always)]
    fn gather_cell<const QUADRANT: usize>(
        &self,
        crossing: &Crossing,
        wanted: impl Fn(u32) -> bool,
        planes: &mut [Planes; 4],
    ) -> bool {
        let cell = crossing.cells[QUADRANT];
        if cell == Crossing::WHITE {
            return false;
        }
        let (entries, scale) =
            (self.tree().cell(cell as usize), self.tree().blocks()[cell as usize].side() / 8);
        let mut any_wanted = false;
        for piece in
            self.pieces.of_entry(entries.start).start..self.pieces.of_entry(entries.end - 1).end
        {
            let mut masks = [0; 4];
            masks[QUADRANT] = self.pieces.mask(piece);
            let component = self.labelling.component_of_piece[piece];
            any_wanted |= wanted(component);
            for (side, points) in brick::around_points(masks).into_iter().enumerate() {
                // A brick to the north or west is seen only from that side of a point.
                if side & !QUADRANT == 0 {
                    planes[side].push(Plane { points, component, scale });
                }
            }
        }
        any_wanted
    }

    #[inline(always)]
    fn visit(&self, crossing: &Crossing, planes: &[Planes; 4], mut visit: impl FnMut(Contact)) {
        let [nw, ne, sw, se] = planes.each_ref().map(|list| &list.items[..list.len]);
        let corners = self.connectivity == Connectivity::Eight;
        // The pixel that looks NE is the one to the SW of its point.
        for (own, others, look, is_side) in
            [(se, ne, 0, true), (se, nw, 1, false), (sw, ne, 2, false), (se, sw, 3, true)]
        {
            for own in own.iter().filter(|_| is_side || corners) {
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
            self.fold_contacts(&wanted, |lengths: &mut FxHashMap<[u32; 2], u64>, contact| {
                let [a, b] = contact.components.map(&group);
                if a != b && contact.components.into_iter().any(&wanted) {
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
