//! Where different components touch.
//!
//! Any two pixels that touch lie round one point. So each piece near a crossing is turned into
//! *planes*: the points that have it to their NW, to their NE, and so on. Two pieces touch where a
//! plane of one meets a plane of the other, and one AND tests 64 points.
//!
//! ```text
//!    NW │ NE      SE and NE share a side, and so do SE and SW.
//!    ───•───      SE and NW share a corner, and so do SW and NE.
//!    SW │ SE      The other two sides are left to the points north and west of this one.
//! ```

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Crossing, Segments};
use crate::{Connectivity, Quadrant, brick};

/// Some of the pixels at which two components touch.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub components: [u32; 2],
    /// The unit edges that they share there. A corner has none.
    pub length: u32,
    /// When a row-major scan first meets it: see [`scan_time`].
    pub scan_time: u64,
}

/// All that two groups of components share.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SharedBorder {
    /// The lower comes first.
    pub groups: [u32; 2],
    /// In unit edges.
    pub length: u64,
}

/// The neighbours that a row-major scan has passed when it comes to a pixel, in the order in which
/// it looks at them. GDAL's sieve breaks ties by this order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Look {
    North = 0,
    NorthWest = 1,
    NorthEast = 2,
    West = 3,
}

impl Look {
    /// Whether it crosses a side, rather than a corner.
    #[inline(always)]
    fn crosses_side(self) -> bool {
        matches!(self, Self::North | Self::West)
    }
}

/// A number that grows as the scan goes on, for the moment at which pixel (x, y) takes a look.
///
/// ```text
///  63           33 32            2 1    0
/// ┌───────────────┬───────────────┬──────┐
/// │       y       │       x       │ look │
/// └───────────────┴───────────────┴──────┘
/// ```
#[inline(always)]
pub(crate) fn scan_time(x: u32, y: u32, look: Look) -> u64 {
    u64::from(y) << 33 | u64::from(x) << 2 | look as u64
}

/// The points of a crossing whose pixel in a given quadrant, such as the NW, is of one piece.
#[derive(Clone, Copy, Default)]
struct Plane {
    points: u64,
    component: u32,
    /// The side of the piece's block, in bricks. A large block shows only the brick at the
    /// crossing, so each of the 8 points along its side stands for this many pixels.
    scale: u32,
}

impl Plane {
    /// Whether the two share a point and are of different components. It has no branch.
    #[inline(always)]
    fn touches(&self, other: &Self) -> bool {
        (self.points & other.points != 0) & (self.component != other.component)
    }
}

/// The planes of one quadrant, from all the pieces round a crossing.
struct Planes {
    /// Planes are disjoint, so 64 at most are kept. One more slot takes the write of an empty one.
    items: [Plane; 65],
    len: usize,
}

impl Planes {
    #[inline(always)]
    fn new() -> Self {
        Self { items: [Plane::default(); 65], len: 0 }
    }

    /// Keeps a plane unless it is empty, with no branch to mispredict.
    #[inline(always)]
    fn push(&mut self, plane: Plane) {
        self.items[self.len] = plane;
        self.len += usize::from(plane.points != 0);
    }

    #[inline(always)]
    fn as_slice(&self) -> &[Plane] {
        &self.items[..self.len]
    }
}

impl Segments<'_> {
    /// Folds the contacts of each batch of crossings with `add`, in parallel, and gives `take` the
    /// result of each. Crossings with no wanted component round them are skipped, but `add` may
    /// still see contacts between two that are not wanted.
    pub(crate) fn fold_contacts<R: Default + Send>(
        &self,
        is_wanted: impl Fn(u32) -> bool + Sync,
        add: impl Fn(&mut R, Contact) + Sync,
        take: impl FnMut(R) + Send,
    ) {
        let fold = |crossings: &[Crossing]| {
            let mut result = R::default();
            let mut planes = Quadrant::ALL.map(|_| Planes::new());
            // The levels above the baseline bring the bit-counting instructions.
            dispatch!(Level::new(), _ => for crossing in crossings {
                if self.gather_planes(crossing, &is_wanted, &mut planes) {
                    self.for_each_contact(crossing, &planes, |contact| add(&mut result, contact));
                }
            });
            result
        };
        self.net.stream(fold, take);
    }

    /// Fills `planes`, by [`Quadrant`], from the pieces round a crossing. Says whether any of those
    /// is of a wanted component.
    #[inline(always)]
    fn gather_planes(
        &self,
        crossing: &Crossing,
        is_wanted: impl Fn(u32) -> bool,
        planes: &mut [Planes; 4],
    ) -> bool {
        const NW: usize = Quadrant::NorthWest as usize;
        const NE: usize = Quadrant::NorthEast as usize;
        const SW: usize = Quadrant::SouthWest as usize;
        const SE: usize = Quadrant::SouthEast as usize;

        for list in planes.iter_mut() {
            list.len = 0;
        }
        let mut any_wanted = self.gather_cell::<SE>(crossing, &is_wanted, planes);
        any_wanted |= self.gather_cell::<SW>(crossing, &is_wanted, planes);
        any_wanted |= self.gather_cell::<NE>(crossing, &is_wanted, planes);
        // Two pixels that share a side never need the brick to the north-west.
        if self.connectivity == Connectivity::Eight {
            any_wanted |= self.gather_cell::<NW>(crossing, &is_wanted, planes);
        }
        any_wanted
    }

    /// The same for the cell in one quadrant. That is a constant, so that the shifts of the three
    /// empty bricks are compiled away.
    #[inline(always)]
    fn gather_cell<const QUADRANT: usize>(
        &self,
        crossing: &Crossing,
        is_wanted: impl Fn(u32) -> bool,
        planes: &mut [Planes; 4],
    ) -> bool {
        let cell = crossing.cells[QUADRANT];
        if cell == Crossing::WHITE {
            return false;
        }
        let entries = self.tree().cell(cell as usize);
        let scale = self.tree().blocks()[cell as usize].side() / 8;
        let mut any_wanted = false;
        for piece in self.pieces.of_entries(entries) {
            let component = self.labelling.component_of_piece[piece];
            any_wanted |= is_wanted(component);

            let mut masks = [0; 4];
            masks[QUADRANT] = self.pieces.mask(piece);
            for (side, points) in brick::around_points(masks).into_iter().enumerate() {
                // A quadrant's digit is 2 × south + east. Only a southern brick has pixels to the
                // south of a point, and only an eastern one to the east.
                let can_be_seen = side & !QUADRANT == 0;
                if can_be_seen {
                    planes[side].push(Plane { points, component, scale });
                }
            }
        }
        any_wanted
    }

    /// Calls `visit` for each two planes of a crossing that touch.
    #[inline(always)]
    fn for_each_contact(
        &self,
        crossing: &Crossing,
        planes: &[Planes; 4],
        mut visit: impl FnMut(Contact),
    ) {
        let [nw, ne, sw, se] = planes.each_ref().map(Planes::as_slice);
        let corners_count = self.connectivity == Connectivity::Eight;
        for (viewers, look, others) in [
            (se, Look::North, ne),
            (se, Look::NorthWest, nw),
            (sw, Look::NorthEast, ne),
            (se, Look::West, sw),
        ] {
            if !look.crosses_side() && !corners_count {
                continue;
            }
            for viewer in viewers {
                // Bit i says whether it touches `others[i]`. Testing them all first costs less
                // than a mispredicted branch on each.
                let mut touched = 0;
                for other in others.iter().rev() {
                    touched = touched << 1 | u64::from(viewer.touches(other));
                }
                for index in brick::bits(touched) {
                    visit(Contact::between(crossing, viewer, look, &others[index as usize]));
                }
            }
        }
    }

    /// The border of each pair of groups that touch, in ascending order, as `group_of` sorts the
    /// components into groups. Only contacts with a wanted component count. With 8-connectivity, a
    /// pair that touches only at corners has a border of length 0.
    pub(crate) fn borders(
        &self,
        is_wanted: impl Fn(u32) -> bool + Sync,
        group_of: impl Fn(u32) -> u32 + Sync,
    ) -> Vec<SharedBorder> {
        let add = |lengths: &mut FxHashMap<[u32; 2], u64>, contact: Contact| {
            let [a, b] = contact.components.map(&group_of);
            if a != b && contact.components.into_iter().any(&is_wanted) {
                *lengths.entry([a.min(b), a.max(b)]).or_default() += u64::from(contact.length);
            }
        };
        let mut borders = Vec::new();
        let border = |(groups, length)| SharedBorder { groups, length };
        self.fold_contacts(&is_wanted, add, |part| borders.extend(part.into_iter().map(border)));

        // A pair may occur in many batches. Sorting brings its parts together, to be summed.
        borders.par_sort_unstable();
        borders.dedup_by(|next, kept| {
            let is_same_pair = next.groups == kept.groups;
            kept.length += if is_same_pair { next.length } else { 0 };
            is_same_pair
        });
        borders
    }
}

impl Contact {
    /// The contact at the points where the pixels of `viewer` take a look and see `other`.
    #[inline(always)]
    fn between(crossing: &Crossing, viewer: &Plane, look: Look, other: &Plane) -> Self {
        let points = viewer.points & other.points;
        // The lowest bit is the first in the scan. The pixel that looks is SE of its point, and so
        // has the same x and y, but one that looks NE is SW of it.
        let [column, row] = brick::position(points.trailing_zeros());
        let x = crossing.x + column - u32::from(look == Look::NorthEast);
        let y = crossing.y + row;
        // Two blocks share the whole side of the smaller. No crossing lies within that side, so it
        // is counted once, at its north or west end.
        let scale = viewer.scale.min(other.scale);
        Self {
            components: [viewer.component, other.component],
            length: u32::from(look.crosses_side()) * points.count_ones() * scale,
            scan_time: scan_time(x, y, look),
        }
    }
}
