//! Stdin, files, a command or a directory walk become lines in the store.

mod feed;
mod lines;
mod source;
mod walk;
mod words;

pub use feed::{Feed, Loaded, Problem};
pub use source::{Reading, Source, open};
pub use walk::{Walker, shown_root};
