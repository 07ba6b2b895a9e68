//! Cuts a CSV row into cells.
//!
//! A quote opens a cell only if it is properly closed, and is else an ordinary character. The
//! `csv` crate instead runs on to the next quote, and silently joins the rows in between.

use std::borrow::Cow;

/// The trimmed cells of the row at the start of a text.
pub(crate) struct Cells<'a> {
    /// What follows the cells given so far.
    pub rest: &'a str,
    /// The text from the start of the row.
    row: &'a str,
    delimiter: char,
    /// How many delimiters the header has, once that is known.
    delimiters_in_header: Option<usize>,
    has_ended: bool,
}

impl<'a> Cells<'a> {
    pub(crate) fn new(text: &'a str, delimiter: char) -> Self {
        Self { rest: text, row: text, delimiter, delimiters_in_header: None, has_ended: false }
    }

    /// For a row under a header that has this many delimiters.
    pub(super) fn under_header(self, delimiters: usize) -> Self {
        Self { delimiters_in_header: Some(delimiters), ..self }
    }

    /// The inside of a quoted cell at the start of `text`, and what follows it.
    fn quoted(&self, text: &'a str) -> Option<(&'a str, &'a str)> {
        let body = text.strip_prefix('"')?;
        let mut end = body.find('"')?;
        while body[end + 1..].starts_with('"') {
            end += 2 + body[end + 2..].find('"')?;
        }
        let after = body[end + 1..].trim_start_matches(' ');
        let ends_cell = after.is_empty() || after.starts_with([self.delimiter, '\n']);
        let inside = &body[..end];
        (ends_cell && !self.are_stray_quotes(inside, after)).then_some((inside, after))
    }

    /// Whether two quotes only seem to be a pair, as in files that never quote, such as GBIF's.
    /// They then span lines or tabs, though each of those lines is a full row as it stands.
    fn are_stray_quotes(&self, inside: &str, after: &str) -> bool {
        let spans_cells = inside.contains('\n') || self.delimiter == '\t' && inside.contains('\t');
        if !spans_cells {
            return false;
        }
        let end = self.row.len() - after.len() + after.find('\n').unwrap_or(after.len());
        let is_full =
            |line: &str| Some(line.matches(self.delimiter).count()) == self.delimiters_in_header;
        self.row[..end].lines().all(|line| line.is_empty() || is_full(line))
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = Cow<'a, str>;

    fn next(&mut self) -> Option<Cow<'a, str>> {
        if self.has_ended {
            return None;
        }
        let text = self.rest.trim_start_matches(' ');
        let (cell, after) = match self.quoted(text) {
            Some((cell, after)) if cell.contains('"') => {
                (cell.trim().replace("\"\"", "\"").into(), after)
            }
            Some((cell, after)) => (cell.trim().into(), after),
            None => {
                let (cell, after) =
                    text.split_at(text.find([self.delimiter, '\n']).unwrap_or(text.len()));
                (cell.trim().into(), after)
            }
        };
        self.has_ended = !after.starts_with(self.delimiter);
        self.rest = after.get(1..).unwrap_or_default();
        Some(cell)
    }
}
