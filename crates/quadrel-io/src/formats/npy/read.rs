use std::path::Path;

use quadrel::Frame;

use super::advice;
use crate::base::bytes::{ByteSource, SharedBytes, Slice};
use crate::decode::header::{Header, choose_page};
use crate::decode::raw::{Layout, Raw};
use crate::{DataType, Error, Result};

/// The header of an array of numbers is about a hundred bytes.
const MAX_HEADER: u64 = 1 << 16;

/// What a file's header says.
struct Array {
    /// The code for its type, such as `<u2`.
    code: String,
    shape: Vec<u64>,
    is_fortran: bool,
    /// The byte at which its samples start.
    start: u64,
}

/// `name` is only for the advice in a refusal.
pub(crate) fn open(bytes: SharedBytes, name: &Path, page: Option<usize>) -> Result<Raw> {
    let Array { code, shape, is_fortran, start } = Array::read(&*bytes)?;
    if code == "|O" {
        return Err(advice::pickle(name, &shape));
    }
    let dtype = data_type(&code).ok_or_else(|| {
        Error::unsupported(format!("its type is {code}, not a boolean, an integer or a float"))
    })?;
    let mut pages = 1;
    let (height, width, bands) = match *without_outer_ones(&shape) {
        // Only the user can tell a stack from an image with channels.
        [count, height, width] if page.is_some() && !is_fortran => {
            pages = count as usize;
            (height, width, 1)
        }
        [height, width] => (height, width, 1),
        [_, _, 3 | 4] if code.ends_with("u1") && is_fortran => {
            return Err(advice::fortran_colors(name));
        }
        [height, width, bands @ (3 | 4)] if code.ends_with("u1") => (height, width, bands as usize),
        _ => return Err(advice::shape(name, &shape)),
    };
    let narrow =
        |side| u32::try_from(side).map_err(|_| quadrel::Error::FrameSize { width, height });
    let header = Header {
        is_region: code.ends_with("b1"),
        is_color: bands > 1,
        opacity: (bands == 4).then_some(3),
        ..Header::new(Frame::new(narrow(width)?, narrow(height)?)?, dtype, dtype.bits(), bands)
    };
    let image_bytes = header.frame.area().saturating_mul(u64::from(dtype.bits() / 8));
    let skipped = image_bytes.saturating_mul(choose_page(page, pages, &mut Vec::new())? as u64);
    let start = start.saturating_add(skipped);
    let layout = Layout { is_transposed: is_fortran, ..Layout::rows(start, code.starts_with('>')) };
    let end = if pages > 1 {
        start.saturating_add(image_bytes).min(bytes.length())
    } else {
        bytes.length()
    };
    Raw::new(std::sync::Arc::new(Slice { whole: bytes, range: 0..end }), header, layout)
}

/// Drops the axes of length 1 that models put round an image for a batch or a channel.
fn without_outer_ones(mut shape: &[u64]) -> &[u64] {
    while shape.len() > 2 {
        match shape {
            [1, rest @ ..] | [rest @ .., 1] => shape = rest,
            _ => break,
        }
    }
    shape
}

fn data_type(code: &str) -> Option<DataType> {
    let &[kind, size @ b'1'..=b'8'] = code.trim_start_matches(['<', '>', '|', '=']).as_bytes()
    else {
        return None;
    };
    let name = match kind {
        b'b' if size == b'1' => "uint",
        b'u' => "uint",
        b'i' => "int",
        b'f' => "float",
        _ => return None,
    };
    DataType::from_name(&format!("{name}{}", 8 * (size - b'0')))
}

impl Array {
    fn read(file: &dyn ByteSource) -> Result<Self> {
        // The signature and the version are followed by the header's length.
        let size = if file.to_vec(6, 1)? == [1] { 2 } else { 4 };
        let mut length = [0; 8];
        file.read_at(8, &mut length[..size])?;
        let length = u64::from_le_bytes(length);
        let text_start = 8 + size as u64;
        let bytes = file.to_vec(text_start, length.min(MAX_HEADER))?;

        // It is a Python dictionary, of which only three plain items are needed.
        let text = String::from_utf8_lossy(&bytes).replace('"', "'").replace(' ', "");
        let item = |key: &str, end: char| Some(text.split_once(key)?.1.split_once(end)?.0);
        let damaged = || Error::malformed("its header does not describe an array");
        let sides = item("'shape':(", ')').ok_or_else(damaged)?.split(',');
        let sides = sides.filter(|side| !side.is_empty());
        let shape: Option<_> = sides.map(|side| side.trim_end_matches('L').parse().ok()).collect();
        let order = text.split_once("'fortran_order':").ok_or_else(damaged)?.1;
        Ok(Self {
            code: item("'descr':'", '\'').unwrap_or("a record").to_owned(),
            shape: shape.ok_or_else(damaged)?,
            is_fortran: order.starts_with("True"),
            start: text_start + length,
        })
    }
}
