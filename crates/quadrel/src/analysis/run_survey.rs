//! Measures the components of a map that is busy throughout, by its `runs`.
//!
//! Such a map has several pieces in every brick, and its tree skips nothing. A run costs far less
//! than a piece, and runs give the components in their final order, with no sort.
//!
//! The map is worked on in *bands* of rows, each of which gives *parts* of components. The two rows
//! at a seam between bands then tell which parts are one.

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::runs::{Edge, Runs};
use super::{Component, Tally};
use crate::linear::Entry;
use crate::neighbors::UnionFind;
use crate::pipeline::for_each_in_order;
use crate::{Connectivity, LabelMap, Rect, brick};

/// A band's runs should stay in the cache, and the rows at its seams are worked on twice.
const BAND_ROWS: u32 = 32;

/// In a frame of fewer pixels than this, even a perimeter fits in 32 bits.
const MAX_AREA: u64 = 1 << 30;

/// A map's components, as [`Survey`](super::Survey) finds them.
pub struct RunSurvey<'a> {
    map: &'a LabelMap,
    /// Band after band. The first part of a component has the sums of all its parts.
    parts: Vec<Part>,
    /// By component, its first part.
    firsts: Vec<u32>,
}

/// The sums over some runs. It is a [`Tally`] of little more than half the size.
#[derive(Clone, Copy)]
struct Part {
    /// The map's label plus 1.
    sample: u8,
    area: u32,
    perimeter: u32,
    euler: i32,
    moments: [u64; 2],
    min: [u32; 2],
    end: [u32; 2],
}

#[derive(Clone, Copy, Default)]
struct Run {
    start: u32,
    end: u32,
    /// How many runs it touches in the row before, and along how many unit edges.
    contacts: u32,
    shared: u32,
}

struct Band {
    parts: Vec<Part>,
    first_row: Rim,
    last_row: Rim,
}

/// A row at a seam.
struct Rim {
    samples: Vec<u8>,
    /// The part of each of its runs.
    parts: Vec<u32>,
}

impl<'a> RunSurvey<'a> {
    /// The survey of a map, if runs are the quicker way: about a piece for every two bricks.
    pub fn if_busy(map: &'a LabelMap, connectivity: Connectivity) -> Option<Self> {
        let is_busy = 128 * map.tree().piece_bound() as u64 >= map.frame().area();
        is_busy.then(|| Self::new(map, connectivity)).flatten()
    }

    /// `None` if the map is too large, or its labels do not fit in a byte.
    pub fn new(map: &'a LabelMap, connectivity: Connectivity) -> Option<Self> {
        if map.frame().area() >= MAX_AREA || map.values().len() > u8::MAX.into() {
            return None;
        }
        let mut parts: Vec<Part> = Vec::with_capacity(map.tree().piece_bound());
        let mut seams: Vec<[u32; 2]> = Vec::new();
        let mut north: Option<Rim> = None;
        for_each_in_order(
            map.frame().height().div_ceil(BAND_ROWS) as usize,
            |index| Band::new(map, index as u32 * BAND_ROWS, connectivity),
            |mut band| {
                for part in band.first_row.parts.iter_mut().chain(&mut band.last_row.parts) {
                    *part += parts.len() as u32;
                }
                parts.extend(band.parts);
                if let Some(north) = north.replace(band.last_row) {
                    seams.extend(sew(&north, &band.first_row, connectivity, &mut parts));
                }
            },
        );

        let sets = UnionFind::new(parts.len());
        seams.into_par_iter().with_min_len(4096).for_each(|[a, b]| sets.join(a, b));
        let mut firsts = Vec::with_capacity(parts.len());
        for index in 0..parts.len() as u32 {
            match sets.find(index) {
                first if first == index => firsts.push(index),
                first => {
                    let part = parts[index as usize];
                    parts[first as usize].add(&part);
                }
            }
        }
        Some(Self { map, parts, firsts })
    }

    /// The number of components.
    pub fn count(&self) -> usize {
        self.firsts.len()
    }

    /// One of them. It panics unless `index` is below [`count`](Self::count).
    #[inline]
    pub fn component(&self, index: usize) -> Component {
        let part = &self.parts[self.firsts[index] as usize];
        let tally = Tally {
            area: part.area.into(),
            perimeter: part.perimeter.into(),
            euler: part.euler.into(),
            moments: part.moments.map(u128::from),
            min: part.min,
            end: part.end,
        };
        Component { value: self.map.values()[usize::from(part.sample) - 1], tally }
    }

    /// All of them.
    pub fn components(&self) -> Vec<Component> {
        let indices = (0..self.count()).into_par_iter().with_min_len(4096);
        indices.map(|index| self.component(index)).collect()
    }
}

impl Band {
    /// The band that starts at row `top`.
    fn new(map: &LabelMap, top: u32, connectivity: Connectivity) -> Self {
        let rows = BAND_ROWS.min(map.frame().height() - top) as usize;
        let width = map.frame().width().next_multiple_of(8) as usize;
        let painted = paint(map, top);
        let samples: &[u8] = &bytemuck::cast_slice(&painted)[..rows * width];
        let found = Runs::find(samples, width, Some(0));
        let sets = UnionFind::new(found.len());
        let runs = measure_runs(&found, rows, connectivity, |run, north| sets.join(run, north));

        let sets = sets.into_sets();
        let mut parts = vec![Part::EMPTY; sets.count];
        for (y, row) in samples.chunks(width).enumerate() {
            for (run, &set) in runs[found.in_row(y)].iter().zip(&sets.set_of[found.in_row(y)]) {
                let part = &mut parts[set as usize];
                part.sample = row[run.start as usize];
                part.add(&run.as_part(top + y as u32));
            }
        }
        let rim = |y: usize| Rim {
            samples: samples[y * width..][..width].to_vec(),
            parts: sets.set_of[found.in_row(y)].to_vec(),
        };
        Self { parts, first_row: rim(0), last_row: rim(rows - 1) }
    }
}

/// Finds where each run lies and what it touches to the north, and shows `join` each such pair.
fn measure_runs(
    found: &Runs<'_, u8>,
    rows: usize,
    connectivity: Connectivity,
    mut join: impl FnMut(u32, u32),
) -> Vec<Run> {
    let mut runs = vec![Run::default(); found.len()];
    // The levels above the baseline bring the bit-counting instructions.
    dispatch!(Level::new(), _ => for y in 0..rows {
        found.for_each_edge(y, |run, edge, x| match edge {
            Edge::Start => runs[run].start = x,
            Edge::End => runs[run].end = x,
        });
        if y > 0 {
            found.for_each_pair(y, connectivity, #[inline(always)] |run, north| {
                let other = runs[north as usize];
                runs[run as usize].touch(other);
                join(run, north);
            });
        }
    });
    runs
}

/// Corrects the parts south of a seam for what they touch across it, and returns those pairs.
fn sew(north: &Rim, south: &Rim, connectivity: Connectivity, parts: &mut [Part]) -> Vec<[u32; 2]> {
    let samples = [&north.samples[..], &south.samples].concat();
    let found = Runs::find(&samples, north.samples.len(), Some(0));
    let part_of_run = [&north.parts[..], &south.parts].concat();
    let mut pairs = Vec::new();
    let join = |a: u32, b: u32| pairs.push([a, b].map(|run| part_of_run[run as usize]));
    let runs = measure_runs(&found, 2, connectivity, join);
    for (run, &part) in runs[found.in_row(1)].iter().zip(&south.parts) {
        parts[part as usize].perimeter -= 2 * run.shared;
        parts[part as usize].euler -= run.contacts as i32;
    }
    pairs
}

/// A byte for each pixel of a band: 0 if it is absent, and else its label plus 1. A word is one
/// row of a brick.
fn paint(map: &LabelMap, top: u32) -> Vec<u64> {
    let across = map.frame().width().div_ceil(8) as usize;
    let mut words = vec![0; across * BAND_ROWS as usize];
    let band = Rect::new(0, top, 8 * across as u32, BAND_ROWS);
    let mut paint_brick = |x: u32, y: u32, entry: Entry| {
        let samples = u64::from_ne_bytes([entry.label as u8 + 1; 8]);
        let first = (y - top) as usize * across + x as usize / 8;
        for (index, row) in entry.mask.to_le_bytes().into_iter().enumerate() {
            words[first + index * across] |= BYTES_OF_BITS[usize::from(row)] & samples;
        }
    };
    let Some(all) = map.tree().subtree() else { return words };
    all.visit(band, |subtree| {
        for entry in subtree.entries() {
            if entry.mask != brick::FULL {
                let y = entry.block.y();
                if y / BAND_ROWS == top / BAND_ROWS {
                    paint_brick(entry.block.x(), y, entry);
                }
            } else if let Some(part) = entry.block.rect().intersection(band) {
                for y in (part.y..part.y + part.height).step_by(8) {
                    for x in (part.x..part.x + part.width).step_by(8) {
                        paint_brick(x, y, entry);
                    }
                }
            }
        }
    });
    words
}

/// By 8 bits, the word whose byte k is full if bit k is set.
static BYTES_OF_BITS: [u64; 256] = {
    let mut words = [0; 256];
    let mut bits: usize = 1;
    while bits < 256 {
        let lowest = (0xff_u64 << (8 * bits.trailing_zeros())).to_le();
        words[bits] = words[bits & (bits - 1)] | lowest;
        bits += 1;
    }
    words
};

impl Run {
    #[inline(always)]
    fn touch(&mut self, north: Self) {
        self.contacts += 1;
        // Runs that meet at a corner share nothing.
        self.shared += self.end.min(north.end) - self.start.max(north.start);
    }

    /// What it adds to its component. An Euler number is runs less pairs of them that touch.
    #[inline(always)]
    fn as_part(self, y: u32) -> Part {
        let length = self.end - self.start;
        Part {
            sample: 0,
            area: length,
            perimeter: 2 * (1 + length - self.shared),
            euler: 1 - self.contacts as i32,
            moments: [self.start + self.end, 2 * y + 1]
                .map(|twice| u64::from(twice) * u64::from(length)),
            min: [self.start, y],
            end: [self.end, y + 1],
        }
    }
}

impl Part {
    const EMPTY: Self = Self {
        sample: 0,
        area: 0,
        perimeter: 0,
        euler: 0,
        moments: [0; 2],
        min: [u32::MAX; 2],
        end: [0; 2],
    };

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        self.area += other.area;
        self.perimeter += other.perimeter;
        self.euler += other.euler;
        for axis in 0..2 {
            self.moments[axis] += other.moments[axis];
            self.min[axis] = self.min[axis].min(other.min[axis]);
            self.end[axis] = self.end[axis].max(other.end[axis]);
        }
    }
}

impl std::fmt::Debug for RunSurvey<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RunSurvey").field("count", &self.count()).finish_non_exhaustive()
    }
}
