//! Stdin, files, a command or a directory walk become lines in the store.

mod blocking;
mod command;
mod feed;
mod line_ends;
mod lines;
mod relay;
mod room;
mod source;
mod walk;
mod word_counts;
mod word_file;
mod words;

pub use blocking::Blocking;
pub use feed::{Feed, InputState};
#[cfg(any(test, fuzzing))]
pub use lines::{Format, collect_lines};
pub use room::fit_threads_to_limits;
pub use source::{Reading, Source, mangled_note, name_of, open};
pub use walk::{Walker, shown_root};
