//! Grows each value over the pixels that are nearer to it than to any other.
//!
//! The descent keeps for each block the rectangles that may be the nearest to one of its pixels. It
//! ends where none is left, or where all are of one value and cover the block.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fearless_simd::{Level, dispatch};

use super::metric::least_squared_lead;
use super::plane_rect::{PlaneRect, X, Y};
use crate::linear::{Entry, Tree, cover};
use crate::{Block, Error, LabelMap, Shape, Value, brick};

/// The quarters of a block above this level are worth a thread each.
const SHARED_LEVEL: u8 = 7;

/// About the most that an entry of the result takes on its way into the tree.
const ENTRY_BYTES: u64 = 96;

/// What a site takes, with its place in the lists of the descent.
const SITE_BYTES: u64 = size_of::<Site>() as u64 + 24;

/// Pixels of one label.
struct Site {
    rect: PlaneRect,
    label: u32,
}

struct Expansion<'a> {
    tree: &'a Tree,
    sites: Vec<Site>,
    /// The greatest squared distance that is reached.
    reach: i64,
    /// How many entries have been made, and how many there is room for.
    made: AtomicU64,
    room: u64,
}

impl LabelMap {
    /// Grows the values that are not 0 over the pixels that are 0 or absent.
    ///
    /// Each such pixel takes the value of the nearest one, if the two centres are at most `radius`
    /// apart. A tie goes to the lowest value. Time follows the boundaries of the result.
    ///
    /// ```
    /// # use quadrel::{Frame, LabelMap};
    /// let frame = Frame::new(7, 1)?;
    /// let cells = LabelMap::from_samples(frame, &[8, 0, 0, 0, 3, 0, 0], None)?;
    /// assert_eq!(cells.expand(2.0)?, LabelMap::from_samples(frame, &[8, 8, 3, 3, 3, 3, 3], None)?);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Distance`] if the radius is negative or NaN, and [`Error::TooIntricate`] if the
    /// result is too much for one tree.
    pub fn expand(&self, radius: f64) -> Result<Self, Error> {
        self.expand_within(radius, u64::MAX)
    }

    /// The same, but it fails with [`Error::MemoryLimit`] before it needs more than these bytes.
    #[doc(hidden)]
    pub fn expand_within(&self, radius: f64, memory_limit: u64) -> Result<Self, Error> {
        if radius.is_nan() || radius < 0.0 {
            return Err(Error::Distance { distance: radius });
        }
        let tree = self.tree();
        let too_much = || Error::MemoryLimit { limit: memory_limit };
        let objects = || tree.entries().filter(|entry| self.values()[entry.label as usize] != 0);
        let site_count = objects().flat_map(Entry::rects).count();
        let free = memory_limit.checked_sub(site_count as u64 * SITE_BYTES).ok_or_else(too_much)?;
        let all = Vec::from_iter(0..u32::try_from(site_count).map_err(|_| Error::TooIntricate)?);
        let mut sites = Vec::with_capacity(site_count);
        for entry in objects() {
            sites.extend(entry.rects().map(|rect| Site { rect: rect.into(), label: entry.label }));
        }
        let reach = match Shape::disk(radius) {
            Shape::DiskOfSquaredRadius(square) => square,
            whole => u64::from(whole.radius()).pow(2),
        };
        let reach = reach.try_into().unwrap_or(i64::MAX - 1);
        let expansion = Expansion { tree, sites, reach, made: 0.into(), room: free / ENTRY_BYTES };

        let mut entries = Vec::new();
        expansion.descend(tree.root(), &all, &mut entries);
        if expansion.made.into_inner() > expansion.room {
            return Err(too_much());
        }
        let values: Vec<Option<Value>> = self.values().iter().copied().map(Some).collect();
        let grown = Self::from_entries(self.frame(), entries, &values)?;
        // Zeros that were not reached stay.
        if self.values().contains(&0) { self.overlay(&grown) } else { Ok(grown) }
    }
}

#[inline(always)]
fn square([dx, dy]: [i64; 2]) -> i64 {
    dx * dx + dy * dy
}

impl Expansion<'_> {
    /// Appends the entries of a block, in which no site but these can be the nearest.
    fn descend(&self, block: Block, indices: &[u32], out: &mut Vec<Entry>) {
        let Some(rect) = block.rect().intersection(self.tree.frame().rect()) else { return };
        let area = PlaneRect::from(rect);
        let indices = self.narrow(indices, &area);
        let sites = || indices.iter().map(|&index| &self.sites[index as usize]);
        let Some(&Site { label, .. }) = sites().next() else { return };
        if self.made.load(Relaxed) > self.room {
            return;
        }
        let count_before = out.len();
        if sites().all(|site| site.label == label)
            && sites().any(|site| square(site.rect.greatest_gap(&area)) <= self.reach)
        {
            cover(block, rect, &mut |block, mask| out.push(Entry { block, mask, label }));
        } else if block.level() == brick::LEVEL {
            dispatch!(Level::new(), _ => self.fill_brick(block, &area, sites(), out));
        } else {
            return self.divide(block, &indices, out);
        }
        self.made.fetch_add((out.len() - count_before) as u64, Relaxed);
    }

    fn divide(&self, block: Block, indices: &[u32], out: &mut Vec<Entry>) {
        let Some(quarters) = block.children() else { return };
        let descend = |quarters: &[Block], out: &mut Vec<Entry>| {
            for &quarter in quarters {
                self.descend(quarter, indices, out);
            }
        };
        if block.level() <= SHARED_LEVEL {
            return descend(&quarters, out);
        }
        let mut southern = Vec::new();
        rayon::join(|| descend(&quarters[..2], out), || descend(&quarters[2..], &mut southern));
        out.append(&mut southern);
    }

    /// Those of some sites that may win a pixel of `area`. They are measured against the *favourite*,
    /// which is nearest to the middle.
    fn narrow(&self, indices: &[u32], area: &PlaneRect) -> Vec<u32> {
        let site = |index: u32| &self.sites[index as usize];
        let mut near = Vec::from_iter(
            indices
                .iter()
                .copied()
                .filter(|&index| square(site(index).rect.least_gap(area)) <= self.reach),
        );
        let middle = area.middle();
        let from_middle =
            |&index: &u32| square([X, Y].map(|axis| site(index).rect.gap(axis, middle[axis])));
        let Some(favorite) = near.iter().copied().min_by_key(from_middle) else { return near };
        let rival = site(favorite).rect.nearest_pixel(middle);
        let at_worst = square(site(favorite).rect.greatest_gap(area));
        near.retain(|&index| {
            let Site { rect, label } = site(index);
            // Distances are whole when squared, so a site that wins ties may be behind by under 1.
            let allowance = i64::from(*label < site(favorite).label);
            index == favorite
                || (square(rect.least_gap(area)) - at_worst < allowance
                    && least_squared_lead(rect, rival, area) < allowance.into())
        });
        near
    }

    /// Tries each site at each pixel of a brick. `area` is the brick's part of the frame.
    #[inline(always)]
    fn fill_brick<'a>(
        &self,
        block: Block,
        area: &PlaneRect,
        sites: impl Iterator<Item = &'a Site>,
        out: &mut Vec<Entry>,
    ) {
        const NONE: i64 = i64::MAX;
        let mut least = [self.reach; 64];
        let mut labels = [NONE; 64];
        for site in sites {
            let label = i64::from(site.label);
            let [across, down] = [X, Y].map(|axis| {
                std::array::from_fn::<_, 8, _>(|step| {
                    site.rect.gap(axis, area.min[axis] + step as i64).pow(2)
                })
            });
            // This has no branch, so that it can be done in vectors.
            for bit in 0..64 {
                let squared = across[bit % 8] + down[bit / 8];
                let wins = (squared < least[bit]) | (squared == least[bit]) & (label < labels[bit]);
                least[bit] = if wins { squared } else { least[bit] };
                labels[bit] = if wins { label } else { labels[bit] };
            }
        }
        let [width, height] = [X, Y].map(|axis| (area.max[axis] - area.min[axis]) as u32 + 1);
        let mut rest = brick::rectangle(0..width, 0..height);
        while rest != 0 {
            let label = labels[rest.trailing_zeros() as usize];
            let mask =
                (0..64).fold(0, |mask, bit| mask | u64::from(labels[bit] == label) << bit) & rest;
            if label != NONE {
                out.push(Entry { block, mask, label: label as u32 });
            }
            rest ^= mask;
        }
    }
}
