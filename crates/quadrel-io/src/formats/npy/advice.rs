//! Refusals of NumPy's files that hold no plain raster, each with the Python that gets one out.

use std::path::Path;

use crate::base::bytes::ByteSource;
use crate::{Error, Result};

/// How much of a zip archive's end is searched for the names of its members.
const TAIL_BYTES: u64 = 1 << 16;
/// The most names that a message lists.
const MAX_NAMES: usize = 8;
/// A last axis that is longer than this is not taken for channels.
const MAX_CHANNELS: u64 = 64;

/// A JSON string is a Python string too.
fn literal(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn path_literal(path: &Path) -> String {
    literal(&path.to_string_lossy())
}

/// `array` is the Python expression for the raster in the file at `path`.
fn refusal(cause: &str, path: &Path, imports: &str, array: &str) -> Error {
    let target = path_literal(&path.with_extension("mask.npy"));
    Error::unsupported(format!("{cause} in Python: import {imports}; np.save({target}, {array})"))
}

fn refusal_with_numpy(cause: &str, path: &Path, array: &str) -> Error {
    refusal(cause, path, "numpy as np", array)
}

/// For an `.npy` file of Python objects. With no axes it is one object, such as Cellpose's
/// dictionary.
pub(crate) fn pickle(path: &Path, shape: &[u64]) -> Error {
    let loaded = format!("np.load({}, allow_pickle=True)", path_literal(path));
    if shape.is_empty() {
        let cause = "it is a pickle, as Cellpose's _seg.npy is, and loading one can run code; \
                     if you trust it, save its masks";
        return refusal_with_numpy(cause, path, &format!("{loaded}.item()[\"masks\"]"));
    }
    let cause = "its type is |O, so it is a pickle, and loading one can run code; \
                 if you trust it, save it as numbers";
    refusal_with_numpy(cause, path, &format!("np.array({loaded}.tolist())"))
}

/// For colours that are stored a channel at a time.
pub(crate) fn fortran_colors(path: &Path) -> Error {
    let array = format!("np.ascontiguousarray(np.load({}))", path_literal(path));
    refusal_with_numpy("its colours are in Fortran order; save them in C order", path, &array)
}

/// For an array with too few axes or too many.
pub(crate) fn shape(path: &Path, shape: &[u64]) -> Error {
    let cause = format!("its shape is {shape:?}, and a raster has 2 dimensions");
    let (leading, channel) = match *shape {
        [] | [_] => return Error::unsupported(format!("{cause}; reshape it to (height, width)")),
        [.., height, width, last] if last <= MAX_CHANNELS && last < height.min(width) => {
            (shape.len() - 3, ", 0")
        }
        _ => (shape.len() - 2, ""),
    };
    let index = format!("{}:, :{channel}", "0, ".repeat(leading));
    let array = format!("np.load({})[{index}]", path_literal(path));
    let paging =
        if shape.len() == 3 && channel.is_empty() { "pick one with `page`, or " } else { "" };
    refusal_with_numpy(
        &format!("{cause}; {paging}save one slice, such as the first,"),
        path,
        &array,
    )
}

/// For a zip archive, which an `.npz` file is.
pub(crate) fn archive(bytes: &dyn ByteSource, path: &Path) -> Error {
    let arrays = match array_names(bytes) {
        Ok(arrays) => arrays,
        Err(error) => return error,
    };
    let Some(first) = arrays.first() else {
        return Error::unsupported("it is a zip archive; unpack it, and name the raster in it");
    };
    let has = |wanted: &str| arrays.iter().any(|name| name == wanted);
    if has("format") && has("shape") && has("data") {
        let cause = "it is an .npz archive of a SciPy sparse matrix; save it as an array";
        let array = format!("scipy.sparse.load_npz({}).toarray()", path_literal(path));
        return refusal(cause, path, "numpy as np, scipy.sparse", &array);
    }
    let with_word = |word: &str| arrays.iter().find(|name| name.to_lowercase().contains(word));
    let likely = ["mask", "label", "seg"].into_iter().find_map(with_word).unwrap_or(first);
    let mut names = Vec::from_iter(arrays.iter().take(MAX_NAMES).map(|name| literal(name)));
    if arrays.len() > MAX_NAMES {
        names.push("and more".to_owned());
    }
    let cause = format!("it is an .npz archive that holds {}; save one array", names.join(", "));
    refusal_with_numpy(
        &cause,
        path,
        &format!("np.load({})[{}]", path_literal(path), literal(likely)),
    )
}

/// The arrays that the index at the end of a zip archive names.
fn array_names(file: &dyn ByteSource) -> Result<Vec<String>> {
    let count = file.length().min(TAIL_BYTES);
    let tail = file.to_vec(file.length() - count, count)?;
    // A record of the index has the length of its name at byte 28, and the name at byte 46.
    let name_at = |start: usize| {
        let record = tail.get(start..start + 46).filter(|it| it.starts_with(b"PK\x01\x02"))?;
        let length = usize::from(u16::from_le_bytes([record[28], record[29]]));
        let name = tail[start + 46..].get(..length)?.strip_suffix(b".npy")?;
        Some(String::from_utf8_lossy(name).into_owned())
    };
    Ok((0..tail.len()).filter_map(name_at).collect())
}
