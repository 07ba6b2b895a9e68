//! Batches of features that come one at a time, as from a tile.

use quadrel::{Feature, Value};

use super::batches::BATCH_VERTICES;

#[derive(Default)]
pub(super) struct Gathered<B> {
    pub batches: Vec<B>,
    /// How many features they have.
    pub count: u64,
    /// How many vertices the last batch has.
    vertices: u64,
    least: Value,
    greatest: Value,
}

impl<B: Default> Gathered<B> {
    #[inline]
    pub(super) fn add(&mut self, feature: &Feature, encode: impl Fn(&Feature, &mut B)) {
        if self.batches.is_empty() || self.vertices >= BATCH_VERTICES {
            self.batches.push(B::default());
            self.vertices = 0;
        }
        self.count += 1;
        self.vertices += feature.vertex_count() as u64;
        self.least = self.least.min(feature.value());
        self.greatest = self.greatest.max(feature.value());
        let last = self.batches.len() - 1;
        encode(feature, &mut self.batches[last]);
    }

    /// A column that holds 0 and these two holds all their values.
    pub(super) fn extremes(&self) -> [Value; 2] {
        [self.least, self.greatest]
    }
}
