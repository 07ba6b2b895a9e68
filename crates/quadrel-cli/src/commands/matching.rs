use std::sync::Mutex;

use clap::Args;
use indicatif::HumanCount;
use quadrel_io::Error;
use quadrel_io::jobs::{self, Scores};

use super::change::Pair;
use crate::console::lock;
use crate::context::Context;

/// Pair the instances of two images of labels, and score the second
///
/// An instance is all the pixels of one value, and 0 is background. The columns are a, b,
/// intersection and iou, and an instance with no partner has the other side empty. The summary has
/// precision, recall, F1 and panoptic quality; with --each, those of all files together.
#[derive(Args)]
#[command(after_help = "\
Examples:
  quadrel match samples/cells.png samples/cells_found.png
  quadrel match samples/cells.png samples/cells_found.png --iou 0.75 --scores")]
pub(crate) struct Match {
    /// Pair two instances only if their intersection over their union is above this
    #[arg(long, value_name = "T", default_value_t = 0.5, allow_hyphen_values = true, value_parser = parse_iou)]
    iou: f64,
    /// Write one row of scores in place of the pairs
    #[arg(long)]
    scores: bool,
    #[command(flatten)]
    pair: Pair,
    /// Those of all the files that it has run on.
    #[arg(skip)]
    total: Mutex<Scores>,
}

fn parse_iou(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|iou| (0.0..1.0).contains(iou))
        .ok_or("expected a number of at least 0 and below 1, such as 0.5")
}

impl Match {
    pub(crate) fn run(&self, context: &Context) -> Result<(), Error> {
        let mut job = jobs::Match::default();
        job.iou = self.iou;
        job.scores = self.scores;
        let scores =
            self.pair.write(context, |inputs, rows| job.run(inputs, rows, &context.job))?;
        *lock(&self.total) += scores;
        let place = self.pair.table.destination.phrase(context);
        context.console.summary(format_args!("{}; wrote the table{place}", in_words(scores)));
        Ok(())
    }

    /// The scores of all files together.
    pub(super) fn total(&self) -> String {
        in_words(*lock(&self.total))
    }
}

fn in_words(scores: Scores) -> String {
    let ratios = [scores.precision(), scores.recall(), scores.f1(), scores.panoptic_quality()];
    let [precision, recall, f1, quality] =
        ratios.map(|ratio| if ratio.is_nan() { "none".to_owned() } else { format!("{ratio:.4}") });
    let [matched, missed, extra] = [scores.matched, scores.missed, scores.extra].map(HumanCount);
    format!(
        "{matched} matched, {missed} missed and {extra} extra: precision {precision}, recall {recall}, \
         F1 {f1}, panoptic quality {quality}"
    )
}
