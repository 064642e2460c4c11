//! The interactive picker.
//!
//! [`state`] turns events into effects and does no I/O. [`view`] draws a state. [`runtime`] feeds
//! the one with events, carries out its effects, and puts the other on the [`terminal`].

mod areas;
mod engine;
mod preview;
mod runtime;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod view;

pub use runtime::pick;
#[cfg(any(test, fuzzing))]
pub use terminal::{InputParser, TerminalEvent};
