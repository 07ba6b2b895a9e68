//! Work that is made on all threads and taken in order, with no barrier between the two.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Runs `make` for each of `count` jobs on all threads, and gives `take` the results in order,
/// until it fails.
///
/// Results wait in memory, so a job starts only if `fits` accepts the range from the oldest job
/// not yet taken to itself, or if it is that job.
///
/// # Errors
///
/// The first error of `take`. No job starts after it.
pub fn in_order<R: Send, E: Send>(
    count: usize,
    fits: impl Fn(Range<usize>) -> bool + Sync,
    make: impl Fn(usize) -> R + Sync,
    mut take: impl FnMut(R) -> Result<(), E> + Send,
) -> Result<(), E> {
    let state = State {
        oldest: 0,
        results: VecDeque::new(),
        take: Some(&mut take),
        workers: 1,
        outcome: Ok(()),
    };
    let pipeline = Pipeline { count, fits: &fits, make: &make, state: Mutex::new(state) };
    rayon::scope(|scope| pipeline.work(scope));
    pipeline.state.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

/// For [`in_order`], where jobs are of about one size.
pub fn few_for_each_thread(jobs: Range<usize>) -> bool {
    jobs.len() <= 4 * rayon::current_num_threads()
}

/// [`in_order`] for jobs of about one size, whose results are never refused.
pub(crate) fn for_each_in_order<R: Send>(
    count: usize,
    make: impl Fn(usize) -> R + Sync,
    mut take: impl FnMut(R) + Send,
) {
    let Ok(()) = in_order::<R, Infallible>(count, few_for_each_thread, make, |result| {
        take(result);
        Ok(())
    });
}

struct Pipeline<'a, R, E> {
    count: usize,
    fits: &'a (dyn Fn(Range<usize>) -> bool + Sync),
    make: &'a (dyn Fn(usize) -> R + Sync),
    state: Mutex<State<'a, R, E>>,
}

/// What the workers share.
///
/// ```text
/// job       0  1  2    3     4     5     6    7  8 …
///           taken      Some  None  Some  None  not started
///                      └─────── results ──────┘
///                      oldest = 3
/// ```
struct State<'a, R, E> {
    /// The first job that has not been taken.
    oldest: usize,
    /// For each job that has started, from the oldest on, its result if that is waiting.
    results: VecDeque<Option<R>>,
    /// `None` while a worker is taking a result, which keeps the others from taking the next.
    take: Option<&'a mut (dyn FnMut(R) -> Result<(), E> + Send)>,
    /// How many are running, or have been spawned.
    workers: usize,
    outcome: Result<(), E>,
}

impl<'a, R: Send, E: Send> Pipeline<'a, R, E> {
    /// Takes the oldest result if it is ready, or else makes another, for as long as it can.
    ///
    /// A worker with nothing to do ends, and is started again when there is room. If it waited
    /// instead, it could block the thread that stole it in the middle of an older job.
    fn work<'scope>(&'scope self, scope: &rayon::Scope<'scope>) {
        let mut state = self.lock();
        while state.outcome.is_ok() {
            if let Some(Some(_)) = state.results.front()
                && let Some(take) = state.take.take()
            {
                // The slot stays until `take` returns, since the result holds memory until then.
                let result = state.results[0].take();
                self.unlock_and_share(state, scope);
                let outcome = result.map_or(Ok(()), &mut *take);
                state = self.lock();
                state.results.pop_front();
                state.oldest += 1;
                state.take = Some(take);
                state.outcome = outcome;
            } else if let Some(job) = self.next_job(&state) {
                state.results.push_back(None);
                self.unlock_and_share(state, scope);
                let result = (self.make)(job);
                state = self.lock();
                let slot = job - state.oldest;
                state.results[slot] = Some(result);
            } else {
                break;
            }
        }
        state.workers -= 1;
    }

    fn lock(&self) -> MutexGuard<'_, State<'a, R, E>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The first job that has not started, if it may start now.
    fn next_job(&self, state: &State<'a, R, E>) -> Option<usize> {
        let job = state.oldest + state.results.len();
        let fits = || job == state.oldest || (self.fits)(state.oldest..job + 1);
        (job < self.count && fits()).then_some(job)
    }

    /// Releases the lock, and starts another worker if there is a job and a thread for it.
    fn unlock_and_share<'scope>(
        &'scope self,
        mut state: MutexGuard<'_, State<'a, R, E>>,
        scope: &rayon::Scope<'scope>,
    ) {
        if state.workers < rayon::current_num_threads() && self.next_job(&state).is_some() {
            state.workers += 1;
            drop(state);
            scope.spawn(|scope| self.work(scope));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use rayon::prelude::*;

    use super::*;

    #[test]
    fn results_come_in_order_and_within_the_window_until_one_is_refused() {
        for (threads, window) in [(1, 3), (2, 0), (2, 5), (7, 4), (7, 900)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let held = AtomicUsize::new(0);
            let mut taken = Vec::new();
            // Both steps use the pool themselves, so their threads steal other workers.
            let busy = |job: usize| (0..job * 7919 % 300).into_par_iter().with_max_len(9).count();
            let make = |job| {
                assert!(held.fetch_add(1, SeqCst) < window.max(1));
                busy(job);
                job
            };
            let take = |job| {
                busy(job);
                taken.push(job);
                held.fetch_sub(1, SeqCst);
                if job == 700 { Err(job) } else { Ok(()) }
            };
            let outcome = pool.install(|| in_order(800, |jobs| jobs.len() <= window, make, take));
            assert_eq!((outcome, taken), (Err(700), Vec::from_iter(0..=700)));
        }
    }
}
