//! Raw samples that a `.hdr` file beside them describes, in ENVI's words or in Esri's.

mod esri;
mod keys;

use std::collections::HashMap;
use std::str::FromStr;

use crate::base::bytes::SharedBytes;
use crate::decode::header::Header;
use crate::decode::raw::{Layout, Raw, Strides};
use crate::{Error, Result};

const MAX_BANDS: usize = u16::MAX as usize;

/// Whether a text is such a header.
pub(crate) fn is_header(text: &str) -> bool {
    keys::is_header(text) || esri::is_header(text)
}

pub(crate) fn open(bytes: SharedBytes, text: &str) -> Result<Raw> {
    let text = &text.replace('\u{a0}', " ");
    let (header, layout) =
        if keys::is_header(text) { keys::parse(text) } else { esri::parse(text) }?;
    Raw::new(bytes, header, layout)
}

/// What a header says, by keys in lower case.
struct Fields(HashMap<String, String>);

impl Fields {
    fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    fn optional<T: FromStr>(&self, key: &str) -> Result<Option<T>> {
        let wrong = |text| Error::invalid(format!("its header has {text:?} for {key}"));
        self.text(key)
            .map(|text| text.replace(',', ".").parse().map_err(|_| wrong(text)))
            .transpose()
    }

    fn required<T: FromStr>(&self, key: &str) -> Result<T> {
        self.optional(key)?.ok_or_else(|| Error::invalid(format!("its header does not give {key}")))
    }

    fn bands(&self, key: &str) -> Result<usize> {
        let count =
            Some(self.optional(key)?.unwrap_or(1)).filter(|count| (1..=MAX_BANDS).contains(count));
        count.ok_or_else(|| {
            Error::invalid(format!("its header must give from 1 to {MAX_BANDS} bands"))
        })
    }
}

/// The strides of bands that are interleaved by line, by pixel, or not at all. One band of one line
/// takes `band_line` bytes.
fn strides(interleave: &str, header: &Header, band_line: u64) -> Result<Strides> {
    let all_bands = band_line.saturating_mul(header.bands as u64);
    match interleave.to_lowercase().as_str() {
        "bil" => Ok(Strides { line: all_bands, band: Some(band_line) }),
        "bip" => Ok(Strides { line: all_bands, band: None }),
        "bsq" => Ok(Strides {
            line: band_line,
            band: Some(band_line.saturating_mul(header.frame.height().into())),
        }),
        _ => Err(Error::invalid(format!(
            "its header has the layout {interleave:?}, not bil, bip or bsq"
        ))),
    }
}

/// What a header gives: the raster, and where its samples lie.
type Parsed = (Header, Layout);
