use std::ops::ControlFlow;

use crate::{Error, ErrorKind, Result};

/// Is told how much work is done and how much there is, from any thread. If it answers
/// [`Break`](ControlFlow::Break), the work fails with [`ErrorKind::Stopped`] and leaves no file.
pub type Progress<'a> = &'a (dyn Fn(u64, u64) -> ControlFlow<()> + Sync);

pub(crate) fn report(progress: Option<Progress<'_>>, done: u64, total: u64) -> Result<()> {
    match progress.map(|progress| progress(done, total)) {
        Some(ControlFlow::Break(())) => Err(Error::new(ErrorKind::Stopped, "the work was stopped")),
        _ => Ok(()),
    }
}
