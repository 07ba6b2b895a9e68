use std::collections::BinaryHeap;

/// A target that has been offered. Candidates compare by distance, and then by id.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    /// The bits of the squared distance, which order as the number does.
    squared: u64,
    pub id: u64,
    /// Whatever the items need, beside the id, to find the target again.
    pub item: u32,
}

impl Candidate {
    pub(super) fn distance(self) -> f64 {
        f64::from_bits(self.squared).sqrt()
    }
}

/// The best candidates so far, as many as are wanted. The worst of them is on top of the heap.
pub(super) struct Best {
    wanted: usize,
    /// No target at a greater squared distance can be among them.
    bound: f64,
    heap: BinaryHeap<Candidate>,
}

impl Best {
    /// `wanted` must not be 0.
    pub(super) fn new(wanted: usize, bound: f64) -> Self {
        Self { wanted, bound, heap: BinaryHeap::new() }
    }

    pub(super) fn wanted(&self) -> usize {
        self.wanted
    }

    #[inline(always)]
    pub(super) fn bound(&self) -> f64 {
        self.bound
    }

    /// Whether a target at this squared distance, with this id, would be among the best so far.
    #[inline]
    pub(super) fn admits(&self, squared: f64, id: u64) -> bool {
        let wins_tie =
            || self.heap.len() < self.wanted || self.heap.peek().is_some_and(|worst| id < worst.id);
        squared < self.bound || squared == self.bound && wins_tie()
    }

    /// Returns whether the target is among the best so far.
    #[inline(always)]
    pub(super) fn offer(&mut self, squared: f64, id: u64, item: u32) -> bool {
        squared <= self.bound && self.insert(Candidate { squared: squared.to_bits(), id, item })
    }

    #[inline]
    fn insert(&mut self, candidate: Candidate) -> bool {
        if self.heap.len() < self.wanted {
            self.heap.push(candidate);
        } else {
            match self.heap.peek_mut() {
                Some(mut worst) if candidate < *worst => *worst = candidate,
                _ => return false,
            }
        }
        // Once there are enough, a new candidate must beat the worst of them.
        if self.heap.len() == self.wanted
            && let Some(worst) = self.heap.peek()
        {
            self.bound = f64::from_bits(worst.squared);
        }
        true
    }

    /// Forgets the candidates but not the bound, so that their blocks can be searched again.
    pub(super) fn restart(&mut self) {
        self.heap.clear();
    }

    pub(super) fn into_sorted(self) -> Vec<Candidate> {
        self.heap.into_sorted_vec()
    }
}
