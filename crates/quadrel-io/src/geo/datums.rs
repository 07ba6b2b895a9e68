//! How datums lie beside WGS 84.
//!
//! `scripts/datums.py` makes the table, and says how it chooses among EPSG's shifts. A row is for
//! a geographic system, or for the projected ones of a region that has a better shift.

use std::sync::LazyLock;

use super::methods::plain;
use super::system::{Datum, System, helmert};

/// A shift smaller than this many metres is within the vagueness of WGS 84 itself.
const NEGLIGIBLE: f64 = 5.0;

struct Row {
    codes: Vec<u32>,
    tie: Option<Tie>,
    /// The [`plain`] names of its datum, parted by spaces.
    names: &'static str,
}

/// How to get from a datum to WGS 84.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    /// Helmert's seven parameters, or `None` if longitudes and latitudes stay as they are.
    pub shift: Option<[f64; 7]>,
    /// By how many metres the shifts for parts of its area differ from it, or 0 if by few.
    pub spread: u32,
}

static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let lines = include_str!("datums.csv").lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| Row::parse(line).expect("the table is well formed")).collect()
});

impl Row {
    fn parse(line: &'static str) -> Option<Self> {
        let [codes, terms, spread, names] = Vec::from_iter(line.split(',')).try_into().ok()?;
        let codes: Result<_, _> = codes.split(' ').map(str::parse).collect();
        let terms: Result<Vec<f64>, _> = terms.split_whitespace().map(str::parse).collect();
        let terms = terms.ok()?;
        let shift = Some(helmert(&terms)).filter(|shift| *shift != [0.0; 7]);
        let tie = Tie { shift, spread: spread.parse().ok()? };
        Some(Self { codes: codes.ok()?, tie: (!terms.is_empty()).then_some(tie), names })
    }

    fn of(code: u32) -> Option<&'static Self> {
        ROWS.iter().find(|row| row.codes.contains(&code))
    }
}

/// The geographic systems whose datum EPSG, GDAL or Esri calls by this name.
pub(super) fn codes_named(name: &str) -> impl Iterator<Item = u32> + use<> {
    let name = plain(name.strip_prefix("D_").unwrap_or(name));
    let rows =
        ROWS.iter().filter(move |row| row.names.split_whitespace().any(|known| known == name));
    rows.flat_map(|row| row.codes.iter().copied())
}

impl System {
    /// `None` if it is not known where its datum lies.
    pub(super) fn tie(&self) -> Option<Tie> {
        let regional = self.code.filter(|_| self.datum.to_wgs84.is_none()).and_then(Row::of);
        let mut tie = regional.and_then(|row| row.tie).or_else(|| self.datum.tie())?;
        // Such a shift depends on the year as much as on the datum, and most programs apply none.
        if self.datum.to_wgs84.is_none() && self.datum.is_modern() {
            tie.shift = tie.shift.filter(|shift| !is_negligible(shift));
        }
        Some(tie)
    }
}

impl Datum {
    fn tie(&self) -> Option<Tie> {
        if let Some(shift) = self.to_wgs84 {
            let moves = shift != [0.0; 7] || !self.is_modern();
            return Some(Tie { shift: moves.then_some(shift), spread: 0 });
        }
        // A system with heights has no row, but shares the name of its datum with one that has.
        let row = self
            .code
            .and_then(|code| Row::of(code).or_else(|| codes_named(&self.name).find_map(Row::of)));
        let needs_none = self.is_modern() || self.is_sphere();
        row.and_then(|row| row.tie).or(needs_none.then_some(Tie { shift: None, spread: 0 }))
    }

    /// Whether it is known to agree with WGS 84 within metres.
    pub(super) fn is_wgs84(&self) -> bool {
        let shift = self.tie().and_then(|tie| tie.shift).unwrap_or_default();
        self.is_modern() && is_negligible(&shift)
    }
}

fn is_negligible(shift: &[f64; 7]) -> bool {
    shift[0].hypot(shift[1]).hypot(shift[2]) < NEGLIGIBLE
}
