//! The line between two rectangles that are being joined.

use std::ops::Range;

use super::Site;
use super::sides::{Axis, Run};
use crate::Value;
use crate::neighbors::{Look, scan_time};

/// What lies on both sides of a line.
pub struct Seam {
    /// The axis along which one rectangle follows the other. The seam lies across it.
    pub(super) axis: Axis,
    /// The first column or row of the second rectangle.
    pub(super) position: u32,
    pub(super) joins_corners: bool,
    /// All of its length, in order. A stretch ends wherever a run does.
    pub(super) stretches: Vec<Stretch>,
}

/// A fragment at a seam.
#[derive(Clone, Copy)]
pub(super) struct Touch {
    pub fragment: u32,
    pub value: Value,
}

pub(super) struct Stretch {
    pub span: Range<u32>,
    /// Before the seam and after it. Absent pixels are `None`.
    pub sides: [Option<Touch>; 2],
}

impl Stretch {
    pub(super) fn values(&self) -> [Option<Value>; 2] {
        self.sides.map(|side| side.map(|touch| touch.value))
    }

    /// Whether one component lies on both sides.
    pub(super) fn is_shared(&self) -> bool {
        matches!(self.values(), [Some(before), Some(after)] if before == after)
    }
}

/// Two fragments that touch across a seam.
pub(super) struct Contact {
    pub sides: [Touch; 2],
    /// The unit edges that they share there. A corner has none.
    pub length: u32,
    /// When a row-major scan meets it.
    pub scan_time: u64,
}

impl Contact {
    pub(super) fn is_of_one_value(&self) -> bool {
        self.sides[0].value == self.sides[1].value
    }
}

impl Seam {
    /// The seam at the end of `site`, from the runs before it and after it.
    pub(super) fn new(
        site: Site,
        axis: Axis,
        joins_corners: bool,
        runs: [Vec<Run>; 2],
        values: &[Value],
    ) -> Self {
        let mut runs = runs.map(|runs| runs.into_iter().peekable());
        let mut rest = axis.other().span(site.rect());
        let mut stretches = Vec::new();
        while !rest.is_empty() {
            let mut end = rest.end;
            let sides = runs.each_mut().map(|runs| {
                runs.next_if(|run| run.end <= rest.start);
                let run = runs.peek()?;
                let has_begun = run.start <= rest.start;
                end = end.min(if has_begun { run.end } else { run.start });
                let value = values[run.fragment as usize];
                has_begun.then_some(Touch { fragment: run.fragment, value })
            });
            stretches.push(Stretch { span: rest.start..end, sides });
            rest.start = end;
        }
        Self { axis, position: site.end[axis as usize], joins_corners, stretches }
    }

    /// The pixel corner at a place along it.
    pub(super) fn point(&self, along: u32) -> [u32; 2] {
        match self.axis {
            Axis::X => [self.position, along],
            Axis::Y => [along, self.position],
        }
    }

    /// All contacts: across sides, and across corners if those join. A corner at an end of the seam
    /// is met in a later join, whose seam runs on past it.
    pub(super) fn contacts(&self) -> impl Iterator<Item = Contact> {
        let across_sides = self.stretches.iter().filter_map(|stretch| {
            let [x, y] = self.point(stretch.span.start);
            let look = match self.axis {
                Axis::X => Look::West,
                Axis::Y => Look::North,
            };
            Some(Contact {
                sides: [stretch.sides[0]?, stretch.sides[1]?],
                length: stretch.span.len() as u32,
                scan_time: scan_time(x, y, look),
            })
        });
        let pairs = self.stretches.windows(2).filter(|_| self.joins_corners);
        let across_corners = pairs.flat_map(|pair| {
            let [x, y] = self.point(pair[1].span.start);
            let falling = (pair[0].sides[0], pair[1].sides[1], scan_time(x, y, Look::NorthWest));
            let rising = (pair[1].sides[0], pair[0].sides[1], scan_time(x - 1, y, Look::NorthEast));
            [falling, rising].into_iter().filter_map(|(before, after, scan_time)| {
                Some(Contact { sides: [before?, after?], length: 0, scan_time })
            })
        });
        across_sides.chain(across_corners)
    }
}

impl std::fmt::Debug for Seam {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Seam").field("position", &self.position).finish_non_exhaustive()
    }
}
