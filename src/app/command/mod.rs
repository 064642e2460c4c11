//! Commands that the user gave: filling them in, and running them.

mod placeholder;
mod prompt;
mod shell;
pub mod tty;

pub use placeholder::{Context, Invocation, Item, Template};
pub use prompt::{Activity, Prompt};
pub use shell::{PreparedCommand, ProcessGroup, Shell, describe_status};
