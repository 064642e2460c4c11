//! The text of a line: its letters, fields and colours.

pub mod ansi;
pub mod common;
pub mod decode;
pub mod fields;
mod fold;
mod letters;
pub mod mask;
#[cfg(feature = "cli")]
pub mod safe;
pub mod sound;
pub mod suggest;

pub use fold::{Class, Folding};
pub use letters::{AsciiText, Text, UnicodeText, composed_text, for_each_letter, legacy_text};
