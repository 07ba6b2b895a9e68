//! COCO's run lengths.

use pyo3::prelude::*;
use quadrel_io::jobs::RunLengths;

use crate::error::Result;
use crate::job::run_job;
use crate::names;
use crate::tree::Tree;

crate::functions!(from_runs, to_runs);

#[derive(FromPyObject, IntoPyObject)]
enum ComponentCounts {
    Packed(String),
    Plain(Vec<u64>),
}

#[pyfunction]
fn from_runs(py: Python<'_>, shape: [i64; 2], counts: ComponentCounts) -> Result<Tree> {
    let frame = names::frame(shape)?;
    let lengths = match counts {
        ComponentCounts::Packed(text) => RunLengths::Packed(text),
        ComponentCounts::Plain(lengths) => RunLengths::Plain(lengths),
    };
    run_job(py, move |context| Ok(lengths.into_region(frame, context)?.into()))
}

#[pyfunction]
fn to_runs(py: Python<'_>, tree: Tree, packed: bool) -> Result<ComponentCounts> {
    run_job(py, move |context| {
        Ok(match RunLengths::of(&tree.source()?, packed, context)? {
            RunLengths::Packed(text) => ComponentCounts::Packed(text),
            RunLengths::Plain(lengths) => ComponentCounts::Plain(lengths),
        })
    })
}
