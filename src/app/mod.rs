//! The `typick` program: everything that knows of flags, terminals or processes.
//!
//! `options` turns the command line, the environment and the config file into `settings`, which are plain
//! data. One task then runs: `picker`, `filter`, `rewrite` or `shell`. Tasks read through `input`, print through
//! `output`, start programs through `command` and end through `exit`. Imports run only in that direction,
//! which `tests/imports.rs` checks.

mod atomic_file;
mod bench;
mod blocking;
mod command;
mod error;
mod exit;
mod filter;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod input;
mod listen;
mod man;
mod memory;
mod options;
mod output;
mod picker;
mod popup;
mod remember;
mod rewrite;
mod settings;
mod shell;
mod text;

pub use exit::{ExitCode, Failure, exit_with, install_panic_hook};
pub use filter::filter;
pub use man::show_manual;
pub use memory::{fit_threads_to_limits, limit_threads};
pub use options::profile_list;
pub use output::print_text;
pub use picker::pick;
pub use popup::{host_popup, pick_in_popup};
pub use remember::forget;
pub use rewrite::{ask_rules, replace};
pub use settings::{Document, Settings, Task};
pub use shell::run_widget;
