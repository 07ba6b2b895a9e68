//! The commands by task: how the help lists them, and which one a wrong guess means.

use std::fmt::Write;

use clap::builder::StyledStr;
use clap::error::{ContextKind, ContextValue, ErrorKind};

/// Each heading of the help, with its commands.
#[rustfmt::skip]
const GROUPS: [(&str, &[&str]); 7] = [
    ("Polygons and pictures", &["polygonize", "rasterize", "view", "render"]),
    ("Measure", &["info", "measure", "components", "zonal", "landscape", "adjacency"]),
    ("Compare two rasters", &["crosstab", "compare", "match"]),
    ("Clean and combine", &[
        "convert", "sieve", "despeckle", "fill-holes", "union", "intersect", "subtract", "xor", "invert",
    ]),
    ("Buffers, distances and points", &[
        "dilate", "erode", "open", "close", "expand", "distance", "sample", "nearest",
    ]),
    ("The tree itself", &["blocks", "neighbors", "chain"]),
    ("The shell", &["completions", "help"]),
];

/// What other tools call a job, and what to run here. Clap finds mere misspellings.
#[rustfmt::skip]
const GUESSES: &[(&str, &str)] = &[
    ("buffer grow dilation", "use 'dilate' to grow a region, 'erode' to shrink it, or 'expand' to grow labels"),
    ("shrink erosion", "use 'erode'"),
    ("vectorize vectorise trace contour contours polygons shapes outline", "use 'polygonize'"),
    ("simplify smooth", "use 'polygonize' with --simplify or --smooth"),
    ("dissolve", "use 'polygonize --by value'"),
    ("tiles tile pmtiles mbtiles", "use 'polygonize -o NAME.pmtiles'"),
    ("coco yolo", "use 'polygonize' with --format coco or --format yolo"),
    ("clump label regiongroup regionprops patches ccl", "use 'components', with --labels for a raster of their ids"),
    ("burn", "use 'rasterize'"),
    ("stats histogram count area unique", "use 'measure', or 'zonal' for each zone"),
    ("extract exactextract zonalstats tabulate", "use 'zonal' for polygons, or 'sample' for points"),
    ("fragstats fragmentation metrics", "use 'landscape'"),
    ("change diff confusion transitions", "use 'crosstab', or 'compare' for IoU and Dice"),
    ("iou dice score evaluate", "use 'compare' for classes, or 'match' for instances"),
    ("proximity edt", "use 'distance'"),
    ("clean denoise eliminate majority", "use 'sieve' on classes, or 'despeckle' on a mask"),
    ("difference minus erase", "use 'subtract'"),
    ("clip crop mask", "use 'convert' with --clip, --bbox or --window"),
    ("reclass reclassify remap threshold select", "use 'convert' with --reclass, --breaks or --select"),
    ("mosaic merge translate", "use 'convert', which reads several files as one, or 'union' for regions"),
    ("show plot serve", "use 'view', or 'render' for a picture"),
    ("warp reproject resample", "gdalwarp does that to a raster, and 'polygonize --to-wgs84' to its polygons"),
];

/// Replaces the one list of commands in the help by a list for each task.
pub(crate) fn with_groups(program: clap::Command) -> clap::Command {
    let heading = program.get_styles().get_header();
    let literal = program.get_styles().get_literal();
    let mut groups = String::new();
    for (title, names) in GROUPS {
        _ = writeln!(groups, "{heading}{title}:{heading:#}");
        for name in names {
            // Clap adds `help` only when it parses.
            let about = program.find_subcommand(name).and_then(clap::Command::get_about);
            let about = about.map_or("Print the help of a command".into(), ToString::to_string);
            _ = writeln!(groups, "  {literal}{name:<13}{literal:#}{about}");
        }
        groups.push('\n');
    }
    let options = format!("{heading}Options:{heading:#}\n{{options}}");
    program.help_template(format!(
        "{{about-with-newline}}\n{{usage-heading}} {{usage}}\n\n{groups}{options}{{after-help}}"
    ))
}

/// Adds what to run to the error for a command that there is not.
pub(crate) fn with_advice(mut error: clap::Error) -> clap::Error {
    let guess = error.get(ContextKind::InvalidSubcommand).map(ToString::to_string);
    if error.kind() == ErrorKind::InvalidSubcommand
        && let Some(advice) = guess.as_deref().and_then(advice_for)
    {
        // A command that only looks like the guess would mislead.
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(
            ContextKind::Suggested,
            ContextValue::StyledStrs(vec![StyledStr::from(advice)]),
        );
    }
    error
}

fn advice_for(guess: &str) -> Option<&'static str> {
    if guess.contains(['.', '/', '\\']) {
        return Some("a command goes before the file, such as 'info' or 'polygonize'");
    }
    let word = guess.to_lowercase().replace(['-', '_'], "");
    let (_, advice) = GUESSES.iter().find(|(words, _)| words.split(' ').any(|own| own == word))?;
    Some(advice)
}
