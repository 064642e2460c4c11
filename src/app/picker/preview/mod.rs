//! The preview of the current line.
//!
//! The [`PreviewPane`] is part of the picker's state: it decides when a new preview is due, and scrolls it. A
//! [`PreviewJob`] is started by the runtime, and fills a shared buffer from a command or a file on its own
//! thread. Moving the cursor kills the old job, so a slow command never delays a key.

mod bat;
mod content;
mod excerpt;
mod file;
mod image;
mod job;
mod pane;
mod rows;

pub use content::PreviewLine;
pub use file::Subject;
pub use image::{Image, Protocol};
#[cfg(any(test, fuzzing))]
pub use image::{ImageScanner, Piece};
pub use job::{JobGuard, PreviewJob, PreviewSource};
pub use pane::{PreviewInputs, PreviewPane};
