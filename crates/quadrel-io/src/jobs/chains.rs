use std::fmt;

use quadrel::{Chain, ChainKind, Connectivity};

use super::{Cell, Column, ColumnKind, Context, TableSink};
use crate::{RasterSource, Result, Work};

/// How a chain is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChainForm {
    /// A digit for each pixel edge: 0 east, 1 north, 2 west, 3 south.
    #[default]
    Digits,
    /// Those digits with their repeats, as in `0^2 3^5`.
    Runs,
    /// Freeman's 8 directions, between the centres of pixels.
    Freeman,
}

/// Finds the chain code of each component and hole of a region.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Chains {
    /// How a table holds a chain.
    pub form: ChainForm,
    /// Which pixels touch.
    pub connectivity: Connectivity,
}

/// What [`Chains`] has written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChainCounts {
    /// The number of outer chains.
    pub components: usize,
    /// The number of others.
    pub holes: usize,
}

impl Chains {
    /// Writes a row for each chain.
    pub fn run(
        &self,
        source: &dyn RasterSource,
        table: &mut impl TableSink,
        context: &Context<'_>,
    ) -> Result<ChainCounts> {
        let components = self.trace(source, context)?;
        table.start(&[
            Column::integer("component"),
            Column::new("kind", ColumnKind::Word(5)),
            Column::integer("x"),
            Column::integer("y"),
            Column::new("chain", ColumnKind::Any),
        ])?;
        let mut counts = ChainCounts::default();
        for chains in components {
            counts.components += 1;
            counts.holes += chains.len() - 1;
            for chain in &chains {
                self.write(counts.components as u64, chain, table)?;
            }
        }
        Ok(counts)
    }

    /// The chains of each component: the outer one, and then those of its holes.
    pub fn trace(
        &self,
        source: &dyn RasterSource,
        context: &Context<'_>,
    ) -> Result<impl Iterator<Item = Vec<Chain>> + use<>> {
        let region = context.region(source)?;
        context.afford(source, Work::Components, region.as_labels())?;
        Ok(context.stage("tracing", || region.chains(self.connectivity)))
    }

    fn write(&self, component: u64, chain: &Chain, table: &mut impl TableSink) -> Result<()> {
        let kind = if chain.kind() == ChainKind::Outer { "outer" } else { "hole" };
        let [x, y] =
            if self.form == ChainForm::Freeman { chain.freeman().0 } else { chain.start() };
        let text = fmt::from_fn(|f| self.form.write(chain, f));
        table.row([component.into(), Cell::Plain(&kind), x.into(), y.into(), Cell::Plain(&text)])
    }
}

impl ChainForm {
    fn write(self, chain: &Chain, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Digits => write!(f, "{chain}"),
            Self::Runs => chain.runs().enumerate().try_for_each(|(index, (digit, length))| {
                write!(f, "{}{digit}^{length}", if index == 0 { "" } else { " " })
            }),
            Self::Freeman => chain.freeman().1.try_for_each(|digit| write!(f, "{digit}")),
        }
    }
}
