//! Each release's program uses all of its public items. The test is that they compile.

#![allow(dead_code, non_snake_case, clippy::all, reason = "they are generated, and never run")]

#[rustfmt::skip]
#[path = "releases/0.1.0/program.rs"]
mod release_0_1_0;

#[rustfmt::skip]
#[path = "releases/0.2.0/program.rs"]
mod release_0_2_0;
