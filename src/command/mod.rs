//! Commands that the user gave: filling them in, and running them.

mod placeholder;
mod shell;

pub use placeholder::{Context, Invocation, Item, Template};
pub use shell::{Group, Prepared, Shell, describe_status};
