//! From labels that index any list of values to those of a canonical tree.

use crate::Value;

/// A table that has each value in use once and in order, and where each old label leads in it.
pub(crate) struct Ranks {
    pub values: Vec<Value>,
    /// It is [`ABSENT`](Self::ABSENT) for a label that has no value or is not in use.
    pub of_label: Vec<u32>,
}

impl Ranks {
    pub(crate) const ABSENT: u32 = u32::MAX;

    /// `values` is by label. They may repeat, or be `None` for absent pixels.
    pub(crate) fn new(values: &[Option<Value>], used: impl Iterator<Item = u32>) -> Self {
        let mut is_used = vec![false; values.len()];
        used.for_each(|label| is_used[label as usize] = true);
        let in_use = values.iter().zip(&is_used).map(|(value, &is_used)| value.filter(|_| is_used));
        let mut sorted: Vec<Value> = in_use.clone().flatten().collect();
        sorted.sort();
        sorted.dedup();

        // Where there are many values they tend to follow each other, which spares a search.
        let mut next = 0;
        let mut rank = |value: Value| {
            if sorted.get(next) != Some(&value) {
                next = sorted.partition_point(|&other| other < value);
            }
            next += 1;
            next as u32 - 1
        };
        let of_label = in_use.map(|value| value.map_or(Self::ABSENT, &mut rank)).collect();
        Self { values: sorted, of_label }
    }
}
