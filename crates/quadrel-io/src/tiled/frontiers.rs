//! What is left of the rectangles that wait for their neighbours.

use quadrel::internal::{Fragment, Frontier};

use crate::Result;

/// A fragment that holds less is not worth a write to disk.
const LEAST_SPILLED_BYTES: u64 = 1024;

/// What is left of each rectangle that has been done, the latest last.
pub(crate) struct Stack<S>(Vec<S>);

impl<S> Default for Stack<S> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<S> Stack<S> {
    pub(crate) fn push(&mut self, left: S) {
        self.0.push(left);
    }

    /// The two that a [`Step::Join`](super::Step::Join) joins, in order.
    pub(crate) fn pop_pair(&mut self) -> Result<(S, S)> {
        let second = self.0.pop();
        Ok(self.0.pop().zip(second).ok_or(quadrel::Error::TileMismatch)?)
    }
}

/// A stack of frontiers whose fragments are put aside when they hold too much.
pub(super) struct Waiting<F> {
    /// Each with the bytes that spilling it would free.
    stack: Stack<(Frontier<F>, u64)>,
    limit: u64,
    held_bytes: fn(&F) -> u64,
}

impl<F: Fragment> Waiting<F> {
    /// They may hold a sixth of the job's `limit`.
    pub(super) fn new(limit: u64, held_bytes: fn(&F) -> u64) -> Self {
        Self { stack: Stack::default(), limit: limit / 6, held_bytes }
    }

    /// Adds a frontier, and uses `spill` if they all hold too much now.
    pub(super) fn push(
        &mut self,
        mut frontier: Frontier<F>,
        spill: impl Fn(&mut F) -> Result<()>,
    ) -> Result<()> {
        let held = frontier.fragments_mut().iter().map(self.held_bytes);
        let held = held.filter(|&bytes| bytes >= LEAST_SPILLED_BYTES).sum();
        self.stack.push((frontier, held));
        // The oldest will wait longest.
        let mut total: u64 = self.stack.0.iter().map(|(_, held)| held).sum();
        for (frontier, held) in &mut self.stack.0 {
            if total <= self.limit || *held == 0 {
                continue;
            }
            total -= std::mem::take(held);
            let fragments = frontier.fragments_mut().iter_mut();
            let is_large = |own: &&mut F| (self.held_bytes)(own) >= LEAST_SPILLED_BYTES;
            fragments.filter(is_large).try_for_each(&spill)?;
        }
        Ok(())
    }

    /// Takes off the last two and joins them. It also returns the fragments that this closes.
    pub(super) fn join(&mut self) -> Result<(Frontier<F>, Vec<F>)> {
        let ((mut first, _), (second, _)) = self.stack.pop_pair()?;
        let closed = first.join(second)?;
        Ok((first, closed))
    }
}

/// Groups closed fragments in order, so that a batch has a `size` of at most `most`, or is one.
pub(super) fn batches<F>(closed: Vec<F>, most: u64, size: impl Fn(&F) -> u64) -> Vec<Vec<F>> {
    let mut batches: Vec<Vec<F>> = Vec::new();
    let mut total = 0;
    for fragment in closed {
        total += size(&fragment);
        match batches.last_mut() {
            Some(batch) if total <= most => batch.push(fragment),
            _ => {
                total = size(&fragment);
                batches.push(vec![fragment]);
            }
        }
    }
    batches
}
