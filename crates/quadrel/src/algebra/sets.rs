//! Set operations on two regions.

use std::ops::{BitAnd, BitOr, BitXor, Not, Sub};

use super::combine::combine;
use super::overlap::overlaps;
use crate::{Builder, Error, Frame, Region};

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident, $trait:ident::$method:ident, $rule:expr;)+) => {$(
        impl Region {
            $(#[$doc])*
            ///
            /// Takes time linear in both trees, on all threads. Fails with
            /// [`Error::FrameMismatch`] unless the frames are equal.
            pub fn $name(&self, other: &Self) -> Result<Self, Error> {
                let frame = self.frame().same_as(other.frame())?;
                Ok(Self::new(combine(frame, self.tree(), other.tree(), $rule)?))
            }
        }

        #[doc = concat!("[`Region::", stringify!($name), "`], in the smallest frame that holds both frames.")]
        ///
        /// # Panics
        ///
        /// Only if the result has over 2^30 parts, which take tens of gigabytes.
        impl<R: AsRef<Region>> $trait<R> for &Region {
            type Output = Region;

            fn $method(self, other: R) -> Region {
                let other = other.as_ref();
                let frame = self.frame().covering(other.frame());
                Region::new(combine(frame, self.tree(), other.tree(), $rule).expect(TOO_LARGE))
            }
        }

        impl<R: AsRef<Region>> $trait<R> for Region {
            type Output = Region;

            fn $method(self, other: R) -> Region {
                (&self).$method(other)
            }
        }
    )+};
}

/// Operators cannot return an error, and treat a tree of tens of gigabytes as `Vec` does.
const TOO_LARGE: &str = "capacity overflow: the region would have over 2^30 parts";

operations! {
    /// The pixels in either region. For any two frames, there is `a | b`.
    ///
    /// ```
    /// # use quadrel::Region;
    /// let a: Region = "00 01 3X".parse()?;
    /// let b: Region = "02 03 30".parse()?;
    /// assert_eq!(a.union(&b)?.to_string(), "0X 3X");
    /// assert_eq!((&a & &b).to_string(), "30");
    /// assert_eq!((!(a | b)).to_string(), "1X 2X");
    /// # Ok::<(), quadrel::Error>(())
    /// ```
    union, BitOr::bitor, |a, b| a | b;
    /// The pixels in both regions. For any two frames, there is `a & b`.
    intersection, BitAnd::bitand, |a, b| a & b;
    /// The pixels in just one of the regions. For any two frames, there is `a ^ b`.
    symmetric_difference, BitXor::bitxor, |a, b| a ^ b;
    /// The pixels in this region and not in the other. For any two frames, there is `a - b`.
    difference, Sub::sub, |a: u64, b: u64| a & !b;
}

impl AsRef<Region> for Region {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// [`Region::complement`].
///
/// # Panics
///
/// Only if the result has over 2^30 parts, which take tens of gigabytes.
impl Not for &Region {
    type Output = Region;

    fn not(self) -> Region {
        self.complement().expect(TOO_LARGE)
    }
}

impl Not for Region {
    type Output = Region;

    fn not(self) -> Region {
        !&self
    }
}

impl Region {
    /// Every pixel of a frame. A side that is not a multiple of 8 costs an entry for each 8 pixels
    /// along it.
    ///
    /// Fails only with [`Error::TooIntricate`].
    pub fn full(frame: Frame) -> Result<Self, Error> {
        let builder = Builder::new(frame);
        builder.part(|part| part.fill(frame.rect(), 1))?;
        Ok(Self::new(builder.finish()?.into_tree()))
    }

    /// The white pixels of the frame. It is also `!a`.
    ///
    /// Fails only with [`Error::TooIntricate`].
    pub fn complement(&self) -> Result<Self, Error> {
        Self::full(self.frame())?.difference(self)
    }

    /// The number of pixels in both regions, whatever their frames. It builds nothing.
    pub fn intersection_area(&self, other: &Self) -> u64 {
        overlaps(self.tree(), other.tree()).map(|overlap| overlap.entry.area()).sum()
    }

    /// Whether the regions share no pixel. It stops at the first that they share.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        overlaps(self.tree(), other.tree()).next().is_none()
    }

    /// Whether every pixel of this region is in the other. It builds nothing.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.intersection_area(other) == self.area()
    }
}
