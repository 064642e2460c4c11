//! Reads the bytes of a line as text.
//!
//! A line is stored and printed as the bytes that came in, which need not be UTF-8. These modules give the views of it
//! that matching needs: its [`letters`], with case and accents [`fold`]ed; a [`mask`] of them; its [`fields`]; and its
//! text without [`ansi`] sequences. [`spelling`] writes it in Latin letters, by sound or by the [`keyboard`].
//! [`sound`] and [`common`] know English words. [`decode`] and [`suggest`] serve whatever reads a file or a name that a person wrote.

pub mod ansi;
pub mod common;
pub mod decode;
pub mod fields;
mod fold;
pub mod hangul;
pub mod keyboard;
mod letter_table;
mod letters;
pub mod mask;
pub mod sound;
pub mod spelling;
pub mod suggest;

pub use fold::{Class, Folding, is_irregular, may_compose};
pub use letter_table::LetterTable;
pub use letters::{AsciiText, Text, UnicodeText, composed_text, for_each_joined_letter, for_each_letter, legacy_text};
