//! Runs the commands that the user gave, for a source, a preview or an action.
//!
//! A [`Template`] such as `cat {}` and the picker's state make an [`Invocation`]. Filling in its placeholders
//! gives a [`PreparedCommand`], which starts in a process group of its own so that it can be killed whole.

mod editor;
mod placeholder;
mod process;
mod prompt;
pub mod tty;

pub use editor::editor_command;
pub use placeholder::{Context, Invocation, Item, Template};
pub use process::{PreparedCommand, ProcessGroup, describe_status, find_program};
pub use prompt::{Activity, Prompt};
