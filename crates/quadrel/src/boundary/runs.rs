//! Run lengths down the columns of a frame, which is how COCO stores a mask.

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
    pub fn from_column_runs(
        frame: Frame,
        lengths: impl IntoIterator<Item = u64>,
    ) -> Result<Self, Error> {
        let (mut corners, mut ends) = (Vec::new(), [0u64; 2]);
        let height = u64::from(frame.height());
        for (index, length) in lengths.into_iter().enumerate() {
            ends = [ends[1], ends[1].saturating_add(length)];
            if index % 2 == 1 && ends[1] <= frame.area() {
                for [x, y] in ends.map(|end| [end / height, end % height].map(|at| at as u32)) {
                    // The pixels before an end are whole columns, and the head of one more.
                    corners.extend([[x, y], [x + 1, y], [x + 1, 0], [x, frame.height()]]);
                }
            }
        }
        if ends[1] != frame.area() {
            return Err(Error::SampleCount { expected: frame.area(), found: ends[1] });
        }
        Self::from_corners(frame, &corners)
    }

    /// Undoes [`from_column_runs`](Self::from_column_runs). Only the first run can be empty.
    pub fn column_runs(&self) -> impl Iterator<Item = u64> + use<> {
        let (height, area) = (self.frame().height(), self.frame().area());
        let rects = self.tree().entries().flat_map(Entry::rects);
        let corners = rects.flat_map(|rect| {
            let (end_x, end_y) = (rect.x + rect.width, rect.y + rect.height);
            [[rect.x, rect.y], [rect.x, end_y], [end_x, rect.y], [end_x, end_y]]
        });
        let mut corners = odd_ones(corners.collect()).into_iter().peekable();
        // Between one column of corners and the next, each column changes colour at the same rows.
        let mut rows = Vec::new();
        let stretches = std::iter::from_fn(move || {
            let [x, _] = *corners.peek()?;
            rows.extend(std::iter::from_fn(|| corners.next_if(|c| c[0] == x)).map(|c| c[1]));
            rows = odd_ones(std::mem::take(&mut rows));
            Some((x..corners.peek()?[0], rows.clone()))
        });
        let changes = stretches.flat_map(move |(columns, rows)| {
            let start = move |x: u32| u64::from(x) * u64::from(height);
            let (columns, offsets) = match rows[..] {
                [] => (0..0, Vec::new()),
                [0, end] if end == height => {
                    (columns.start..columns.start + 1, vec![0, start(columns.len() as u32)])
                }
                _ => (columns, rows.into_iter().map(u64::from).collect()),
            };
            columns.flat_map(move |x| offsets.clone().into_iter().map(move |k| start(x) + k))
        });
        let mut ends = changes.filter(move |&at| at < area).chain([area]).peekable();
        let mut done = 0;
        std::iter::from_fn(move || {
            loop {
                // A run may go on from the foot of one column to the head of the next.
                let end = ends.next()?;
                if ends.next_if_eq(&end).is_none() {
                    return Some(end - std::mem::replace(&mut done, end));
                }
            }
        })
    }
}
