//! Esri's header for `.bil`, `.bip`, `.bsq` and `.flt` files: a key and a value on each line.

use quadrel::Frame;

use super::{Fields, Parsed, strides};
use crate::decode::header::Header;
use crate::decode::nodata;
use crate::decode::raw::Layout;
use crate::{DataType, Error, Result, Transform};

pub(super) fn is_header(text: &str) -> bool {
    let fields = fields(text);
    fields.text("ncols").is_some() && fields.text("nrows").is_some()
}

fn fields(text: &str) -> Fields {
    let pair = |line: &str| {
        let mut words = line.split_whitespace();
        Some((words.next()?.to_lowercase(), words.next()?.to_owned()))
    };
    Fields(text.lines().filter_map(pair).collect())
}

pub(super) fn parse(text: &str) -> Result<Parsed> {
    let fields = fields(text);
    let word = |key| fields.text(key).unwrap_or_default().to_lowercase();
    // The header of a .flt file is that of an ASCII grid, with the byte order in full.
    let is_float_grid = word("byteorder").ends_with("first") && fields.text("nbits").is_none();
    let bits = fields.optional("nbits")?.unwrap_or(if is_float_grid { 32 } else { 8 });
    let nodata = fields.text("nodata").or(fields.text("nodata_value")).and_then(nodata::parse);
    // Old files have no pixel type, and tell their sign only by their nodata.
    let is_signed = word("pixeltype").starts_with('s')
        || word("pixeltype").is_empty() && nodata.is_some_and(|it| it.to_f64() < 0.0);
    let dtype = match (bits, word("pixeltype").starts_with('f') || is_float_grid) {
        (32, true) => DataType::Float32,
        (64, true) => DataType::Float64,
        (8 | 16 | 32, false) if is_signed => DataType::signed(bits),
        (1 | 2 | 4 | 8 | 16 | 32, false) => DataType::unsigned(bits),
        _ => return Err(Error::unsupported(format!("its samples of {bits} bits cannot be read"))),
    };
    let frame = Frame::new(fields.required("ncols")?, fields.required("nrows")?)?;
    let mut header = Header::new(frame, dtype, bits, fields.bands("nbands")?);
    header.nodata.fill(nodata);
    header.georef.transform = transform(&fields, frame)?;

    let interleave = fields.text("layout").unwrap_or("bil").to_lowercase();
    let packed =
        |samples: usize| (u64::from(frame.width()) * samples as u64 * u64::from(bits)).div_ceil(8);
    // Some writers give these for any layout, so they count only where they leave room.
    let at_least = |key, least: u64| Ok::<_, Error>(fields.optional(key)?.unwrap_or(0).max(least));
    let mut strides = strides(&interleave, &header, packed(1))?;
    match interleave.as_str() {
        "bil" => {
            let band = at_least("bandrowbytes", packed(1))?;
            strides.band = Some(band);
            strides.line = at_least("totalrowbytes", band.saturating_mul(header.bands as u64))?;
        }
        "bip" => strides.line = at_least("totalrowbytes", packed(header.bands))?,
        _ => {
            let gap = at_least("bandgapbytes", 0)?;
            strides.band = strides.band.map(|band| band.saturating_add(gap));
        }
    }
    let layout = Layout::rows(
        fields.optional("skipbytes")?.unwrap_or(0),
        word("byteorder").starts_with('m'),
    );
    Ok((header, Layout { strides: Some(strides), ..layout }))
}

/// It gives the centre of the first pixel, or a corner or the centre of the lowest on the left.
fn transform(fields: &Fields, frame: Frame) -> Result<Option<Transform>> {
    let number = |key| fields.optional::<f64>(key);
    let size = number("cellsize")?;
    let width = number("xdim")?.or(size).unwrap_or(1.0);
    let height = number("ydim")?.or(size).unwrap_or(1.0);
    let all_rows = height * f64::from(frame.height());
    let centre = number("ulxmap")?.or(number("xllcenter")?);
    let west = centre.map(|x| x - width / 2.0).or(number("xllcorner")?);
    let south = number("yllcenter")?.map(|y| y - height / 2.0).or(number("yllcorner")?);
    let north = number("ulymap")?.map(|y| y + height / 2.0).or(south.map(|y| y + all_rows));
    Ok(west.zip(north).and_then(|(x, y)| Transform::new([width, 0.0, x, 0.0, -height, y])))
}
