//! Little-endian well-known binary.

use quadrel::Feature;

use super::Layer;

const POLYGON: u32 = 3;
const MULTI_POLYGON: u32 = 6;

/// A box in output coordinates, as `[min_x, max_x, min_y, max_y]`.
#[derive(Clone, Copy)]
pub(super) struct Envelope(pub [f64; 4]);

impl Envelope {
    pub(super) const EMPTY: Self =
        Self([f64::INFINITY, f64::NEG_INFINITY, f64::INFINITY, f64::NEG_INFINITY]);

    #[inline]
    pub(super) fn union(self, other: Self) -> Self {
        // Coordinates are never NaN, so plain comparisons do, and are faster than `f64::min`.
        let (a, b) = (self.0, other.0);
        let (min, max) = (
            |k: usize| if a[k] < b[k] { a[k] } else { b[k] },
            |k: usize| if a[k] > b[k] { a[k] } else { b[k] },
        );
        Self([min(0), max(1), min(2), max(3)])
    }
}

/// Appends a feature's geometry, and returns its envelope.
pub(super) fn encode(layer: &Layer<'_>, feature: &Feature, bytes: &mut Vec<u8>) -> Envelope {
    let head = |bytes: &mut Vec<u8>, kind: u32, count: usize| {
        bytes.push(1);
        bytes.extend(kind.to_le_bytes());
        bytes.extend((count as u32).to_le_bytes());
    };
    if layer.is_multi() {
        head(bytes, MULTI_POLYGON, feature.polygons().len());
    }
    let mut envelope = Envelope::EMPTY;
    for polygon in feature.polygons() {
        head(bytes, POLYGON, polygon.rings().len());
        for ring in polygon.rings() {
            bytes.reserve(4 + 16 * ring.len());
            let start = bytes.len() + 4;
            bytes.extend([0; 4]);
            layer.for_each_point(ring, |[x, y]| {
                bytes.extend_from_slice([x.to_le_bytes(), y.to_le_bytes()].as_flattened());
                envelope = envelope.union(Envelope([x, x, y, y]));
            });
            let count = (bytes.len() - start) as u32 / 16;
            bytes[start - 4..start].copy_from_slice(&count.to_le_bytes());
        }
    }
    envelope
}
