//! Pixels that are absent for more than their value: by opacity, or by nodata in every band.

use std::ops::Range;

use super::band::Band;
use super::nodata::Absence;
use crate::base::word::{Word, with_word};

/// Which bands a decoder must decode, and how they tell absent pixels.
pub(crate) struct Mask {
    /// The one or three bands that make a value, and then those that only tell absent pixels.
    bands: Vec<usize>,
    /// The place among `bands` of the one that is 0 at absent pixels.
    opacity: Option<usize>,
    /// Samples for the first of `bands`. If there are any, a pixel that has them all is absent.
    joint_words: Vec<u64>,
}

impl Mask {
    pub(crate) fn new(value_bands: &[usize], absence: &Absence) -> Self {
        let mut bands = value_bands.to_vec();
        let mut joint_words = Vec::new();
        if let Some(words) = &absence.joint_words {
            bands.extend((0..words.len()).filter(|band| !value_bands.contains(band)));
            joint_words.extend(bands.iter().map(|&band| words[band]));
        }
        bands.extend(absence.opacity.filter(|band| !bands.contains(band)));
        let opacity = bands.iter().position(|&band| Some(band) == absence.opacity);
        Self { bands, opacity, joint_words }
    }

    pub(crate) fn bands(&self) -> &[usize] {
        &self.bands
    }

    /// Whether the pixel with these samples is absent.
    pub(crate) fn hides(&self, words: &[u64]) -> bool {
        self.opacity.is_some_and(|place| words[place] == 0)
            || (!self.joint_words.is_empty() && words.starts_with(&self.joint_words))
    }

    /// A byte for each pixel in a span of the bands' samples, which is 0 if the pixel is absent.
    /// It gives `None` if it never hides any.
    pub(crate) fn of_span<'a>(
        &self,
        bands: &[Band],
        span: Range<usize>,
        buffer: &'a mut Vec<u8>,
    ) -> Option<&'a [u8]> {
        buffer.clear();
        if !self.joint_words.is_empty() {
            buffer.resize(span.len(), 0);
            for (band, &nodata) in bands.iter().zip(&self.joint_words) {
                with_word!(band.word_size(), W => {
                    for (present, &word) in buffer.iter_mut().zip(&band.words::<W>()[span.clone()]) {
                        *present |= u8::from(word != W::narrow(nodata));
                    }
                });
            }
        }
        if let Some(place) = self.opacity {
            with_word!(bands[place].word_size(), W => {
                let words = &bands[place].words::<W>()[span];
                let opaque = words.iter().map(|&word| u8::from(word != 0));
                if buffer.is_empty() {
                    buffer.extend(opaque);
                } else {
                    for (present, opaque) in buffer.iter_mut().zip(opaque) {
                        *present &= opaque;
                    }
                }
            });
        }
        (!buffer.is_empty()).then_some(buffer)
    }
}
