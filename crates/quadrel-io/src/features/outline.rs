//! Polygons as a file gives them, before they are placed on a grid.

use quadrel::Value;

use crate::{Crs, Number};

/// A shell and its holes, or any rings, with the value of what they enclose.
pub(crate) struct Outline {
    pub rings: Vec<Vec<[f64; 2]>>,
    pub value: Value,
}

/// What the coordinates of shapes are in.
pub(crate) enum Space {
    Pixels,
    /// The map, by a CRS that the file names or leaves unsaid.
    Map(Option<Crs>),
}

/// The value in an attribute's text.
pub(crate) fn whole(text: &str) -> Option<Value> {
    let value = text.parse::<Number>().ok()?.whole()?;
    (i64::MIN.into()..=u64::MAX.into()).contains(&value).then_some(value)
}
