//! The `typick` program: everything that knows of flags, terminals or processes.

mod atomic_file;
pub mod batch;
mod command;
mod error;
pub mod exit;
pub mod filter;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod input;
mod options;
pub mod output;
pub mod picker;
mod remember;
pub mod settings;
