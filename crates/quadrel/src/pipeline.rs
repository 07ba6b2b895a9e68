//! Work that is made on all threads and taken in order, with no barrier between the two.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What comes of a job.
#[derive(Debug)]
pub enum Made<J, R> {
    /// A result, to be taken in its turn.
    Result(R),
    /// Smaller jobs, which stand in its place.
    Jobs(Vec<J>),
}

/// Runs `make` for each job on all threads, and gives `take` the results in order, until it fails.
/// The jobs that `take` returns come before all others.
///
/// Results wait in memory, so a job starts only if it is the first, or if its `weight` and that of
/// the jobs before it fit in `room`. Jobs that have come in ahead of others may take as much again.
///
/// # Errors
///
/// The first error of `take`. No job starts after it.
pub fn in_turn<J: Send, R: Send, E: Send>(
    jobs: impl IntoIterator<Item = J>,
    room: u64,
    weight: impl Fn(&J) -> u64 + Sync,
    make: impl Fn(J) -> Made<J, R> + Sync,
    mut take: impl FnMut(R) -> Result<Vec<J>, E> + Send,
) -> Result<(), E> {
    let state = State {
        slots: jobs.into_iter().map(|job| Slot::new(job, &weight)).collect(),
        held: 0,
        started: 0,
        take: Some(&mut take),
        workers: 1,
        outcome: Ok(()),
    };
    let pipeline = Pipeline { room, weight: &weight, make: &make, state: Mutex::new(state) };
    rayon::scope(|scope| pipeline.work(scope));
    pipeline.state.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

/// [`in_turn`] for `count` jobs of about one size, which bring no others.
///
/// # Errors
///
/// The first error of `take`.
pub fn in_order<R: Send, E: Send>(
    count: usize,
    make: impl Fn(usize) -> R + Sync,
    mut take: impl FnMut(R) -> Result<(), E> + Send,
) -> Result<(), E> {
    in_turn(
        0..count,
        4 * rayon::current_num_threads() as u64,
        |_| 1,
        |job| Made::Result(make(job)),
        |result| take(result).map(|()| Vec::new()),
    )
}

/// [`in_order`] for results that are never refused.
pub(crate) fn for_each_in_order<R: Send>(
    count: usize,
    make: impl Fn(usize) -> R + Sync,
    mut take: impl FnMut(R) + Send,
) {
    let Ok(()) = in_order::<R, Infallible>(count, make, |result| {
        take(result);
        Ok(())
    });
}

struct Pipeline<'a, J, R, E> {
    room: u64,
    weight: &'a (dyn Fn(&J) -> u64 + Sync),
    make: &'a (dyn Fn(J) -> Made<J, R> + Sync),
    state: Mutex<State<'a, J, R, E>>,
}

type Take<'a, J, R, E> = &'a mut (dyn FnMut(R) -> Result<Vec<J>, E> + Send);

/// What the workers share.
struct State<'a, J, R, E> {
    /// The jobs that have not been taken, in order.
    slots: VecDeque<Slot<J, R>>,
    /// The weight of those among them that have started.
    held: u64,
    /// How many jobs have ever started. Slots move, so a worker finds its own by this number.
    started: u64,
    /// `None` while a worker is taking a result, which keeps the others from taking the next.
    take: Option<Take<'a, J, R, E>>,
    /// How many are running, or have been spawned.
    workers: usize,
    outcome: Result<(), E>,
}

struct Slot<J, R> {
    weight: u64,
    /// The job, until it starts.
    job: Option<J>,
    /// Its number among the jobs that have started, from 1.
    ticket: u64,
    /// The result, until it is taken.
    result: Option<R>,
}

impl<J, R> Slot<J, R> {
    fn new(job: J, weight: impl Fn(&J) -> u64) -> Self {
        Self { weight: weight(&job), job: Some(job), ticket: 0, result: None }
    }
}

impl<'a, J: Send, R: Send, E: Send> Pipeline<'a, J, R, E> {
    /// Takes the first result if it is ready, or else makes another, for as long as it can.
    ///
    /// A worker with nothing to do ends, and is started again when there is room. If it waited
    /// instead, it could block the thread that stole it in the middle of an older job.
    fn work<'scope>(&'scope self, scope: &rayon::Scope<'scope>) {
        let mut state = self.lock();
        while state.outcome.is_ok() {
            // While another worker has `take`, the first slot is the one that it has emptied.
            if let Some(result) = state.slots.front_mut().and_then(|slot| slot.result.take())
                && let Some(take) = state.take.take()
            {
                // The slot stays until `take` returns, since the result holds memory until then.
                self.unlock_and_share(state, scope);
                let outcome = take(result);
                state = self.lock();
                state.take = Some(take);
                state.outcome = outcome.map(|jobs| self.replace(&mut state, 0, jobs));
            } else if let Some(index) = self.next_job(&state)
                && let Some(job) = state.slots[index].job.take()
            {
                state.started += 1;
                state.held += state.slots[index].weight;
                let ticket = state.started;
                state.slots[index].ticket = ticket;
                self.unlock_and_share(state, scope);
                let made = (self.make)(job);
                state = self.lock();
                let index = state.slots.iter().take_while(|slot| slot.ticket != ticket).count();
                match made {
                    Made::Result(result) => state.slots[index].result = Some(result),
                    Made::Jobs(jobs) => self.replace(&mut state, index, jobs),
                }
            } else {
                break;
            }
        }
        state.workers -= 1;
    }

    fn lock(&self) -> MutexGuard<'_, State<'a, J, R, E>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Puts new jobs in the place of one that has started.
    fn replace(&self, state: &mut State<'a, J, R, E>, index: usize, jobs: Vec<J>) {
        state.held -= state.slots.remove(index).map_or(0, |slot| slot.weight);
        for job in jobs.into_iter().rev() {
            state.slots.insert(index, Slot::new(job, self.weight));
        }
    }

    /// The first job that has not started, if it may start now.
    fn next_job(&self, state: &State<'a, J, R, E>) -> Option<usize> {
        let index = state.slots.iter().position(|slot| slot.job.is_some())?;
        let up_to_it: u64 = state.slots.range(..=index).map(|slot| slot.weight).sum();
        let in_all = state.held + state.slots[index].weight;
        let fits = up_to_it <= self.room && in_all <= self.room.saturating_mul(2);
        (index == 0 || fits).then_some(index)
    }

    /// Releases the lock, and starts another worker if there is a job and a thread for it.
    fn unlock_and_share<'scope>(
        &'scope self,
        mut state: MutexGuard<'_, State<'a, J, R, E>>,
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
                Made::Result(job)
            };
            let take = |job| {
                busy(job);
                taken.push(job);
                held.fetch_sub(1, SeqCst);
                if job == 700 { Err(job) } else { Ok(Vec::new()) }
            };
            let outcome = pool.install(|| in_turn(0..800, window as u64, |_| 1, make, take));
            assert_eq!((outcome, taken), (Err(700), Vec::from_iter(0..=700)));
        }
    }

    #[test]
    fn jobs_that_others_bring_come_in_their_place() {
        for threads in [1, 2, 7] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            // A range is halved down to single numbers. Taking an even one brings the next.
            let make = |range: std::ops::Range<u32>| match range.len() as u32 {
                ..=2 => Made::Result(range.start),
                length => {
                    let middle = range.start + length / 2;
                    Made::Jobs(vec![range.start..middle, middle..range.end])
                }
            };
            let mut taken = Vec::new();
            let take = |number: u32| {
                taken.push(number);
                let next = number.is_multiple_of(2).then(|| number + 1..number + 2);
                Ok::<_, ()>(Vec::from_iter(next))
            };
            pool.install(|| in_turn(Some(0..1024), 5, |_| 1, make, take)).unwrap();
            assert_eq!(taken, Vec::from_iter(0..1024));
        }
    }
}
