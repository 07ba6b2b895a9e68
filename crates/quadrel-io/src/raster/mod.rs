//! A raster in memory, and what is known of one wherever it lies.

pub(crate) mod classes;
pub(crate) mod colors;
pub(crate) mod cut;
pub(crate) mod patchwork;
pub(crate) mod recoding;
pub(crate) mod selection;
pub(crate) mod source;
pub(crate) mod totals;

use quadrel::{LabelMap, Region};

use crate::{ClassNames, DataType, Georef, Number};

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
    /// What its values are called.
    pub names: ClassNames,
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
            names: ClassNames::default(),
            georef,
            notes: Vec::new(),
            is_region: false,
        }
    }

    /// Other values in this raster's place. They keep its type, nodata, colours and names as far as
    /// those can hold them.
    pub fn with_labels(&self, labels: LabelMap) -> Self {
        let mut raster = Self::from_labels(labels, self.georef.clone());
        let values = raster.labels.values();
        if values.iter().all(|&value| self.dtype.holds(value)) && !self.is_region {
            raster.dtype = self.dtype;
            raster.colors = self.colors.clone();
            raster.names = self.names.clone();
            raster.nodata = self.nodata;
            raster.nodata = raster.unused_nodata();
        }
        raster
    }

    /// These pixels under exactly this raster's description. Its own pixels are not copied.
    pub(crate) fn holding(&self, labels: LabelMap) -> Self {
        Self {
            labels,
            colors: self.colors.clone(),
            names: self.names.clone(),
            georef: self.georef.clone(),
            notes: self.notes.clone(),
            ..*self
        }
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
    pub(crate) fn unused_nodata(&self) -> Option<Number> {
        self.nodata
            .filter(|nodata| !nodata.whole().is_some_and(|n| self.labels.values().contains(&n)))
    }

    /// Its nodata, unless some pixel has that value, or a float that GDAL would take for it.
    pub(crate) fn free_nodata(&self) -> Option<Number> {
        let nodata = self.unused_nodata()?;
        let is_close = |&value: &quadrel::Value| self.dtype.is_close(value as f64, nodata.to_f64());
        (!self.labels.values().iter().any(is_close)).then_some(nodata)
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
