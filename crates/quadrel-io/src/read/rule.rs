//! Which value a stored sample stands for.

use quadrel::Value;

use crate::{DataType, Error, Number, Result, Selection};

/// How a word that holds a colour, 0xRRGGBB, is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Color {
    /// The word is one band's sample.
    No,
    Rgb,
    /// As its grey level.
    Grey,
    /// Not at all: a grey pixel is absent and any other is refused.
    GreyCheck,
}

pub(super) struct Rule {
    pub color: Color,
    pub dtype: DataType,
    pub bits: u32,
    pub absent: Vec<Number>,
    pub select: Option<Selection>,
    pub merge: bool,
}

impl Rule {
    pub(super) fn grey_check() -> Self {
        let (color, dtype) = (Color::GreyCheck, DataType::UInt32);
        Self { color, dtype, bits: 24, absent: Vec::new(), select: None, merge: false }
    }

    /// Whether this is a threshold on floats, whose samples may all differ.
    pub(super) fn is_threshold(&self) -> bool {
        self.dtype.is_float() && self.merge && self.select.is_some()
    }

    /// The value of a sample, or `None` if it is absent. A sample that has no value is an error.
    #[inline]
    pub(super) fn value(&self, word: u64) -> std::result::Result<Option<Value>, Number> {
        let number = match self.color {
            Color::No | Color::Rgb => self.dtype.decode(word, self.bits),
            Color::Grey => Number::Integer((word & 0xff).into()),
            Color::GreyCheck if word == (word & 0xff) * 0x01_0101 => return Ok(None),
            Color::GreyCheck => return Err(Number::Integer(word.into())),
        };
        if matches!(number, Number::Float(x) if x.is_nan()) || self.absent.contains(&number) {
            return Ok(None);
        }
        let selected = self.select.as_ref().map(|select| select.contains(number));
        if let (true, Some(selected)) = (self.merge, selected) {
            return Ok(selected.then_some(1));
        }
        let value = number.whole().ok_or(number)?;
        Ok(if self.merge {
            (value != 0).then_some(1)
        } else {
            selected.unwrap_or(true).then_some(value)
        })
    }

    /// The error for a sample that [`value`](Self::value) refused.
    pub(super) fn refuse<T>(&self, number: Number) -> Result<T> {
        let float = number.to_f64();
        let shown = match self.dtype {
            DataType::Float64 => number.to_string(),
            _ => zmij::Buffer::new().format(float as f32).to_owned(),
        };
        Err(Error::options(if float.abs() < 1e18 {
            format!(
                "it holds values that are not whole numbers, such as {shown}; choose a region with \
                 --select and --merge, as in --select '>0.5' --merge"
            )
        } else {
            format!(
                "it holds {shown}, which does not fit in a 64-bit integer; leave it out with \
                 --nodata {shown}, or choose a region with --select and --merge"
            )
        }))
    }
}
