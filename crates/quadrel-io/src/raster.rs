use std::fmt;

use quadrel::{LabelMap, Region};

use crate::{Georef, Number};

/// A raster with what a file says of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Raster {
    /// The pixels.
    pub labels: LabelMap,
    /// The type in which the file stores them.
    pub dtype: DataType,
    /// The value that stood for absent pixels, if there was one.
    pub nodata: Option<Number>,
    /// Whether absent pixels were marked some other way: by a mask, alpha or a palette.
    pub masked: bool,
    /// How the file colours its values, if it does.
    pub colors: Option<Colors>,
    /// Where it lies.
    pub georef: Georef,
    /// What the user should know about how it was read, a line each.
    pub notes: Vec<String>,
    pub(crate) is_region: bool,
}

impl Raster {
    /// A raster of these values, in the smallest integer type that holds them. If they are all
    /// above 0, absent pixels are written as the nodata value 0.
    pub fn from_labels(labels: LabelMap, georef: Georef) -> Self {
        let (least, most) = (
            labels.values().first().copied().unwrap_or(1),
            labels.values().last().copied().unwrap_or(1),
        );
        let bits = |value: i128| 128 - (if value < 0 { !value } else { value }).leading_zeros();
        let dtype = if least < 0 {
            DataType::signed(1 + bits(least).max(bits(most)))
        } else {
            DataType::unsigned(bits(most))
        };
        let nodata = (least > 0).then_some(Number::Integer(0));
        Self {
            labels,
            dtype,
            nodata,
            masked: false,
            colors: None,
            georef,
            notes: Vec::new(),
            is_region: false,
        }
    }

    /// Other values in this raster's place. They keep its type, nodata and colours as far as
    /// those can hold them.
    pub fn with_labels(&self, labels: LabelMap) -> Self {
        let mut raster = Self::from_labels(labels, self.georef.clone());
        let values = raster.labels.values();
        if values.iter().all(|&value| self.dtype.holds(value)) && !self.is_region {
            raster.nodata = self.nodata;
            raster.nodata = raster.free_nodata();
            (raster.dtype, raster.colors) = (self.dtype, self.colors.clone());
        }
        raster
    }

    /// A raster that is written as 1 in the region and 0 elsewhere, with no nodata.
    pub fn from_region(region: Region, georef: Georef) -> Self {
        Self { nodata: None, is_region: true, ..Self::from_labels(region.into(), georef) }
    }

    /// Whether it is a region: its pixels are 1 and 0, and one with no value is 0, not absent.
    pub fn is_region(&self) -> bool {
        self.is_region
    }

    /// Its nodata, unless some pixel has that value.
    pub(crate) fn free_nodata(&self) -> Option<Number> {
        self.nodata
            .filter(|nodata| !nodata.whole().is_some_and(|n| self.labels.values().contains(&n)))
    }

    /// Whether every pixel is 1 or 0.
    pub(crate) fn is_binary(&self) -> bool {
        !self.has_absent() && self.labels.values().iter().all(|value| matches!(value, 0 | 1))
    }

    pub(crate) fn has_absent(&self) -> bool {
        !self.is_region && self.labels.area() < self.labels.frame().area()
    }
}

/// The colours that a file gives its values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colors {
    /// A value is an index into these red, green, blue and alpha levels.
    Palette(Vec<[u8; 4]>),
    /// A value is the colour 0xRRGGBB.
    Rgb,
}

/// The type of a raster's samples. Sizes in between count as the next one up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum DataType {
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Int8,
    Int16,
    Int32,
    Int64,
    Float16,
    Float32,
    Float64,
}

impl DataType {
    /// Every type. A `.qdr` file names one by its place here, so new ones go at the end.
    #[rustfmt::skip]
    pub(crate) const ALL: [Self; 11] = [
        Self::UInt8, Self::UInt16, Self::UInt32, Self::UInt64,
        Self::Int8, Self::Int16, Self::Int32, Self::Int64,
        Self::Float16, Self::Float32, Self::Float64,
    ];

    /// The type that NumPy calls by this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|dtype| dtype.to_string() == name)
    }

    /// The smallest unsigned type with at least this many bits.
    pub(crate) fn unsigned(bits: u32) -> Self {
        match bits {
            ..=8 => Self::UInt8,
            9..=16 => Self::UInt16,
            17..=32 => Self::UInt32,
            _ => Self::UInt64,
        }
    }

    /// The smallest signed type with at least this many bits.
    pub(crate) fn signed(bits: u32) -> Self {
        match Self::unsigned(bits) {
            Self::UInt8 => Self::Int8,
            Self::UInt16 => Self::Int16,
            Self::UInt32 => Self::Int32,
            _ => Self::Int64,
        }
    }

    pub(crate) fn bits(self) -> u32 {
        match self {
            Self::UInt8 | Self::Int8 => 8,
            Self::UInt16 | Self::Int16 | Self::Float16 => 16,
            Self::UInt32 | Self::Int32 | Self::Float32 => 32,
            Self::UInt64 | Self::Int64 | Self::Float64 => 64,
        }
    }

    /// Whether a sample of this type can have exactly this value.
    pub fn holds(self, value: quadrel::Value) -> bool {
        self.encode(Number::Integer(value), self.bits()).is_some()
    }

    pub(crate) fn is_float(self) -> bool {
        matches!(self, Self::Float16 | Self::Float32 | Self::Float64)
    }

    /// The number that these low `bits` of a word stand for.
    #[inline]
    pub(crate) fn decode(self, word: u64, bits: u32) -> Number {
        match self {
            Self::UInt8 | Self::UInt16 | Self::UInt32 | Self::UInt64 => {
                Number::Integer(word.into())
            }
            Self::Int8 | Self::Int16 | Self::Int32 | Self::Int64 => {
                Number::Integer(((word << (64 - bits)) as i64 >> (64 - bits)).into())
            }
            Self::Float16 => Number::Float(half::f16::from_bits(word as u16).to_f64()),
            Self::Float32 => Number::Float(f32::from_bits(word as u32).into()),
            Self::Float64 => Number::Float(f64::from_bits(word)),
        }
    }

    /// Undoes [`decode`](Self::decode), or gives `None` if no word stands for the number.
    pub(crate) fn encode(self, number: Number, bits: u32) -> Option<u64> {
        let word = match self {
            Self::Float16 => half::f16::from_f64(number.to_f64()).to_bits().into(),
            Self::Float32 => (number.to_f64() as f32).to_bits().into(),
            Self::Float64 => number.to_f64().to_bits(),
            _ => number.whole()? as u64 & u64::MAX >> (64 - bits),
        };
        (self.decode(word, bits) == number || self.is_float() && number.to_f64().is_nan())
            .then_some(word)
    }
}

impl fmt::Display for DataType {
    /// NumPy's name for it, such as `uint8`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
