//! NumPy's `.npy` files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use quadrel::Frame;

use super::raw::Raw;
use super::source::Header;
use crate::{DataType, Error, Result};

/// The header of an array of numbers is about a hundred bytes.
const MAX_HEADER: u32 = 1 << 16;

pub(super) fn open(path: &Path) -> Result<Raw> {
    let (mut file, mut start) = (File::open(path)?, [0; 8]);
    file.read_exact(&mut start)?;
    let (mut length, size) = ([0; 4], if start[6] == 1 { 2 } else { 4 });
    file.read_exact(&mut length[..size])?;
    let length = u32::from_le_bytes(length);
    let mut bytes = vec![0; length.min(MAX_HEADER) as usize];
    file.read_exact(&mut bytes)?;

    // It is a Python dictionary, of which only three plain items are needed.
    let text = String::from_utf8_lossy(&bytes).replace('"', "'").replace(' ', "");
    let item = |key: &str, end: char| Some(text.split_once(key)?.1.split_once(end)?.0);
    let damaged = || Error::malformed("its header does not describe an array");
    let sides =
        item("'shape':(", ')').ok_or_else(damaged)?.split(',').filter(|side| !side.is_empty());
    let shape: Vec<u64> = sides
        .map(|side| side.trim_end_matches('L').parse())
        .collect::<std::result::Result<_, _>>()
        .map_err(|_| damaged())?;
    let is_transposed =
        text.split_once("'fortran_order':").ok_or_else(damaged)?.1.starts_with("True");

    let code = item("'descr':'", '\'').unwrap_or("a record");
    let dtype = match code.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
        b"b1" => Some(DataType::UInt8),
        &[kind @ (b'u' | b'i' | b'f'), size @ b'1'..=b'8'] => {
            let name = if kind == b'u' {
                "uint"
            } else if kind == b'i' {
                "int"
            } else {
                "float"
            };
            DataType::from_name(&format!("{name}{}", 8 * (size - b'0')))
        }
        _ => None,
    };
    let dtype = dtype.ok_or_else(|| {
        Error::unsupported(format!("its type is {code}, not a boolean, an integer or a float"))
    })?;
    let (height, width, bands) = match shape[..] {
        [height, width] | [1, height, width] | [height, width, 1] => (height, width, 1),
        [height, width, bands @ (3 | 4)] if code.ends_with("u1") && !is_transposed => {
            (height, width, bands as usize)
        }
        _ => {
            return Err(Error::unsupported(format!(
                "its shape is {shape:?}, and a raster has 2 dimensions; save one slice"
            )));
        }
    };
    let narrow =
        |side| u32::try_from(side).map_err(|_| quadrel::Error::FrameSize { width, height });
    let header = Header {
        is_region: code.ends_with("b1"),
        is_color: bands > 1,
        opacity: (bands == 4).then_some(3),
        ..Header::new(Frame::new(narrow(width)?, narrow(height)?)?, dtype, dtype.bits(), bands)
    };
    Raw::new(
        path,
        header,
        code.starts_with('>'),
        8 + size as u64 + u64::from(length),
        is_transposed,
    )
}
