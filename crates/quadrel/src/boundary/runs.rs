//! Run lengths down the columns of a frame, which is how COCO stores a mask.
//!
//! A pixel's *place* here is x × height + y:
//!
//! ```text
//!   0  3  6        .  #  .
//!   1  4  7        .  #  .        has the runs 2, 3, 4
//!   2  5  8        #  .  .
//! ```

use std::ops::Range;

use super::fill::odd_ones;
use crate::linear::Entry;
use crate::{Error, Frame, Region};

impl Region {
    /// The region of runs that are white and black by turns, and go down each column from west to
    /// east. The first is white, and may be empty. Together they must cover the frame.
    ///
    /// Time follows the number of runs and the size of the result.
    ///
    /// ```
    /// # use quadrel::{Frame, Region};
    /// let region = Region::from_column_runs(Frame::new(2, 2)?, [1, 2, 1])?;
    /// assert_eq!(region.to_string(), "1 2");
    /// assert!(region.column_runs().eq([1, 2, 1]));
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::SampleCount`] unless the lengths add up to the frame's area, and
    /// [`Error::TooIntricate`] if the result is too much for one tree.
    pub fn from_column_runs(
        frame: Frame,
        lengths: impl IntoIterator<Item = u64>,
    ) -> Result<Self, Error> {
        let height = u64::from(frame.height());
        let mut corners = Vec::new();
        let mut end = 0u64;
        for (index, length) in lengths.into_iter().enumerate() {
            let start = end;
            end = start.saturating_add(length);
            let is_black = index % 2 == 1;
            if is_black && end <= frame.area() {
                // A run is the pixels before its end less those before its start. The pixels before
                // a place are whole columns and the head of one more. Two of that shape's six
                // corners are on the frame's west side for any place, so they cancel.
                for place in [start, end] {
                    let x = (place / height) as u32;
                    let y = (place % height) as u32;
                    corners.extend([[x, y], [x + 1, y], [x + 1, 0], [x, frame.height()]]);
                }
            }
        }
        if end != frame.area() {
            return Err(Error::SampleCount { expected: frame.area(), found: end });
        }
        Self::from_corners(frame, &corners)
    }

    /// Undoes [`from_column_runs`](Self::from_column_runs). Only the first run can be empty.
    pub fn column_runs(&self) -> impl Iterator<Item = u64> + use<> {
        let height = self.frame().height();
        let area = self.frame().area();
        let changes = bands(self.corners()).flat_map(move |band| band.changes(height));
        run_lengths(changes.filter(move |&place| place < area).chain([area]))
    }

    /// The corners that [`from_corners`](Self::from_corners) would make it from, by x and then y.
    fn corners(&self) -> Vec<[u32; 2]> {
        let rects = self.tree().entries().flat_map(Entry::rects);
        let corners = rects.flat_map(|rect| {
            let end_x = rect.x + rect.width;
            let end_y = rect.y + rect.height;
            [[rect.x, rect.y], [rect.x, end_y], [end_x, rect.y], [end_x, end_y]]
        });
        odd_ones(corners.collect())
    }
}

/// Neighbouring columns that are alike.
struct Band {
    columns: Range<u32>,
    /// The rows at which each turns black and white again, by turns.
    rows: Vec<u32>,
}

/// The bands between each column of corners and the next, from west to east.
fn bands(corners: Vec<[u32; 2]>) -> impl Iterator<Item = Band> {
    let mut corners = corners.into_iter().peekable();
    let mut rows = Vec::new();
    std::iter::from_fn(move || {
        // Each corner in this column starts a change of colour at its row, or ends one.
        let [x, _] = *corners.peek()?;
        while let Some([_, y]) = corners.next_if(|&[corner_x, _]| corner_x == x) {
            rows.push(y);
        }
        rows = odd_ones(std::mem::take(&mut rows));
        let [next_x, _] = *corners.peek()?;
        Some(Band { columns: x..next_x, rows: rows.clone() })
    })
}

impl Band {
    /// The places at which its columns change colour, in order.
    fn changes(self, height: u32) -> impl Iterator<Item = u64> {
        let column_start = move |x: u32| u64::from(x) * u64::from(height);
        let Self { mut columns, rows } = self;
        // A band that is all white or all black must not cost a step for each column.
        let offsets = match rows[..] {
            [] => {
                columns = 0..0;
                Vec::new()
            }
            [0, end] if end == height => {
                let area = columns.len() as u64 * u64::from(height);
                columns.end = columns.start + 1;
                vec![0, area]
            }
            _ => rows.into_iter().map(u64::from).collect(),
        };
        columns.flat_map(move |x| {
            offsets.clone().into_iter().map(move |offset| column_start(x) + offset)
        })
    }
}

/// The lengths of the runs that end at these places.
fn run_lengths(ends: impl Iterator<Item = u64>) -> impl Iterator<Item = u64> {
    let mut ends = ends.peekable();
    let mut start = 0;
    std::iter::from_fn(move || {
        loop {
            // A place that comes twice is no end: a run goes on from the foot of one column to the
            // head of the next.
            let end = ends.next()?;
            if ends.next_if_eq(&end).is_none() {
                let length = end - start;
                start = end;
                return Some(length);
            }
        }
    })
}
