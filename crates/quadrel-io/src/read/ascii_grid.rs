//! Esri's ASCII grids.

use std::path::Path;

use quadrel::Frame;

use super::source::Header;
use super::words::{Plain, Words};
use crate::{DataType, Error, Number, Result, Transform};

#[rustfmt::skip]
const KEYWORDS: [&str; 10] = [
    "ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value",
];

fn keyword(word: &[u8]) -> Option<usize> {
    KEYWORDS.iter().position(|keyword| keyword.as_bytes().eq_ignore_ascii_case(word))
}

pub(super) fn has_header(text: &str) -> bool {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let mut words =
        lines.flat_map(|line| line.split([' ', '\t', ';', ','])).filter(|word| !word.is_empty());
    words.next().is_some_and(|word| keyword(word.as_bytes()).is_some())
}

/// It reads the whole file, since the samples decide the type.
pub(super) fn open(path: &Path) -> Result<Plain> {
    let (mut words, mut items, mut header_words) = (Words::open(path)?, [None; KEYWORDS.len()], 0);
    while let Some(index) = keyword(words.next(usize::MAX)?) {
        if items[index].is_some() {
            return Err(words.fault("stands twice in the header"));
        }
        words.next(usize::MAX)?;
        (items[index], header_words) = (Some(words.number()?), header_words + 2);
    }
    // An unknown keyword is better named than the one that then seems to be missing.
    let first = words.number()?;
    let [columns, rows, x_corner, y_corner, x_center, y_center, size, dx, dy, nodata] = items;
    let side = |number: Option<Number>, name: &str| {
        let side = number.and_then(Number::whole).and_then(|side| u32::try_from(side).ok());
        side.ok_or_else(|| {
            Error::invalid(format!("its header needs {name}, as a whole number up to 2^31"))
        })
    };
    let frame = Frame::new(side(columns, "ncols")?, side(rows, "nrows")?)?;
    let [dx, dy] = [dx, dy].map(|own| size.or(own).map(Number::to_f64));
    let (dx, dy) = dx.zip(dy).ok_or_else(|| Error::invalid("its header needs cellsize"))?;
    let edge = |corner: Option<Number>, center: Option<Number>, size: f64| {
        corner.map(Number::to_f64).or(center.map(|center| center.to_f64() - 0.5 * size))
    };
    let corner = edge(x_corner, x_center, dx).zip(edge(y_corner, y_center, dy));
    let (west, south) =
        corner.ok_or_else(|| Error::invalid("its header needs xllcorner and yllcorner"))?;
    let transform =
        Transform::new([dx, 0.0, west, 0.0, -dy, south + f64::from(frame.height()) * dy]);

    let (mut types, mut count) = (Types::default(), 1);
    nodata.into_iter().chain([first]).for_each(|number| types.admit(number));
    while !words.next(usize::MAX)?.is_empty() {
        types.admit(words.number()?);
        count += 1;
    }
    if count != frame.area() {
        return Err(Error::invalid(format!(
            "its header says {frame} pixels, but {count} values follow it"
        )));
    }
    let dtype = types.best();
    let mut header = Header::new(frame, dtype, dtype.bits(), 1);
    header.nodata.extend(nodata);
    header.georef.transform =
        Some(transform.ok_or_else(|| Error::invalid("its cellsize gives a pixel no area"))?);
    Ok(Plain { path: path.to_owned(), header, header_words })
}

/// The types that can hold the numbers so far. GDAL's choices, int32 and float32, come first.
struct Types([bool; 5]);

impl Default for Types {
    fn default() -> Self {
        Self([true; 5])
    }
}

impl Types {
    const ALL: [DataType; 5] =
        [DataType::Int32, DataType::Int64, DataType::UInt64, DataType::Float32, DataType::Float64];

    #[inline]
    fn admit(&mut self, number: Number) {
        let is_small = matches!(number, Number::Integer(0..0x100_0000));
        for (fits, dtype) in self.0.iter_mut().zip(Self::ALL).filter(|_| !is_small) {
            *fits &= match (number, number.whole()) {
                (Number::Float(_), _) if !dtype.is_float() => false,
                (_, Some(whole)) => dtype.holds(whole),
                (_, None) => dtype.encode(number.rounded_to(dtype), dtype.bits()).is_some(),
            };
        }
    }

    fn best(&self) -> DataType {
        Self::ALL
            .into_iter()
            .zip(self.0)
            .find(|&(_, fits)| fits)
            .map_or(DataType::Float64, |(dtype, _)| dtype)
    }
}
