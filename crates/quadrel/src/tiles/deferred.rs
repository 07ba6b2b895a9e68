//! A tile of a new raster, some of whose values are known only after later joins.

use serde::{Deserialize, Serialize};

use crate::{Error, LabelMap, Value};

/// A tile whose pixels hold places in a table.
#[derive(Debug)]
pub struct Deferred {
    /// The places, from 0.
    pub places: LabelMap,
    /// The value at each place. Where it is not known yet, an [`Answer`] will come.
    pub table: Vec<Option<Value>>,
}

/// A place in the table of one tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Token {
    /// The tile's NW pixel.
    pub tile: [u32; 2],
    pub(super) place: u32,
}

/// A value that a tile was waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Answer {
    /// Whom it is for.
    pub token: Token,
    /// The value.
    pub value: Value,
}

impl Deferred {
    /// The tile with its values. `answers` are those for this tile.
    ///
    /// # Errors
    ///
    /// [`Error::TileMismatch`] if an answer is missing, or has no place.
    pub fn resolve(mut self, answers: impl IntoIterator<Item = Answer>) -> Result<LabelMap, Error> {
        for Answer { token, value } in answers {
            *self.table.get_mut(token.place as usize).ok_or(Error::TileMismatch)? = Some(value);
        }
        let value = |place: Value| *self.table.get(usize::try_from(place).ok()?)?;
        if self.places.values().iter().any(|&place| value(place).is_none()) {
            return Err(Error::TileMismatch);
        }
        Ok(self.places.remap(value))
    }
}
