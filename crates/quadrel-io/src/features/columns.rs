//! Features as columns, for Arrow and Parquet.

use quadrel::{Feature, Value};

use super::{Layer, wkb};
use crate::Result;

/// Some consecutive features, with an item for each in every column.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Columns {
    /// Their numbers.
    pub ids: Vec<u64>,
    /// The values of their pixels.
    pub values: Vec<Value>,
    /// Their areas, in pixels.
    pub areas: Vec<u64>,
    /// Their perimeters, in pixels.
    pub perimeters: Vec<u64>,
    /// Their geometries, one after another, as little-endian well-known binary.
    pub wkb: Vec<u8>,
    /// Where each one ends in `wkb`.
    pub ends: Vec<usize>,
    /// Their boxes, as `[min_x, min_y, max_x, max_y]`.
    pub bounds: Vec<[f64; 4]>,
}

impl Columns {
    pub(crate) fn push(&mut self, layer: &Layer<'_>, feature: &Feature) {
        self.ids.push(feature.id());
        self.values.push(feature.value());
        self.areas.push(feature.area());
        self.perimeters.push(feature.perimeter());
        self.bounds.push(wkb::encode(layer, feature, &mut self.wkb).corners());
        self.ends.push(self.wkb.len());
    }

    /// The well-known binary of each feature.
    pub fn geometries(&self) -> impl Iterator<Item = &[u8]> {
        let starts = [0].iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| self.wkb.get(start..end).unwrap_or_default())
    }
}

impl Layer<'_> {
    /// Traces the features on all threads, and hands them to `store` in order, a batch at a time.
    pub fn columns(&self, mut store: impl FnMut(Columns) + Send) -> Result<()> {
        self.stream(
            None,
            |feature, batch| Columns::push(batch, self, feature),
            |batch| {
                store(batch);
                Ok(())
            },
        )
    }
}
