//! Notices three bands of classes that were read as one colour.
//!
//! GDAL tags any three 8-bit bands as red, green and blue, so only the values can tell.

use quadrel::{LabelMap, Value};

/// No legend of colours is this dark throughout, and most legends of classes end by here.
const DARK: u8 = 100;
/// No legend of colours has one this close to black, but for black itself.
const NEARLY_BLACK: u8 = 15;
/// With more colours than this, or fewer pixels to a colour, it is a photograph, in which some are
/// nearly black.
const MAX_COLORS: usize = 4096;
const MIN_PIXELS_PER_COLOR: u64 = 8;

fn levels(color: Value) -> [u8; 3] {
    [color >> 16, color >> 8, color].map(|level| level as u8)
}

/// The hint for a raster of colours, if they look like classes.
pub(crate) fn hint(labels: &LabelMap) -> Option<String> {
    let colors = labels.values();
    let has_few_colors = colors.len() <= MAX_COLORS
        && colors.len() as u64 * MIN_PIXELS_PER_COLOR <= labels.frame().area();
    let is_within = |color: Value, most: u8| levels(color).iter().all(|&level| level <= most);
    let mut not_black = colors.iter().copied().filter(|&color| color != 0);
    let example = if colors.iter().all(|&color| is_within(color, DARK)) {
        not_black.next()?
    } else if has_few_colors {
        not_black.find(|&color| is_within(color, NEARLY_BLACK))?
    } else {
        return None;
    };
    let [red, green, blue] = levels(example);
    Some(format!(
        "its three bands were read as one colour, so {red}, {green} and {blue} are the value {example}; if they are classes, read one with `band`"
    ))
}
