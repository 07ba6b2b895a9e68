//! The sums from which components and classes take their measurements.

use serde::{Deserialize, Serialize};

use crate::{Rect, brick};

/// Exact sums over a set of pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub area: u64,
    pub perimeter: u64,
    /// Components less holes.
    pub euler: i64,
    /// Twice the sums of x and of y over the pixels' centres. Doubling keeps them whole.
    pub(super) moments: [u128; 2],
    /// The first column and row.
    pub(super) min: [u32; 2],
    /// One past the last column and row.
    pub(super) end: [u32; 2],
}

impl Tally {
    /// The tally of no pixels, which changes nothing when it is added.
    pub(super) const EMPTY: Self =
        Self { area: 0, perimeter: 0, euler: 0, moments: [0; 2], min: [u32::MAX; 2], end: [0; 2] };

    /// The tally of one piece by itself, in a block with this NW pixel and side.
    #[inline(always)]
    pub(super) fn of_piece(origin: [u32; 2], side: u32, mask: u64) -> Self {
        // A large block is a full brick whose bits are squares `scale` pixels across.
        let scale = side / 8;
        let count = mask.count_ones();
        let bit_area = u64::from(scale).pow(2);
        let area = u64::from(count) * bit_area;

        // The square in column c has its centre (c + ½) × scale from the origin, and weighs
        // `bit_area`. Twice the sum of those distances is (2 Σc + count) × scale.
        let moment = |origin: u32, coordinate_sum: u32| {
            let from_origin = u64::from(2 * coordinate_sum + count) * u64::from(scale);
            u128::from(area) * u128::from(2 * u64::from(origin))
                + u128::from(from_origin) * u128::from(bit_area)
        };
        let [x, y] = origin;
        let [column_sum, row_sum] = brick::coordinate_sums(mask);
        let [columns, rows] = brick::extent(mask);
        Self {
            area,
            perimeter: u64::from(brick::perimeter(mask)) * u64::from(scale),
            euler: brick::euler(mask).into(),
            moments: [moment(x, column_sum), moment(y, row_sum)],
            // A large block's columns and rows start at 0, which needs no scaling.
            min: [x + columns.start, y + rows.start],
            end: [x + columns.end * scale, y + rows.end * scale],
        }
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, other: &Self) {
        self.area += other.area;
        // One piece may bring a negative share of the perimeter.
        self.perimeter = self.perimeter.wrapping_add(other.perimeter);
        self.euler += other.euler;
        for axis in 0..2 {
            self.moments[axis] += other.moments[axis];
            self.min[axis] = self.min[axis].min(other.min[axis]);
            self.end[axis] = self.end[axis].max(other.end[axis]);
        }
    }

    /// Moves its pixels east and south.
    #[inline]
    pub(crate) fn shift(&mut self, by: [u32; 2]) {
        for (axis, by) in by.into_iter().enumerate() {
            self.moments[axis] += u128::from(self.area) * u128::from(2 * u64::from(by));
            self.min[axis] += by;
            self.end[axis] += by;
        }
    }

    #[inline]
    pub(super) fn centroid(&self) -> [f64; 2] {
        // Turning 128 bits into a float is a slow call, which few sums need.
        let float = |moment: u128| {
            i64::try_from(moment).map_or_else(|_| wide_to_float(moment), |small| small as f64)
        };
        self.moments.map(|moment| float(moment) / (2.0 * self.area as f64))
    }

    #[inline]
    pub(super) fn bounds(&self) -> Rect {
        let [x, y] = self.min;
        let [end_x, end_y] = self.end;
        Rect::new(x, y, end_x - x, end_y - y)
    }
}

#[cold]
#[inline(never)]
fn wide_to_float(number: u128) -> f64 {
    number as f64
}

/// Gives a type with `value` and `tally` fields the measurements that all such types share.
macro_rules! measurements {
    ($type:ty) => {
        impl $type {
            /// The value of its pixels.
            pub fn value(&self) -> $crate::Value {
                self.value
            }

            /// The number of its pixels.
            pub fn area(&self) -> u64 {
                self.tally.area
            }

            /// The number of unit edges between it and other values, absent pixels or the border.
            pub fn perimeter(&self) -> u64 {
                self.tally.perimeter
            }

            /// The mean of its pixels' centres, as `[x, y]`. Pixel (0, 0) has its centre at 0.5.
            #[inline]
            pub fn centroid(&self) -> [f64; 2] {
                self.tally.centroid()
            }

            /// The smallest rectangle that holds it.
            #[inline]
            pub fn bounds(&self) -> $crate::Rect {
                self.tally.bounds()
            }
        }
    };
}

pub(super) use measurements;
