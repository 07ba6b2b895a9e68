//! Fuzzes the parser that `TARGET` names. `fuzz/run` starts it.

#![no_main]

#[path = "../crates/quadrel-io/tests/suite/targets.rs"]
mod targets;

use std::sync::LazyLock;

static CHOSEN: LazyLock<(targets::Target, tempfile::TempDir)> = LazyLock::new(|| {
    // With no other thread, an input takes the same path each time.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    let name = std::env::var("TARGET").expect("TARGET names a parser");
    let (_, target) = targets::TARGETS.into_iter().find(|(own, _)| *own == name).expect("a parser");
    (target, tempfile::tempdir().unwrap())
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    CHOSEN.0(bytes, CHOSEN.1.path());
});
