use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use quadrel::Value;

use crate::{DataType, Error};

/// A sample, a nodata value or a bound. Integers never pass through a float.
///
/// Numbers compare exactly, whichever way each is held.
///
/// ```
/// # use quadrel_io::Number;
/// assert_eq!("9223372036854775813".parse::<Number>()?, Number::Integer((1 << 63) + 5));
/// assert!(Number::Integer((1 << 53) + 1) > Number::Float(9007199254740992.0));
/// # Ok::<(), quadrel_io::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// An exact integer.
    Integer(Value),
    /// A float, which may be infinite or NaN.
    Float(f64),
}

impl Number {
    /// The integer that it equals, if there is one that fits in 64 bits.
    #[inline]
    pub fn whole(self) -> Option<Value> {
        match self {
            Self::Integer(integer) => Some(integer),
            Self::Float(float) => {
                let fits = (i64::MIN as f64..u64::MAX as f64).contains(&float);
                (fits && float.fract() == 0.0).then_some(float as Value)
            }
        }
    }

    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Float(float) => float,
        }
    }

    /// The number with the fewest digits that a raster of this type would store as this one.
    pub(crate) fn shortest(float: f64, dtype: DataType) -> Self {
        let is_narrow = matches!(dtype, DataType::Float16 | DataType::Float32);
        match Self::Float(float).whole() {
            Some(whole) => Self::Integer(whole),
            None if is_narrow => Self::Float((float as f32).to_string().parse().unwrap_or(float)),
            None => Self::Float(float),
        }
    }

    /// What a raster of this type would store for it, so that `0.1` matches a float32 of 0.1.
    pub(crate) fn rounded_to(self, dtype: DataType) -> Self {
        let exact = self.to_f64();
        let rounded = match dtype {
            DataType::Float16 => half::f16::from_f64(exact).to_f64(),
            DataType::Float32 => f64::from(exact as f32),
            DataType::Float64 => exact,
            _ => return self.whole().map_or(self, Self::Integer),
        };
        Self::Float(if rounded.is_finite() { rounded } else { exact })
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        // Rounding keeps order, so only a tie needs the integer's own digits.
        let mixed = |integer: Value, float: f64| {
            Some((integer as f64).partial_cmp(&float)?.then_with(|| integer.cmp(&(float as Value))))
        };
        match (*self, *other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a.cmp(&b)),
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(&b),
            (Self::Integer(a), Self::Float(b)) => mixed(a, b),
            (Self::Float(a), Self::Integer(b)) => mixed(b, a).map(Ordering::reverse),
        }
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let integer = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(hexadecimal) => Value::from_str_radix(hexadecimal, 16),
            None => text.parse(),
        };
        let number = integer.map(Self::Integer).or_else(|_| text.parse().map(Self::Float));
        let number = number.ok().or_else(|| windows_special(text).map(Self::Float));
        number.ok_or_else(|| Error::options(format!("{text:?} is not a number")))
    }
}

/// An infinity or a NaN as older C libraries on Windows print it, such as `-1.#INF` or `1.#QNAN0`.
fn windows_special(text: &str) -> Option<f64> {
    let name = text.strip_prefix(['-', '+']).unwrap_or(text).strip_prefix("1.#")?;
    // The name is padded like digits, and may get an exponent.
    match name.to_ascii_uppercase().trim_end_matches(['0', 'E', '+']) {
        "INF" if text.starts_with('-') => Some(f64::NEG_INFINITY),
        "INF" => Some(f64::INFINITY),
        "IND" | "QNAN" | "SNAN" => Some(f64::NAN),
        _ => None,
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.whole(), self.to_f64()) {
            (Some(integer), _) => integer.fmt(f),
            (None, float) if float.is_nan() => f.write_str("nan"),
            (None, float) => f.write_str(zmij::Buffer::new().format(float)),
        }
    }
}
