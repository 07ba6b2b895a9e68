//! The Parquet crate asserts things of a file that a damaged one does not hold to. Here its panics
//! become errors.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use parquet::errors::{ParquetError, Result};

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Runs a call into the crate. Keep our own work outside, so that its faults stay in sight.
pub(super) fn caught<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    // A panic is printed before it is caught. All others still reach the program's own hook.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_CATCHING.get() {
                earlier(panic);
            }
        }));
    });
    IS_CATCHING.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    IS_CATCHING.set(false);
    outcome.unwrap_or_else(|_| Err(ParquetError::General("its pages do not decode".into())))
}
