//! The shell keys, pressed in real shells.

mod as_fzf;
mod commands;
mod completion;
mod driver;
mod editor;
mod keys;
mod settings;

pub use driver::{Prompt, Shell, installed};
