//! Which value a stored sample stands for.

use quadrel::Value;

use crate::raster::recoding::Recoding;
use crate::{DataType, Error, Number, Result, Selection};

/// How a word that holds a colour, 0xRRGGBB, is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Color {
    /// The word is one band's sample.
    No,
    Rgb,
    /// As its grey level.
    Grey,
    /// As its lightness, for a threshold on a picture whose colours are only roughly right.
    Lightness,
    /// Not at all: a grey pixel is absent and any other is refused.
    GreyCheck,
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub color: Color,
    pub dtype: DataType,
    pub bits: u32,
    pub absent: Vec<Number>,
    /// Floats that equal this, or are close to it, are absent too.
    pub absent_near: Option<f64>,
    pub recoding: Recoding,
    pub select: Option<Selection>,
    pub merge: bool,
}

impl Rule {
    pub(crate) fn grey_check() -> Self {
        Self {
            color: Color::GreyCheck,
            dtype: DataType::UInt32,
            bits: 24,
            absent: Vec::new(),
            absent_near: None,
            recoding: Recoding::default(),
            select: None,
            merge: false,
        }
    }

    /// Whether it makes few values of samples that may all differ.
    pub(crate) fn is_coarse(&self) -> bool {
        self.recoding.has_breaks() || self.dtype.is_float() && self.merge && self.select.is_some()
    }

    /// For a rule that [is coarse](Self::is_coarse), a small number that decides a sample's value.
    #[inline]
    pub(crate) fn class(&self, word: u64) -> u16 {
        match self.number(word) {
            Ok(Some(number)) if self.recoding.has_breaks() => self.recoding.class_of(number),
            Ok(Some(number)) => (self.value_of(number) == Ok(Some(1))).into(),
            _ => 0,
        }
    }

    pub(crate) fn value_of_class(&self, class: u16) -> Option<Value> {
        match class {
            0 => None,
            _ if self.recoding.has_breaks() => self.value_of(Number::Integer(class.into())).ok()?,
            _ => Some(1),
        }
    }

    /// The value of a sample, or `None` if it is absent. A sample that has no value is an error.
    #[inline]
    pub(crate) fn value(&self, word: u64) -> std::result::Result<Option<Value>, Number> {
        if self.recoding.has_breaks() {
            return Ok(self.value_of_class(self.class(word)));
        }
        self.number(word)?.map_or(Ok(None), |number| self.value_of(number))
    }

    /// The number that a sample stores, unless it is absent.
    #[inline]
    fn number(&self, word: u64) -> std::result::Result<Option<Number>, Number> {
        let number = match self.color {
            Color::No | Color::Rgb => self.dtype.decode(word, self.bits),
            Color::Grey => Number::Integer((word & 0xff).into()),
            Color::Lightness => {
                let [.., red, green, blue] = word.to_be_bytes().map(Value::from);
                Number::Integer((299 * red + 587 * green + 114 * blue + 500) / 1000)
            }
            Color::GreyCheck if word == (word & 0xff) * 0x01_0101 => return Ok(None),
            Color::GreyCheck => return Err(Number::Integer(word.into())),
        };
        Ok(Some(number).filter(|&number| !self.is_absent(number)))
    }

    /// What the rules and the selection make of a stored number, or of the class of one.
    #[inline]
    fn value_of(&self, number: Number) -> std::result::Result<Option<Value>, Number> {
        let Some(number) = self.recoding.reclass(number) else { return Ok(None) };
        let selected = self.select.as_ref().map(|select| select.contains(number));
        // A selection that is merged needs no whole number, so it can be a threshold on floats.
        if self.merge
            && let Some(selected) = selected
        {
            return Ok(selected.then_some(1));
        }
        let value = number.whole().ok_or(number)?;
        Ok(if self.merge {
            (value != 0).then_some(1)
        } else {
            selected.unwrap_or(true).then_some(value)
        })
    }

    /// The value of a sample of a float raster, whole or not, unless it is absent or not selected.
    #[inline]
    pub(crate) fn float(&self, word: u64) -> Option<f64> {
        let number = self.dtype.decode(word, self.bits);
        let is_selected = self.select.as_ref().is_none_or(|select| select.contains(number));
        (is_selected && !self.is_absent(number)).then(|| number.to_f64())
    }

    #[inline(always)]
    fn is_absent(&self, number: Number) -> bool {
        if let Number::Float(float) = number
            && (float.is_nan() || self.absent_near.is_some_and(|it| self.dtype.is_close(float, it)))
        {
            return true;
        }
        self.absent.contains(&number)
    }

    /// The error for a sample that [`value`](Self::value) refused.
    pub(crate) fn refuse<T>(&self, number: Number) -> Result<T> {
        let float = number.to_f64();
        let shown = match self.dtype {
            DataType::Float64 => number.to_string(),
            _ => zmij::Buffer::new().format(float as f32).to_owned(),
        };
        Err(Error::options(if float.abs() < 1e18 {
            format!(
                "it holds values that are not whole numbers, such as {shown}; choose a region with \
                 `select` and `merge`, as in `select='>0.5'` `merge`, or make classes with `breaks`"
            )
        } else {
            format!(
                "it holds {shown}, which does not fit in a 64-bit integer; leave it out with \
                 `nodata={shown}`, or choose a region with `select` and `merge`"
            )
        }))
    }
}
