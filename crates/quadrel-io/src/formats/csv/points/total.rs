//! Notices the row of sums that a spreadsheet puts under a table.

use super::PointTable;

/// In lower case.
const LABELS: [&str; 9] =
    ["total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "somme"];
/// With fewer rows above it, a row with no label is too often their sum by chance.
const FEWEST_UNLABELLED: usize = 3;

pub(super) fn is_label(cell: &str) -> bool {
    LABELS.contains(&cell.trim_end_matches([':', ' ']).to_lowercase().as_str())
}

impl PointTable {
    /// A warning, if the last row's coordinates are the sums of the others. A label alone proves
    /// nothing, since a place may be called Total.
    pub(super) fn note_on_total(&self) -> Option<String> {
        let (last, others) = self.positions.split_last()?;
        let last = (*last)?;
        let start = *self.starts.last()?;
        let label = self.row_at(start).find(|cell| is_label(cell));
        let count = others.iter().flatten().count();
        let is_sum = |axis: usize| {
            let sum: f64 = others.iter().flatten().map(|point| point[axis]).sum();
            // A sum may be shown with fewer decimals than its terms.
            let rounding = if label.is_some() { 0.5 + 1e-3 * sum.abs() } else { 1e-9 * sum.abs() };
            (last[axis] - sum).abs() <= rounding
        };
        let has_evidence = match label {
            Some(_) => count > 0,
            None => count >= FEWEST_UNLABELLED && !last.contains(&0.0),
        };
        if !(has_evidence && is_sum(0) && is_sum(1)) {
            return None;
        }
        let line = self.line_at(start);
        let name = label.map_or(String::new(), |label| format!(", {label:?},"));
        Some(format!(
            "line {line}{name} holds the sums of the rows above it, and was read as a point; delete it if it is a total"
        ))
    }
}
