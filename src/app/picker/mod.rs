//! The interactive picker.
//!
//! A key press takes this path:
//!
//! 1. [`terminal`] parses its bytes into a key, and [`runtime`] hands that to the state as an event.
//! 2. [`state`] looks up the key's actions and changes itself. It does no I/O, but returns effects.
//! 3. [`runtime`] carries those out. A search goes to [`search_service`], and its response is another event.
//! 4. [`view`] draws the state into a buffer, and [`terminal`] writes the rows that changed.
//!
//! Imports run one way: `runtime`, `terminal`, `view`, `state`, `preview`, and last the single files
//! beside this one. Each uses only those after it.

mod areas;
mod line_colors;
mod marks;
mod preview;
mod results;
mod rows;
mod runtime;
mod scrollbar;
mod search_service;
mod state;
mod styled;
mod terminal;
#[cfg(test)]
mod tests;
mod view;
mod widths;

#[cfg(any(test, fuzzing))]
pub use preview::{ImageScanner, Piece};
pub use runtime::pick;
#[cfg(any(test, fuzzing))]
pub use terminal::{InputParser, TerminalEvent};
