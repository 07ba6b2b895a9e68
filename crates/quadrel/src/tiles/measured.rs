//! Components of which only sums are kept, so that none is ever held whole.

use serde::{Deserialize, Serialize};

use super::rim::{Rim, pool};
use super::seam::Seam;
use super::{Answer, Deferred, Fragment, Frontier, Site, Token};
use crate::analysis::{Survey, Tally};
use crate::{Component, Connectivity, LabelMap, Rect, Value};

/// The measurements of a component, or of as much of it as has been seen.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Measured {
    id: u64,
    value: Value,
    tally: Tally,
    integral: f64,
    /// Where tiles wait for its id.
    tokens: Vec<Token>,
}

/// What comes of measuring one tile.
#[derive(Debug)]
pub struct MeasuredTile {
    /// The components that touch a cut.
    pub frontier: Frontier<Measured>,
    /// The others, in order of their ids.
    pub closed: Vec<Measured>,
    /// The id of each pixel's component, if that was asked for.
    pub ids: Option<Deferred>,
}

impl MeasuredTile {
    /// Measures the tile at `site`. A `measure` is summed over rectangles of the tile that each
    /// component fills.
    pub fn new(
        map: &LabelMap,
        site: Site,
        connectivity: Connectivity,
        measure: Option<impl Fn(Rect) -> f64 + Sync>,
        wants_ids: bool,
    ) -> Self {
        let survey = Survey::new(map, connectivity);
        let describe = |index: usize| (index as u64, survey.value(index));
        let (rim, open) = Rim::of_tile(site, connectivity, survey.entries(), describe);
        let measured = |index: usize| {
            let Component { value, mut tally } = survey.component(index);
            tally.shift(site.origin);
            let integral = measure.as_ref().map_or(0.0, |own| survey.integrate(index, own));
            let id = site.id_at(survey.first_pixel(index));
            Measured { id, value, tally, integral, tokens: Vec::new() }
        };

        let mut is_open = vec![false; survey.count()];
        let mut fragments = Vec::new();
        for index in open {
            is_open[index as usize] = true;
            let token = wants_ids.then_some(Token { tile: site.origin, place: index as u32 });
            fragments.push(Measured { tokens: Vec::from_iter(token), ..measured(index as usize) });
        }
        let closed = (0..survey.count()).filter(|&index| !is_open[index]).map(measured).collect();
        let ids = wants_ids.then(|| {
            let places = Vec::from_iter((0..survey.count() as Value).map(Some));
            let id = |index: usize| {
                (!is_open[index]).then(|| site.id_at(survey.first_pixel(index)).into())
            };
            Deferred {
                places: LabelMap::from_pieces(map.frame(), survey.entries(), &places),
                table: (0..survey.count()).map(id).collect(),
            }
        });
        Self { frontier: Frontier { rim, fragments }, closed, ids }
    }
}

impl Measured {
    /// Its measurements, once it is closed.
    pub fn component(&self) -> Component {
        Component { value: self.value, tally: self.tally }
    }

    /// The sum of the measure that its tiles were given.
    pub fn integral(&self) -> f64 {
        self.integral
    }

    /// Its id for the tiles that wait for it, once it is closed.
    pub fn answers(&self) -> impl Iterator<Item = Answer> {
        self.tokens.iter().map(|&token| Answer { token, value: self.id.into() })
    }
}

impl Fragment for Measured {
    /// The Euler number of a union is the sum of the two, less that of what they share. Here that
    /// is 1 for each unbroken length of the seam, and for each corner that joins by itself.
    fn meet(fragments: &mut [Self], seam: &Seam) {
        let mut previous = [None; 2];
        for stretch in &seam.stretches {
            let values = stretch.values();
            for (side, touch) in stretch.sides.into_iter().enumerate() {
                let Some(touch) = touch else { continue };
                let tally = &mut fragments[touch.fragment as usize].tally;
                let own = Some(touch.value);
                if !stretch.is_shared() {
                    let is_corner = previous[1 - side] == own && previous[side] != own;
                    tally.euler -= i64::from(is_corner && seam.joins_corners);
                    continue;
                }
                tally.perimeter -= stretch.span.len() as u64;
                tally.euler -= i64::from(side == 0 && previous != values);
            }
            previous = values;
        }
    }

    fn absorb(&mut self, other: Self) {
        self.id = self.id.min(other.id);
        self.tally.add(&other.tally);
        self.integral += other.integral;
        pool(&mut self.tokens, other.tokens);
    }

    fn id(&self) -> u64 {
        self.id
    }
}
