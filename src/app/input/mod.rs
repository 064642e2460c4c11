//! Reads stdin, files, a command's output, a word list or a directory walk into the store.
//!
//! A [`Source`] says where the lines come from. Its reader adds them to a [`Feed`] in batches, while whoever
//! searches takes snapshots of the feed. A new kind of source is a variant of [`Source`] and a reader beside these.

mod command;
mod definitions;
mod feed;
mod hosts;
mod line_ends;
mod lines;
mod locations;
mod pipeline;
mod source;
mod targets;
mod text_files;
mod unique;
mod walk;
mod words;

pub use feed::{Feed, InputState};
#[cfg(any(test, fuzzing))]
pub use lines::collect_lines;
pub use locations::{Location, Locations};
pub use source::{Source, name_of, open, replaced_bytes_warning};
pub use walk::shown_root;
#[cfg(any(test, fuzzing))]
pub use {hosts::hosts_of, targets::targets};
