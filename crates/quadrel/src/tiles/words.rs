//! A frontier as bytes, for another process of the same release. It is not a format for files.
//!
//! Every number is a little-endian word of 64 bits. A list is its length and then its items.
//!
//! ```text
//! frontier   frame width, frame height, x, y, width, height, 1 if 8-connected or else 0,
//!            a list of fragments, and lists of the runs to the west, east, north and south
//! fragment   seed x, seed y, value's low half, value's high half, a list of packed records
//! run        start, end, fragment
//! ```

use super::record::{value_from_words, value_to_words};
use super::sides::{Run, Sides};
use super::{Fragment, Frontier};
use crate::{Connectivity, Error, Frame, Rect};

impl Frontier {
    /// Packs it to be sent to another process of the same release.
    ///
    /// # Errors
    ///
    /// [`Error::TileMismatch`] if a fragment has been spilled and not restored.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let Self { frame, rect, .. } = *self;
        let is_eight = u32::from(self.connectivity == Connectivity::Eight);
        let head =
            [frame.width(), frame.height(), rect.x, rect.y, rect.width, rect.height, is_eight];
        let mut words = Vec::from(head.map(u64::from));

        words.push(self.fragments.len() as u64);
        for fragment in &self.fragments {
            if !fragment.is_in_memory() {
                return Err(Error::TileMismatch);
            }
            let [x, y] = fragment.seed.map(u64::from);
            let [low, high] = value_to_words(fragment.value);
            words.extend([x, y, low, high, fragment.records.len() as u64]);
            words.extend(fragment.records.as_flattened());
        }

        for side in Sides::ORDER {
            let runs = &self.sides[side];
            words.push(runs.len() as u64);
            words.extend(
                runs.iter().flat_map(|run| [run.start, run.end, run.fragment].map(u64::from)),
            );
        }
        Ok(words.into_iter().flat_map(u64::to_le_bytes).collect())
    }

    /// Undoes [`to_bytes`](Self::to_bytes).
    ///
    /// # Errors
    ///
    /// [`Error::TileMismatch`] if there are too few words or too many, or a number is out of range.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let (words, _) = bytes.as_chunks();
        let mut reader = Reader { rest: words };
        match reader.frontier() {
            Some(frontier) if reader.rest.is_empty() => Ok(frontier),
            _ => Err(Error::TileMismatch),
        }
    }
}

/// Each method takes something from the front, or gives `None` if that is cut short or wrong.
struct Reader<'a> {
    rest: &'a [[u8; 8]],
}

impl Reader<'_> {
    fn words<const N: usize>(&mut self) -> Option<[u64; N]> {
        Some(self.rest.split_off(..N)?.first_chunk()?.map(u64::from_le_bytes))
    }

    /// Numbers no greater than the longest side of a frame.
    fn small_numbers<const N: usize>(&mut self) -> Option<[u32; N]> {
        let words = self.words()?;
        if words.iter().any(|&word| word > Frame::MAX_SIDE.into()) {
            return None;
        }
        Some(words.map(|word| word as u32))
    }

    /// The list grows as its items are read, so a false length cannot size an allocation.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let [count] = self.words()?;
        (0..count).map(|_| item(self)).collect()
    }

    fn frontier(&mut self) -> Option<Frontier> {
        let [frame_width, frame_height, x, y, width, height, is_eight] = self.small_numbers()?;
        let frame = Frame::new(frame_width, frame_height).ok()?;
        let rect = Rect::new(x, y, width, height);
        if frame.check(rect).is_err() || rect.area() == 0 {
            return None;
        }
        let connectivity = if is_eight == 1 { Connectivity::Eight } else { Connectivity::Four };

        let fragments = self.list(Self::fragment)?;
        let mut sides = Sides::default();
        for side in Sides::ORDER {
            sides[side] = self.list(|reader| reader.run(fragments.len()))?;
        }
        Some(Frontier { frame, rect, connectivity, sides, fragments })
    }

    fn fragment(&mut self) -> Option<Fragment> {
        let seed = self.small_numbers()?;
        let value = value_from_words(self.words()?);
        let records = self.list(Self::words)?;
        Some(Fragment::new(value, seed, records))
    }

    fn run(&mut self, fragment_count: usize) -> Option<Run> {
        let [start, end, fragment] = self.small_numbers()?;
        ((fragment as usize) < fragment_count).then_some(Run { start, end, fragment })
    }
}
