//! The files beside the path of a new raster, which were written for an older one.

use std::path::Path;

use super::{Kind, content, existing, name};
use crate::base::output::Staged;
use crate::decode::nodata::JOINT_KEY;
use crate::{Output, Result};

/// How much of its place a new raster holds itself.
#[derive(Clone, Copy, Default)]
pub(crate) struct Placed {
    pub has_transform: bool,
    pub has_crs: bool,
}

/// Stages a raster's file with the text of its new `auxiliary` file, if it has one, and returns a warning for each file beside it that the user should know of.
///
/// Overviews, a mask and statistics carry the raster's whole name, so they go with the file that
/// is replaced. A world file or a `.prj` may serve another raster too, and is never removed.
pub(crate) fn stage_raster(
    output: Output,
    placed: Placed,
    auxiliary: Option<String>,
    staged: &mut Staged,
) -> Result<Vec<String>> {
    if output.is_piped() {
        return staged.add(output).map(|()| Vec::new());
    }
    let path = output.path();
    let mut notes = Vec::new();
    let mut staying = Vec::new();
    let own_kinds = [Kind::Auxiliary, Kind::Mask, Kind::Overviews, Kind::AttributeTable];
    if output.may_replace() {
        for file in existing(path, &[Kind::Auxiliary]).iter().filter(|file| says_much(file)) {
            let name = name(file);
            notes.push(format!(
                "{name}, which lies beside it, describes the old file and is removed"
            ));
        }
        staged.outdate(existing(path, &own_kinds));
        // Through a symbolic link, the file is known by two names.
        staged.outdate(existing(output.target(), &own_kinds));
    } else {
        staying = existing(path, &own_kinds);
    }
    if let Some(text) = auxiliary {
        let mut name = path.as_os_str().to_owned();
        name.push(".aux.xml");
        staying.retain(|file| *file != name);
        staged.add_beside(&output, name.as_ref(), text.as_bytes())?;
    }
    if !placed.has_transform {
        staying.extend(existing(path, &[Kind::World]));
    } else if !placed.has_crs {
        staying.extend(existing(path, &[Kind::Projection]));
    }
    notes.extend(staying.iter().map(|file| {
        let name = name(file);
        format!("{name} lies beside it and will be read with it; remove that if it is out of date")
    }));
    staged.add(output).map(|()| notes)
}

/// Whether an `.aux.xml` holds what cannot be worked out again from the pixels.
fn says_much(file: &Path) -> bool {
    const MARKS: [&str; 7] =
        ["<SRS", "<WKT", "<GeoTransform", "<CoeffX", "<NoDataValue", "<ColorTable", JOINT_KEY];
    content(file).is_some_and(|text| MARKS.iter().any(|mark| text.contains(mark)))
}
