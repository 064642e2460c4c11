//! The `typick` program: everything that knows of flags, terminals or processes.
//!
//! `options` turns the command line, the environment and the config file into `settings`, which are plain
//! data. One task then runs: `picker`, `filter` or `rewrite`. Tasks read through `input`, print through
//! `output`, start programs through `command` and end through `exit`. Imports run only in that direction,
//! which `tests/imports.rs` checks.

mod atomic_file;
mod blocking;
mod command;
mod error;
pub mod exit;
pub mod filter;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod input;
mod memory;
mod options;
pub mod output;
pub mod picker;
mod remember;
mod rewrite;
pub mod settings;

pub mod batch {
    pub use super::remember::forget;
    pub use super::rewrite::{ask_rules, replace};
}
