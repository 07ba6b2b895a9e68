//! How well two label maps agree.

use std::collections::BTreeMap;

use crate::{Error, LabelMap, Value};

/// How the pixels of one value in two maps overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agreement {
    /// The value.
    pub value: Value,
    /// The number of its pixels in each map.
    pub areas: [u64; 2],
    /// The number of pixels that have it in both.
    pub intersection: u64,
}

impl Agreement {
    /// Intersection over union, or the Jaccard index.
    pub fn iou(&self) -> f64 {
        self.intersection as f64 / (self.areas[0] + self.areas[1] - self.intersection) as f64
    }

    /// The Dice coefficient.
    pub fn dice(&self) -> f64 {
        2.0 * self.intersection as f64 / (self.areas[0] + self.areas[1]) as f64
    }
}

impl LabelMap {
    /// The agreement on each value of either map, in ascending order.
    ///
    /// Fails with [`Error::FrameMismatch`] unless the frames are equal.
    ///
    /// ```
    /// # use quadrel::{Frame, LabelMap};
    /// let row = |values: [u8; 3]| LabelMap::from_samples(Frame::new(3, 1)?, &values, None);
    /// assert_eq!(row([1, 1, 2])?.compare(&row([1, 2, 2])?)?[0].iou(), 0.5);
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    pub fn compare(&self, other: &Self) -> Result<Vec<Agreement>, Error> {
        let empty = |&value: &Value| Agreement { value, areas: [0; 2], intersection: 0 };
        let mut rows: BTreeMap<Value, Agreement> = BTreeMap::new();
        for ([value, other_value], area) in self.crosstab(other)? {
            if value == other_value {
                rows.entry(value).or_insert_with_key(empty).intersection = area;
            }
        }
        for (side, map) in [self, other].into_iter().enumerate() {
            for (&value, area) in map.values().iter().zip(map.areas()) {
                rows.entry(value).or_insert_with_key(empty).areas[side] = area;
            }
        }
        Ok(rows.into_values().collect())
    }
}
