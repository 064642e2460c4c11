//! The preview: its window, its state, and what fills it.

mod content;
mod file;
mod job;
mod pane;

pub use content::StyledLine;
pub use job::{Job, Running, Subject};
pub use pane::{Pane, Wanted};
