//! A frontier as bytes, for another process of the same release. It is not a format for files.

use super::fragment::{Fragment, record, value_of};
use super::frontier::{Frontier, Run};
use crate::{Connectivity, Error, Frame, Rect};

impl Frontier {
    /// Packs it to be sent to another process of the same release. It must not have been spilled.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let Self { frame, rect, .. } = *self;
        let is_eight = u32::from(self.connectivity == Connectivity::Eight);
        let head =
            [frame.width(), frame.height(), rect.x, rect.y, rect.width, rect.height, is_eight];
        let mut words = Vec::from(head.map(u64::from));
        words.push(self.fragments.len() as u64);
        for fragment in &self.fragments {
            let [_, _, low, high] = record(frame.root(), 0, fragment.value);
            fragment.is_whole().then_some(()).ok_or(Error::TileMismatch)?;
            words.extend([
                fragment.seed[0].into(),
                fragment.seed[1].into(),
                low,
                high,
                fragment.records.len() as u64,
            ]);
            words.extend(fragment.records.as_flattened());
        }
        for side in self.sides.as_flattened() {
            words.push(side.len() as u64);
            words.extend(
                side.iter().flat_map(|run| [run.start, run.end, run.fragment].map(u64::from)),
            );
        }
        Ok(words.into_iter().flat_map(u64::to_le_bytes).collect())
    }

    /// Undoes [`to_bytes`](Self::to_bytes).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let mut words = Words(bytes.as_chunks().0);
        words.frontier().filter(|_| words.0.is_empty()).ok_or(Error::TileMismatch)
    }
}

struct Words<'a>(&'a [[u8; 8]]);

impl Words<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u64; N]> {
        Some(self.0.split_off(..N)?.first_chunk()?.map(u64::from_le_bytes))
    }

    fn small<const N: usize>(&mut self) -> Option<[u32; N]> {
        let words =
            self.take().filter(|words| words.iter().all(|&word| word <= Frame::MAX_SIDE.into()))?;
        Some(words.map(|word| word as u32))
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let [count] = self.take()?;
        (0..count).map(|_| item(self)).collect()
    }

    fn frontier(&mut self) -> Option<Frontier> {
        let [frame_width, frame_height, x, y, width, height, is_eight] = self.small()?;
        let (frame, rect) =
            (Frame::new(frame_width, frame_height).ok()?, Rect::new(x, y, width, height));
        frame.check(rect).ok().filter(|()| rect.area() > 0)?;
        let fragments = self.list(|words| {
            let (seed, [low, high]) = (words.small()?, words.take()?);
            Some(Fragment::new(value_of(&[0, 0, low, high]), seed, words.list(Self::take)?))
        })?;
        let mut side = || {
            let runs = self.list(|words| {
                words.small().map(|[start, end, fragment]| Run { start, end, fragment })
            });
            runs.filter(|runs| runs.iter().all(|run| (run.fragment as usize) < fragments.len()))
        };
        let sides = [[side()?, side()?], [side()?, side()?]];
        let connectivity = if is_eight == 1 { Connectivity::Eight } else { Connectivity::Four };
        Some(Frontier { frame, rect, connectivity, sides, fragments })
    }
}
