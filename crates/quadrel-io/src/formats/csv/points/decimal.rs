//! Numbers with decimal points or decimal commas.

/// What a comma or a point means in a file's coordinates.
#[derive(Clone, Copy)]
pub(super) enum Decimals {
    Point,
    Comma,
}

impl Decimals {
    /// Commas are decimal if semicolons part the cells, or if one cannot be a thousands separator.
    pub(super) fn of(mut cells: impl Iterator<Item = impl AsRef<str>>, delimiter: char) -> Self {
        let is_decimal = |(whole, rest): (&str, &str)| {
            let whole = whole.trim_start_matches(['-', '+']);
            let may_be_thousands =
                rest.len() == 3 && (1..=3).contains(&whole.len()) && whole != "0";
            !rest.contains([',', '.']) && (delimiter == ';' || !may_be_thousands)
        };
        if cells.any(|cell| cell.as_ref().split_once(',').is_some_and(is_decimal)) {
            Self::Comma
        } else {
            Self::Point
        }
    }

    /// The error says what is wrong with the cell.
    pub(super) fn parse(self, cell: &str) -> Result<f64, &'static str> {
        let ordinary = |number: &f64| number.abs() < 1e70;
        let number = |text: &str| text.replace('\u{2212}', "-").parse().ok().filter(ordinary);
        let (plain, other) = match self {
            Self::Point => (number(cell), ','),
            Self::Comma => (number(&cell.replace(',', ".")).filter(|_| !cell.contains('.')), '.'),
        };
        plain.ok_or_else(|| {
            if cell.contains(other) && number(&cell.replace([',', '.'], "")).is_some() {
                "is ambiguous; write all coordinates with a decimal point and no thousands separator"
            } else {
                "is not a number"
            }
        })
    }
}
